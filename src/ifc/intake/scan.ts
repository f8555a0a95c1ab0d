import { availableParallelism } from 'node:os';
import type { Diagnostic, IfcModel } from '../model.js';
import { ifcSchema, type SchemaName } from '../schema/schema.js';
import type { AcceptedFile } from './accept.js';
import { emptyChunk, type ChunkSource } from './chunk-scan.js';
import { reportCycles } from './cycles.js';
import { DataScan } from './data-scan.js';
import type { Limits } from './load-options.js';
import {
  checkGlobalIds,
  indexRecords,
  reportDanglingReferences,
  reportProjects,
} from './model-checks.js';
import type { RecordColumns } from './record-table.js';
import { ScanThread } from './scan-thread.js';
import { vocabularyOf } from './vocabulary.js';

/** A shorter text is scanned by the time that a second thread has started. */
const MIN_THREAD_BYTES = 32 * 2 ** 20;

/** All that a model needs beside its text. Plain data. */
export interface ScanResult extends Pick<
  IfcModel,
  'header' | 'revision' | 'byteLength' | 'globalIdFaults'
> {
  readonly schema: SchemaName;
  readonly columns: RecordColumns;
  readonly diagnostics: readonly Diagnostic[];
}

export function scanFile(file: AcceptedFile, limits: Limits): ScanResult {
  const { text, schema } = file;
  const isShared = text.buffer instanceof SharedArrayBuffer;
  if (!isShared || text.length < MIN_THREAD_BYTES || availableParallelism() < 2)
    return scanWith(file, limits, () => emptyChunk(0, text.length));
  const thread = new ScanThread(text, schema, limits.maxNestingDepth);
  try {
    return scanWith(file, limits, (position) => thread.chunkAt(position));
  } finally {
    thread.stop();
  }
}

export function scanWith(file: AcceptedFile, limits: Limits, chunkAt: ChunkSource): ScanResult {
  const { header, schema, text, byteLength, diagnostics } = file;
  // Hashing comes first, as a second thread takes as long to start.
  const revision = file.revision();
  const context = { bytes: text, vocabulary: vocabularyOf(ifcSchema(schema)), limits, diagnostics };
  const scan = new DataScan(context, chunkAt);
  scan.run(file.end);
  const table = indexRecords(context, scan);
  const globalIdFaults = checkGlobalIds(context, scan, table);
  reportDanglingReferences(context, table);
  reportCycles(context, table);
  reportProjects(context, table);
  return {
    header,
    schema,
    revision,
    byteLength,
    columns: table.columns,
    globalIdFaults,
    diagnostics: diagnostics.list(),
  };
}
