import { UserError } from '../../common/errors.js';

const SNIFFED_BYTES = 4096;

/** What people send in place of a model, by how it starts. The first match counts. */
const FORMATS: readonly (readonly [pattern: RegExp, description: string])[] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the model. Fetch it with "git lfs pull"'],
  [
    /^<(?:[^]*<)?(?:!doctype html|html|head|body)[\s>]/i,
    'an HTML page, not STEP. The download may have failed',
  ],
  [/^<[^]*(?:ifcxml|iso_10303_28|xmlns[^>]*ifc)/i, 'ifcXML, not STEP. Export the model as .ifc'],
  [/^<[?!\w]/, 'XML, not STEP'],
  [/^[{[][^]*(?:ifcx|ifc5|bsi::ifc)/i, 'IFCX (IFC5 JSON), not STEP. Export the model as .ifc'],
  [/^[{[][^]*"(?:ifcjson|ifc[a-z]+)"/i, 'ifcJSON, not STEP. Export the model as .ifc'],
  [/^\{\\rtf/, 'rich text (RTF), not STEP. Save it as plain text'],
  [/^[{[]\s*["{[\]}]/, 'JSON, not STEP'],
  [/^\0+$/, 'not STEP: it holds nothing but zeros'],
  [/^%PDF/, 'a PDF document, not STEP'],
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'a Revit or Microsoft Office document, not STEP'],
  [/^AC10\d\d/, 'a DWG drawing, not STEP'],
  [/^glTF/, 'a glTF model, not STEP'],
  [/^SQLite format/, 'an SQLite database, not STEP'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8)/, 'an image, not STEP'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive. Only zip and gzip can be unpacked'],
  [/^Rar!/, 'a RAR archive. Only zip and gzip can be unpacked'],
  [
    /^(?:BZh\d|\xfd7zXZ|\(\xb5\/\xfd)/,
    'a bzip2, xz or Zstandard archive. Only zip and gzip can be unpacked',
  ],
  [/^[^]{257}ustar/, 'a tar archive. Only zip and gzip can be unpacked'],
];

/** The refusal of a file that does not start as STEP does, which says what it is instead. */
export function notStep(bytes: Buffer): UserError {
  const start = bytes.toString('latin1', 0, SNIFFED_BYTES).replace(/^(?:\xef\xbb\xbf|\s)+/, '');
  const description =
    FORMATS.find(([pattern]) => pattern.test(start))?.[1] ??
    'not STEP: it does not start with "ISO-10303-21;"';
  return new UserError('NOT_STEP', `The file is ${description}.`);
}
