import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  type MessagePort,
} from 'node:worker_threads';
import { packagePath } from '../../common/package-path.js';
import type { SchemaName } from '../schema/schema.js';
import { emptyChunk, type Chunk } from './chunk-scan.js';

export const CHUNK_BYTES = 1 << 20;

export interface ScanOrder {
  /** In shared memory, as is `position`. */
  readonly text: Uint8Array;
  readonly schema: SchemaName;
  readonly maxDepth: number;
  /** The number of the chunk that the scan has reached. */
  readonly position: Int32Array;
  readonly port: MessagePort;
}

/**
 * A second thread, which scans chunks ahead of the scan proper. Nothing waits for it: if it is slow, or
 * dies, the scan reads those chunks itself.
 */
export class ScanThread {
  readonly #position = new Int32Array(new SharedArrayBuffer(4));
  readonly #channel = new MessageChannel();
  readonly #worker: Worker;
  #next: Chunk | undefined;

  constructor(text: Uint8Array, schema: SchemaName, maxDepth: number) {
    const port = this.#channel.port2;
    const workerData: ScanOrder = { text, schema, maxDepth, position: this.#position, port };
    // The flags of the program around us, such as --input-type, need not suit this thread.
    const settings = { workerData, transferList: [port], execArgv: [] };
    this.#worker = new Worker(packagePath('dist/ifc/intake/scan-worker.js'), settings);
    this.#worker.on('error', () => {}).unref();
  }

  chunkAt(position: number): Chunk {
    const number = Math.floor(position / CHUNK_BYTES);
    const start = number * CHUNK_BYTES;
    Atomics.store(this.#position, 0, number);
    while (!this.#next || this.#next.start < start) {
      this.#next = receiveMessageOnPort(this.#channel.port1)?.message as Chunk | undefined;
      if (!this.#next) break;
    }
    return this.#next?.start === start ? this.#next : emptyChunk(start, start + CHUNK_BYTES);
  }

  stop(): void {
    this.#channel.port1.close();
    void this.#worker.terminate();
  }
}
