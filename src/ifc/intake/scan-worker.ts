/** The entry of the thread that scans ahead in one large text, and then ends. */
import { workerData } from 'node:worker_threads';
import { ifcSchema } from '../schema/schema.js';
import { ChunkScanner } from './chunk-scan.js';
import { CHUNK_BYTES, type ScanOrder } from './scan-thread.js';
import { vocabularyOf } from './vocabulary.js';

/** Each time that the scan catches up, one chunk is scanned twice. A longer lead takes more memory. */
const MAX_LEAD = 16;

const { text, schema, maxDepth, position, port } = workerData as ScanOrder;
const bytes = Buffer.from(text.buffer, text.byteOffset, text.length);
const scanner = new ChunkScanner(bytes, vocabularyOf(ifcSchema(schema)), maxDepth);
const count = Math.ceil(bytes.length / CHUNK_BYTES);

for (let number = 0; ; number++) {
  const reached = Atomics.load(position, 0);
  if (number <= reached + 1) number = reached + Math.min(MAX_LEAD, 2 + ((count - reached) >> 1));
  if (number >= count) break;
  const start = number * CHUNK_BYTES;
  const chunk = scanner.scan(start, Math.min(start + CHUNK_BYTES, bytes.length));
  const columns = [chunk.records, chunk.targets, chunk.attributes];
  port.postMessage(
    chunk,
    columns.map(({ buffer }) => buffer as ArrayBuffer),
  );
}
