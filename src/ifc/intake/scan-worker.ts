/** The entry of the thread that reads and scans one large file, and then ends. */
import { MessageChannel, parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../common/errors.js';
import { Pipe } from './pipe.js';
import type { ScanMessage, ScanOrder } from './scan-thread.js';
import { acceptFile, scanFile } from './scan.js';

const { path, limits, encoding, memory } = workerData as ScanOrder;
const pipe = new Pipe(memory);
const post = (message: ScanMessage, transfer: ArrayBuffer[] = []): void =>
  parentPort?.postMessage(message, transfer);

/** Gives memory back now, as web-ifc nears its peak, by sending it where nobody listens. */
function free({ buffer, length }: Buffer): void {
  // A small buffer is a part of a shared one.
  if (buffer.byteLength !== length) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, [buffer as ArrayBuffer]);
}

try {
  const file = await acceptFile(path, {
    limits,
    encoding,
    onProgress: (phase, fraction) => post({ kind: 'progress', phase, fraction }),
  });
  post({ kind: 'accepted', textBytes: file.text.length });
  const result = scanFile(file, limits, {
    onPiece: (piece) => pipe.write(piece),
    onLastPiece: () => pipe.end(),
    onBytesDone: () => free(file.text),
  });
  const columns = Object.values(result.columns).filter((column) => ArrayBuffer.isView(column));
  post(
    { kind: 'scanned', result },
    columns.map(({ buffer }) => buffer as ArrayBuffer),
  );
} catch (error) {
  pipe.end();
  if (!(error instanceof UserError)) throw error;
  post({ kind: 'refused', code: error.code, message: error.message });
}
