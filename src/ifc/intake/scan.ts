import type { Diagnostic, IfcModel } from '../model.js';
import { createRevisionHash, revisionOf } from '../revision.js';
import { ifcSchema, type SchemaName } from '../schema/schema.js';
import { fromCodePage } from './code-page.js';
import { reportCycles } from './cycles.js';
import { DataScan } from './data-scan.js';
import { Diagnostics } from './diagnostics.js';

import { narrowed } from './encodings.js';
import { readHeader, type HeaderSection } from './header.js';
import type { LoadOptions } from './load-options.js';
import { checkGlobalIds, indexRecords, reportProjects, resolveReferences } from './model-checks.js';

import { checkFileSize, readWholeFile } from './read-file.js';
import type { RecordColumns } from './record-table.js';
import { unpack } from './unpack.js';
import { vocabularyOf } from './vocabulary.js';

/** A file that is STEP, in a schema that we know. */
interface AcceptedFile extends HeaderSection {
  /** The file as it is stored. */
  readonly stored: Buffer;
  readonly encoding: string | undefined;
  /** The file unpacked, with one byte to an ASCII character. */
  readonly text: Buffer;
  readonly byteLength: number;
  readonly diagnostics: Diagnostics;
}

/** All that a model needs beside its text. Plain data. */
export interface ScanResult extends Pick<
  IfcModel,
  'header' | 'revision' | 'byteLength' | 'globalIdFaults'
> {
  readonly schema: SchemaName;
  readonly columns: RecordColumns;
  readonly diagnostics: readonly Diagnostic[];
}

export async function acceptFile(
  source: string | Uint8Array,
  options: LoadOptions,
): Promise<AcceptedFile> {
  const { limits, encoding } = options;
  const stored =
    typeof source === 'string'
      ? await readWholeFile(source, options)
      : Buffer.from(source.buffer, source.byteOffset, source.length);
  checkFileSize(stored.length, limits);
  const unpacked = await unpack(stored, options);
  const diagnostics = new Diagnostics();
  let text = narrowed(unpacked);
  // A file in UTF-16 or UTF-32 is in no code page.
  if (encoding && text === unpacked) text = fromCodePage(text, encoding, diagnostics);
  // UTF-8 can be the longer of the two.
  if (text.length > unpacked.length) checkFileSize(text.length, limits);
  const section = readHeader(text, diagnostics);
  return { ...section, stored, encoding, text, byteLength: unpacked.length, diagnostics };
}

export function scanFile(file: AcceptedFile, { limits, onProgress }: LoadOptions): ScanResult {
  const { header, schema, text, byteLength, diagnostics } = file;
  onProgress('scanning', 0);
  const vocabulary = vocabularyOf(ifcSchema(schema));
  const context = { bytes: text, vocabulary, limits, diagnostics };
  const scan = new DataScan(context);
  scan.run(file.end);

  const revision = revisionOf(createRevisionHash().update(file.stored), file.encoding);
  const table = indexRecords(context, scan);
  const globalIdFaults = checkGlobalIds(context, scan, table);

  reportCycles(context, table, resolveReferences(context, table));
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
