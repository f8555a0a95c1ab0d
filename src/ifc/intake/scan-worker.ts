/** The entry of the thread that reads and scans one large file, and then ends. */
import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '../../common/errors.js';
import { Pipe } from './pipe.js';
import type { ScanMessage, ScanOrder } from './scan-thread.js';
import { acceptFile, scanFile, type ScanResult } from './scan.js';

const { path, limits, memory } = workerData as ScanOrder;
const pipe = new Pipe(memory);
const post = (message: ScanMessage, transfer: ArrayBuffer[] = []): void =>
  parentPort?.postMessage(message, transfer);

try {
  const file = await acceptFile(path, limits, (phase, fraction) =>
    post({ kind: 'progress', phase, fraction }),
  );
  post({ kind: 'accepted', textBytes: file.text.length });
  let finish: () => ScanResult;
  try {
    finish = scanFile(file, limits, (piece) => pipe.write(piece));
  } finally {
    pipe.end();
  }
  const result = finish();
  const columns = Object.values(result.columns).filter((column) => ArrayBuffer.isView(column));
  post(
    { kind: 'scanned', result },
    columns.map(({ buffer }) => buffer as ArrayBuffer),
  );
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  post({ kind: 'refused', code: error.code, message: error.message });
}
