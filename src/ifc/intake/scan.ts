import type { Diagnostic, Header } from '../model.js';
import { createRevisionHash, revisionOf } from '../revision.js';
import { ifcSchema, type SchemaName } from '../schema/schema.js';
import { reportCycles } from './cycles.js';
import { DataScan } from './data-scan.js';
import { Diagnostics } from './diagnostics.js';
import { writePrologue } from './dialect.js';
import { narrowed } from './encodings.js';
import { readHeader, type HeaderSection } from './header.js';
import type { Limits } from './limits.js';
import { indexRecords, resolveReferences } from './model-checks.js';
import { PieceWriter, type OnPiece } from './piece-writer.js';
import type { OnProgress } from './progress.js';
import { checkFileSize, readWholeFile } from './read-file.js';
import type { RecordColumns } from './record-table.js';
import { unpack } from './unpack.js';
import { vocabularyOf } from './vocabulary.js';

/** A file that is STEP, in a schema that we know. */
export interface AcceptedFile extends HeaderSection {
  /** As it is stored. */
  readonly stored: Buffer;
  /** Unpacked, with one byte to an ASCII character. */
  readonly text: Buffer;
  readonly byteLength: number;
  readonly diagnostics: Diagnostics;
}

/** All that a model needs beside web-ifc. Plain data. */
export interface ScanResult {
  readonly header: Header;
  readonly schema: SchemaName;
  readonly revision: string;
  readonly byteLength: number;
  readonly columns: RecordColumns;
  /** The number of records of each entity, in the order of `schema.entities`. */
  readonly counts: Uint32Array;
  readonly diagnostics: readonly Diagnostic[];
}

export async function acceptFile(
  source: string | Uint8Array,
  limits: Limits,
  onProgress: OnProgress,
): Promise<AcceptedFile> {
  const stored =
    typeof source === 'string'
      ? await readWholeFile(source, limits, onProgress)
      : Buffer.from(source.buffer, source.byteOffset, source.length);
  checkFileSize(stored.length, limits);
  const unpacked = await unpack(stored, limits, onProgress);
  const text = narrowed(unpacked);
  const diagnostics = new Diagnostics();
  const section = readHeader(text, diagnostics);
  return { ...section, stored, text, byteLength: unpacked.length, diagnostics };
}

/**
 * Hands the records to `onPiece` in web-ifc's dialect. Returns the rest of the work, which web-ifc
 * need not wait for.
 */
export function scanFile(file: AcceptedFile, limits: Limits, onPiece: OnPiece): () => ScanResult {
  const { header, schema, text, byteLength, diagnostics } = file;
  const vocabulary = vocabularyOf(ifcSchema(schema));
  const context = { bytes: text, vocabulary, limits, diagnostics };
  // At once, so that web-ifc has a model to close even if the first record is refused.
  onPiece({ bytes: Buffer.from(writePrologue(schema)), fraction: 0 });
  const scan = new DataScan(context, new PieceWriter(text, onPiece));
  scan.run(file.end);
  return () => {
    const table = indexRecords(context, scan);
    reportCycles(context, table, resolveReferences(context, table));
    const { columns } = table;
    return {
      header,
      schema,
      revision: revisionOf(createRevisionHash().update(file.stored)),
      byteLength,
      columns,
      counts: countEach(columns.entities, vocabulary.entities.length),
      diagnostics: diagnostics.list(),
    };
  };
}

function countEach(entities: Uint16Array, kinds: number): Uint32Array {
  const counts = new Uint32Array(kinds);
  for (let row = 0; row < entities.length; row++) {
    const entity = entities[row] ?? kinds;
    if (entity < kinds) counts[entity] = (counts[entity] ?? 0) + 1;
  }
  return counts;
}
