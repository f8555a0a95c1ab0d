import { LRUCache } from 'lru-cache';

const MAX_BYTES = 256e6;

interface Build {
  readonly result: Promise<Uint8Array>;
  readonly controller: AbortController;
  waiting: number;
}

/** Built files by model revision. Requests share one build, which stops when the last has gone. */
export class GlbCache {
  readonly #files: LRUCache<string, Uint8Array>;
  readonly #builds = new Map<string, Build>();

  constructor(maxBytes = MAX_BYTES) {
    this.#files = new LRUCache({ maxSize: maxBytes, sizeCalculation: (file) => file.length });
  }

  async get(
    revision: string,
    signal: AbortSignal,
    write: (signal: AbortSignal) => Promise<Uint8Array>,
  ): Promise<Uint8Array> {
    signal.throwIfAborted();
    const known = this.#files.get(revision);
    if (known) return known;
    const build = this.#builds.get(revision) ?? this.#start(revision, write);
    const leave = (): void => {
      if (--build.waiting > 0) return;
      this.#builds.delete(revision);
      build.controller.abort(signal.reason);
    };
    build.waiting++;
    signal.addEventListener('abort', leave);
    try {
      const file = await build.result;
      this.#files.set(revision, file);
      return file;
    } finally {
      signal.removeEventListener('abort', leave);
      if (this.#builds.get(revision) === build) this.#builds.delete(revision);
    }
  }

  #start(revision: string, write: (signal: AbortSignal) => Promise<Uint8Array>): Build {
    const controller = new AbortController();
    const build = { result: write(controller.signal), controller, waiting: 0 };
    this.#builds.set(revision, build);
    return build;
  }
}
