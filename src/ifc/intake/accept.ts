import { createRevisionHash, revisionOf } from '../revision.js';
import { fromCodePage } from './code-page.js';
import { Diagnostics } from './diagnostics.js';
import { narrowed } from './encodings.js';
import { readHeader, type HeaderSection } from './header.js';
import type { LoadOptions } from './load-options.js';
import { checkFileSize, readWholeFile } from './read-file.js';
import { unpack } from './unpack.js';

/** A file that is STEP, in a schema that we know. */
export interface AcceptedFile extends HeaderSection {
  /** The file unpacked, with one byte to an ASCII character. */
  readonly text: Buffer;
  readonly byteLength: number;
  readonly diagnostics: Diagnostics;
  /** The first call hashes the file, which takes a second for each gigabyte. */
  revision(): string;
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
  let revision: string | undefined;
  return {
    ...readHeader(text, diagnostics),
    text,
    byteLength: unpacked.length,
    diagnostics,
    revision: () => (revision ??= revisionOf(createRevisionHash().update(stored), encoding)),
  };
}
