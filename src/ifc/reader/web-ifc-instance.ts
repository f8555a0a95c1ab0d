import { createRequire } from 'node:module';
import type * as WebIfc from 'web-ifc';
import { WebIfcCrash } from './crash.js';
import type { RawValue } from './decode.js';
import { Feed } from './feed.js';

// web-ifc keeps tokens in chunks. Its default of 64 MB is a waste for a short text, and it finds a
// chunk by walking through them, so there should not be many.
const CHUNKS_PER_TEXT = 32;
const MIN_CHUNK_BYTES = 1 << 17;
// WebAssembly memory never shrinks, and web-ifc keeps some 90 bytes for each text that it has opened.
const MAX_IDLE_HEAP_BYTES = 512 << 20;
const MAX_OPENED = 50_000;

/** Values go to web-ifc as the attributes of one record, whose entity does not matter. */
const BEFORE_VALUES = Buffer.from('#1=IFCROOT(');
const AFTER_VALUES = Buffer.from(');');

/** The parts of web-ifc that it does not declare. */
interface Internals {
  readonly wasmModule: {
    readonly HEAPU8: Uint8Array;
    OpenModel(
      settings: WebIfc.LoaderSettings,
      read: (address: number, offset: number, size: number) => number,
    ): number;
    CloseModel(handle: number): void;
    GetLine(handle: number, key: number): { readonly arguments?: readonly RawValue[] | null };
  };
  CreateSettings(settings: WebIfc.LoaderSettings): WebIfc.LoaderSettings;
}

let current: WebIfcInstance | undefined;
let starting: Promise<void> | undefined;

/** Once this has ended, `webIfc` can be called. */
export async function startWebIfc(): Promise<void> {
  if (!current || current.isSpent)
    await (starting ??= start().finally(() => (starting = undefined)));
}

/** This thread's instance. One that is spent serves on until the next has started. */
export function webIfc(): WebIfcInstance {
  if (!current) throw new Error('web-ifc has not been started.');
  // If that start fails, the next model to be opened says so.
  if (current.isSpent && !starting) startWebIfc().catch(() => {});
  return current;
}

async function start(): Promise<void> {
  // As CommonJS, it loads in half the time: `import` first searches its 6 MB for exports.
  const { IfcAPI, LogLevel } = createRequire(import.meta.url)('web-ifc') as typeof WebIfc;
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  current = new WebIfcInstance(api);
}

/** One web-ifc. After any fault within it, it answers no more. */
export class WebIfcInstance {
  readonly #wasm: Internals['wasmModule'];
  readonly #settings: WebIfc.LoaderSettings;
  #opened = 0;
  #closed = 0;
  #crash: WebIfcCrash | undefined;

  constructor(readonly api: WebIfc.IfcAPI) {
    const internals = api as unknown as Internals;
    this.#wasm = internals.wasmModule;
    // With a limit, web-ifc would drop chunks and ask for their text again.
    this.#settings = internals.CreateSettings({ MEMORY_LIMIT: 0 });
  }

  get isSpent(): boolean {
    const isBloated =
      this.#opened === this.#closed && this.#wasm.HEAPU8.length > MAX_IDLE_HEAP_BYTES;
    return this.#crash !== undefined || this.#opened > MAX_OPENED || isBloated;
  }

  /** Values in web-ifc's dialect, with commas between them. */
  parse(values: Uint8Array): readonly RawValue[] {
    const handle = this.open([BEFORE_VALUES, values, AFTER_VALUES].values(), values.length);
    const raw = this.#guarded(() => this.#wasm.GetLine(handle, 1).arguments ?? []);
    this.close(handle);
    return raw;
  }

  /** Parses the pieces as they come, and returns web-ifc's `modelID`. */
  open(pieces: Iterator<Uint8Array, void>, textBytes: number): number {
    const feed = new Feed(pieces);
    this.#settings.TAPE_SIZE = Math.max(MIN_CHUNK_BYTES, Math.ceil(textBytes / CHUNKS_PER_TEXT));
    // web-ifc's own `OpenModel` wants a header, and keeps more for each model for good.
    const handle = this.#guarded(() =>
      this.#wasm.OpenModel(this.#settings, (address, offset, size) => {
        const bytes = feed.read(offset, size);
        this.#wasm.HEAPU8.set(bytes, address);
        return bytes.length;
      }),
    );
    this.#opened++;
    const failure = feed.release();
    if (failure === undefined) return handle;
    this.close(handle);
    throw failure;
  }

  /** The key must be free: web-ifc would keep the entity of a record that has it. */
  write(handle: number, key: number, entity: string, attributes: unknown[]): void {
    this.#guarded(() => {
      const type = this.api.GetTypeCodeFromName(entity.toUpperCase());
      this.api.WriteRawLineData(handle, { ID: key, type, arguments: attributes });
    });
  }

  close(handle: number): void {
    if (this.#crash) return;
    this.#guarded(() => this.#wasm.CloseModel(handle));
    this.#closed++;
  }

  #guarded<T>(call: () => T): T {
    if (this.#crash) throw this.#crash;
    try {
      return call();
    } catch (cause) {
      throw (this.#crash = new WebIfcCrash(cause));
    }
  }
}
