import { createRequire } from 'node:module';
import type * as WebIfc from 'web-ifc';
import type { Piece } from '../intake/piece-writer.js';
import type { OnProgress } from '../intake/load-options.js';
import { WebIfcCrash } from './crash.js';
import type { RawValue } from './decode.js';
import { Feed } from './feed.js';

// web-ifc keeps tokens in chunks. Its default of 64 MB is a waste for a small model, and it finds a
// chunk by walking through them, so there should not be many.
const CHUNKS_PER_MODEL = 32;
const MIN_CHUNK_BYTES = 1 << 17;
// WebAssembly memory never shrinks. An idle instance that has grown past this is let go.
const MAX_IDLE_HEAP_BYTES = 512 << 20;

/** The parts of web-ifc that it does not declare. */
interface Internals {
  readonly wasmModule: {
    readonly HEAPU8: Uint8Array;
    GetLine(handle: number, key: number): { readonly arguments?: readonly RawValue[] | null };
    RemoveLine(handle: number, key: number): void;
  };
  readonly deletedLines: Map<number, unknown>;
}

let current: Promise<WebIfcInstance> | undefined;

/** The instance that this thread opens its models on. */
export function webIfcInstance(): Promise<WebIfcInstance> {
  return (current ??= start());
}

async function start(): Promise<WebIfcInstance> {
  // As CommonJS, it loads in half the time: `import` first searches its 6 MB for exports.
  const { IfcAPI, LogLevel } = createRequire(import.meta.url)('web-ifc') as typeof WebIfc;
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  return new WebIfcInstance(api);
}

/** One web-ifc. After any fault within it, it answers no more, and new models get a new one. */
export class WebIfcInstance {
  readonly #internals: Internals;
  #openModels = 0;
  #crash: WebIfcCrash | undefined;
  #isCurrent = true;

  constructor(readonly api: WebIfc.IfcAPI) {
    this.#internals = api as unknown as Internals;
  }

  /** Parses the pieces as they come, and returns the model's handle. */
  open(pieces: Iterator<Piece, void>, textBytes: number, onProgress: OnProgress): number {
    const feed = new Feed(pieces, onProgress);
    const handle = this.#guarded(() => {
      const opened = this.api.OpenModelFromCallback((offset, size) => feed.read(offset, size), {
        TAPE_SIZE: Math.max(MIN_CHUNK_BYTES, Math.ceil(textBytes / CHUNKS_PER_MODEL)),
        // With a limit, web-ifc would drop chunks and ask for their text again.
        MEMORY_LIMIT: 0,
      });
      if (opened < 0) throw new Error('web-ifc did not open the model.');
      return opened;
    });
    this.#openModels++;
    const failure = feed.release();
    if (failure === undefined) return handle;
    this.close(handle);
    throw failure;
  }

  /** What `GetRawLineData` gives, without the list that it makes for each call. */
  attributesOf(handle: number, key: number): readonly RawValue[] {
    return this.#guarded(() => this.#internals.wasmModule.GetLine(handle, key).arguments ?? []);
  }

  /** The key must be free: web-ifc would keep the entity of a record that has it. */
  write(handle: number, key: number, entity: string, attributes: unknown[]): void {
    this.#guarded(() => {
      const type = this.api.GetTypeCodeFromName(entity.toUpperCase());
      this.api.WriteRawLineData(handle, { ID: key, type, arguments: attributes });
    });
  }

  remove(handle: number, key: number): void {
    this.#guarded(() => this.#internals.wasmModule.RemoveLine(handle, key));
  }

  close(handle: number): void {
    if (this.#crash) return;
    this.#guarded(() => this.api.CloseModel(handle));
    this.#internals.deletedLines.delete(handle);
    const heapBytes = this.#internals.wasmModule.HEAPU8.length;
    if (--this.#openModels === 0 && heapBytes > MAX_IDLE_HEAP_BYTES) this.#retire();
  }

  #guarded<T>(call: () => T): T {
    if (this.#crash) throw this.#crash;
    try {
      return call();
    } catch (cause) {
      this.#retire();
      throw (this.#crash = new WebIfcCrash(cause));
    }
  }

  #retire(): void {
    if (this.#isCurrent) current = undefined;
    this.#isCurrent = false;
  }
}
