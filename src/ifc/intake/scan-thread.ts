import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../common/errors.js';
import { packagePath } from '../../common/package-path.js';
import type { LoadOptions, LoadPhase } from './load-options.js';
import { Pipe } from './pipe.js';
import type { ScanResult } from './scan.js';

export interface ScanOrder extends Omit<LoadOptions, 'onProgress'> {
  readonly path: string;
  readonly memory: SharedArrayBuffer;
}

export type ScanMessage =
  | { readonly kind: 'progress'; readonly phase: LoadPhase; readonly fraction: number }
  | { readonly kind: 'accepted'; readonly textBytes: number }
  | { readonly kind: 'scanned'; readonly result: ScanResult }
  | { readonly kind: 'refused'; readonly code: string; readonly message: string };

/**
 * Scans a file in a thread of its own while web-ifc, in this one, parses what has been scanned. The
 * file's bytes never leave that thread, and go with it.
 */
export class ScanThread {
  /** Reading it blocks while it waits for the scan. If the file is refused on the way, it ends early. */
  readonly pipe = new Pipe();
  readonly #worker: Worker;
  readonly #messages: AsyncIterator<unknown[]>;

  constructor(
    path: string,
    private readonly options: LoadOptions,
  ) {
    const { limits, encoding } = options;
    const workerData: ScanOrder = { path, limits, encoding, memory: this.pipe.memory };
    // The flags of the program around us, such as --input-type, need not suit this thread.
    const settings = { workerData, execArgv: [] };
    this.#worker = new Worker(packagePath('dist/ifc/intake/scan-worker.js'), settings);
    this.#messages = on(this.#worker, 'message');
  }

  stop(): void {
    void this.#worker.terminate();
  }

  /** Waits for a message. 'accepted' comes once the file is read, unpacked and known to be IFC. */
  async next<Kind extends ScanMessage['kind']>(
    kind: Kind,
  ): Promise<Extract<ScanMessage, { kind: Kind }>> {
    for (;;) {
      const [message] = (await this.#messages.next()).value as [ScanMessage];
      if (message.kind === 'refused') throw new UserError(message.code, message.message);
      if (message.kind === 'progress') this.options.onProgress(message.phase, message.fraction);
      if (message.kind === kind) return message as Extract<ScanMessage, { kind: Kind }>;
    }
  }
}
