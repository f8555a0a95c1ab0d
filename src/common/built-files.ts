import { LRUCache } from 'lru-cache';

const MAX_BYTES = 256e6;

interface Build {
  readonly result: Promise<Uint8Array>;
  readonly controller: AbortController;
  waiting: number;
}

/** Files that are costly to build, by a key that stands for their content. Requests share one build, which stops when the last has gone. */
export class BuiltFiles {
  readonly #files: LRUCache<string, Uint8Array>;
  readonly #builds = new Map<string, Build>();

  constructor(maxBytes = MAX_BYTES) {
    this.#files = new LRUCache({ maxSize: maxBytes, sizeCalculation: (file) => file.length });
  }

  async get(
    key: string,
    signal: AbortSignal,
    write: (signal: AbortSignal) => Promise<Uint8Array>,
  ): Promise<Uint8Array> {
    signal.throwIfAborted();
    const known = this.#files.get(key);
    if (known) return known;
    const build = this.#builds.get(key) ?? this.#start(key, write);
    const leave = (): void => {
      if (--build.waiting > 0) return;
      this.#builds.delete(key);
      build.controller.abort(signal.reason);
    };
    build.waiting++;
    signal.addEventListener('abort', leave);
    try {
      const file = await build.result;
      this.#files.set(key, file);
      return file;
    } finally {
      signal.removeEventListener('abort', leave);
      if (this.#builds.get(key) === build) this.#builds.delete(key);
    }
  }

  #start(key: string, write: (signal: AbortSignal) => Promise<Uint8Array>): Build {
    const controller = new AbortController();
    const build = { result: write(controller.signal), controller, waiting: 0 };
    this.#builds.set(key, build);
    return build;
  }
}
