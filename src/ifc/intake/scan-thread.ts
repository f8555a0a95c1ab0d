import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { UserError } from '../../common/errors.js';
import { packagePath } from '../../common/package-path.js';
import type { Limits } from './limits.js';
import type { Piece } from './piece-writer.js';
import { Pipe } from './pipe.js';
import type { LoadPhase, OnProgress } from './progress.js';
import type { ScanResult } from './scan.js';

export interface ScanOrder {
  readonly path: string;
  readonly limits: Limits;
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
  readonly #pipe = new Pipe();
  readonly #worker: Worker;
  readonly #messages: AsyncIterator<unknown[]>;

  constructor(
    path: string,
    limits: Limits,
    private readonly onProgress: OnProgress,
  ) {
    const workerData: ScanOrder = { path, limits, memory: this.#pipe.memory };
    // The flags of the program around us, such as --input-type, need not suit this thread.
    const options = { workerData, execArgv: [] };
    this.#worker = new Worker(packagePath('dist/ifc/intake/scan-worker.js'), options);
    this.#messages = on(this.#worker, 'message');
  }

  /** The size of the text, once the file is read, unpacked and known to be IFC. */
  async accepted(): Promise<number> {
    return (await this.#next('accepted')).textBytes;
  }

  /** Blocks while it waits for the scan. If the file is refused on the way, it ends early. */
  pieces(): Iterator<Piece, void> {
    return this.#pipe.read();
  }

  async result(): Promise<ScanResult> {
    return (await this.#next('scanned')).result;
  }

  stop(): void {
    void this.#worker.terminate();
  }

  async #next<Kind extends ScanMessage['kind']>(
    kind: Kind,
  ): Promise<Extract<ScanMessage, { kind: Kind }>> {
    for (;;) {
      const [message] = (await this.#messages.next()).value as [ScanMessage];
      if (message.kind === 'refused') throw new UserError(message.code, message.message);
      if (message.kind === 'progress') this.onProgress(message.phase, message.fraction);
      if (message.kind === kind) return message as Extract<ScanMessage, { kind: Kind }>;
    }
  }
}
