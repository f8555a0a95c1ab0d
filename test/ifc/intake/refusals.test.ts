import { appendFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { openModel } from '../../../src/ifc/open-model.js';
import { revisionOfFile } from '../../../src/ifc/revision.js';
import { stepFile } from '../../support/models.js';
import { open, refusalOf, scratchFile, wall } from './support.js';

const model = Buffer.from(stepFile(wall(1)));
const note = Buffer.from('a note');
const zip = (files: Record<string, Uint8Array>, level: 0 | 6 = 6) =>
  Buffer.from(zipSync(files, { level }));

describe('what is not STEP', () => {
  it.each([
    ['<!DOCTYPE html><title>404</title>', 'an HTML page, not STEP. The download may have failed'],
    ['\ufeff<?xml version="1.0"?>\n<ifcXML>', 'ifcXML, not STEP. Export the model as .ifc'],
    ['<?xml version="1.0"?><Error>AccessDenied</Error>', 'XML, not STEP'],
    ['{"header":{"ifcxVersion":"alpha"}}', 'IFCX (IFC5 JSON), not STEP. Export the model as .ifc'],
    ['{"error":"gone"}', 'JSON, not STEP'],
    ['%PDF-1.7', 'a PDF document, not STEP'],
    ['Rar!', 'a RAR archive. Only zip and gzip can be unpacked'],
    ['hello', 'not STEP: it does not start with "ISO-10303-21;"'],
    ['\0'.repeat(100), 'not STEP: it holds nothing but zeros'],
  ])('%j', async (text, what) => {
    expect(await refusalOf(open(text))).toBe(`NOT_STEP: The file is ${what}.`);
  });

  it.each([' \r\n', '\ufeff'])('%j is empty', async (text) => {
    expect(await refusalOf(open(text))).toBe('FILE_EMPTY: The file is empty.');
  });
});

describe('archives', () => {
  it.each([
    ['gzip', gzipSync(model)],
    [
      'gzip in two members',
      Buffer.concat([gzipSync(model.subarray(0, 99)), gzipSync(model.subarray(99))]),
    ],
    ['a stored entry', zip({ 'A.IFC': model }, 0)],
    ['a zip from macOS', zip({ 'a.ifc': model, '__MACOSX/._a.ifc': note, '._a.ifc': note })],
    ['odd names', zip({ '../é\\a.ifc': model, 'b.ifc/': new Uint8Array(), 'c.zip': note })],
    ['a zip with padding', Buffer.concat([zip({ 'a.ifc': model }), Buffer.alloc(100)])],
    ['one entry of another name', zip({ 'model.stp': model })],
    ['an .ifczip in a zip', zip({ 'a.ifczip': zip({ 'a.ifc': model }), 'note.txt': note })],
  ])('reads %s, and takes the revision from the archive', async (_, archive) => {
    const opened = await open(archive);
    expect([opened.idsOf('IfcWall'), opened.byteLength]).toEqual([[1], model.length]);
    expect(opened.revision).toBe(await revisionOfFile(scratchFile(archive)));
  });

  /** Changes a field of the one entry in the central directory. */
  function patched(offset: number, value: number) {
    const archive = zip({ 'a.ifc': model });
    archive.writeUInt16LE(value, archive.indexOf('PK\x01\x02') + offset);
    return archive;
  }
  const cannot = 'ARCHIVE_UNREADABLE: The archive cannot be unpacked: a.ifc';
  const cutShort = 'FILE_TRUNCATED: The file is cut short: the archive has no end.';
  it.each(
    [
      [zip({}), 'NO_MODEL_IN_ARCHIVE: The archive holds no .ifc file: it is empty.'],
      [
        zip({ 'a.txt': note, 'b.rvt': note }),
        'NO_MODEL_IN_ARCHIVE: The archive holds no .ifc file: it has only a.txt, b.rvt.',
      ],
      [zip({ 'a.ifcxml': Buffer.from('<ifcXML>'), b: note }), 'NOT_STEP: The file is ifcXML'],
      [zip({ 'a.ifc': model }).subarray(0, 100), cutShort],
      [gzipSync(model).subarray(0, 100), cutShort],
      [patched(8, 1), `${cannot} is protected by a password.`],
      [patched(10, 14), `${cannot} is packed with method 14, not with Deflate.`],
      [patched(16, 0), `${cannot} fails its checksum.`],
      [patched(24, 10), 'ARCHIVE_UNREADABLE: The archive is damaged: too many bytes in the stream'],
      [
        patched(26, 0xf000),
        'UNPACKED_TOO_LARGE: The archive is too large: it unpacks to more than the limit of 1.5 GB.',
      ],
      [
        gzipSync(gzipSync(gzipSync(gzipSync(model)))),
        'NESTING_TOO_DEEP: Archives are nested more than 3 deep, which is the limit.',
      ],
    ].map(([archive, refusal]) => ({ archive, refusal })),
  )('$refusal', async ({ archive, refusal }) => {
    expect(await refusalOf(open(archive!))).toContain(refusal);
  });

  it('stops a gzip file of 100 GB at the limit', async () => {
    const member = gzipSync(Buffer.alloc(1e7));
    const bomb = Buffer.concat(Array(10_000).fill(member));
    expect(await refusalOf(open(bomb, { limits: { maxUnpackedBytes: 2e7 } }))).toBe(
      'UNPACKED_TOO_LARGE: The archive is too large: it unpacks to more than the limit of 20 MB.',
    );
  });
});

describe('limits', () => {
  it('refuses a file by its size alone', async () => {
    const path = scratchFile(model);
    truncateSync(path, 2e9);
    expect(await refusalOf(openModel(path))).toBe(
      'FILE_TOO_LARGE: The file is too large: it has 2 GB, and the limit is 1.5 GB.',
    );
  });

  it('refuses brackets past the limit, and no sooner', async () => {
    const nested = (depth: number) =>
      stepFile(`#1=IFCDIRECTION${'('.repeat(depth)}1.${')'.repeat(depth)};`);
    expect(await refusalOf(open(nested(32)))).toBe('loads');
    for (const depth of [33, 1_000_000]) {
      expect(await refusalOf(open(nested(depth)))).toBe(
        'NESTING_TOO_DEEP: The record on line 8 has brackets nested more than 32 deep, which is the limit.',
      );
    }
  });

  it('refuses too many records, and too many broken ones', async () => {
    const limits = { maxRecords: 2, maxMalformedRecords: 1 };
    expect(await refusalOf(open(stepFile(wall(1) + wall(2) + wall(3)), { limits }))).toBe(
      'FILE_TOO_LARGE: The file is too large: it has more than the limit of 2 records.',
    );
    expect(await refusalOf(open(stepFile('#1=IFCWALL(;\n#2=;'), { limits }))).toBe(
      'TOO_DAMAGED: The file is too damaged to read: 2 statements are malformed by line 9.',
    );
  });

  it('refuses a file in which every record sends the scan to the end', async () => {
    const text = stepFile('#1=IFCWALL(/* );\n'.repeat(50_000));
    expect(await refusalOf(open(text))).toMatch(/^TOO_DAMAGED/);
  });
});

describe('the file system', () => {
  it('names the cause, and not the path', async () => {
    const path = scratchFile(model);
    expect(await refusalOf(openModel(`${path}.gone`))).toBe(
      'FILE_NOT_FOUND: The file does not exist.',
    );
    expect(await refusalOf(openModel(dirname(path)))).toBe(
      'FILE_UNREADABLE: The file cannot be read: it is not a regular file.',
    );
  });

  it('refuses a file that is written while it is read', async () => {
    const path = scratchFile(model);
    const onProgress = () => appendFileSync(path, ' ');
    expect(await refusalOf(openModel(path, { onProgress }))).toBe(
      'FILE_CHANGED: The file changed while it was being read.',
    );
  });

  it('reads one whole version of a file that is replaced meanwhile', async () => {
    const path = scratchFile(model);
    const revision = await revisionOfFile(path);
    const opened = await openModel(path, {
      onProgress() {
        writeFileSync(`${path}.new`, 'other');
        renameSync(`${path}.new`, path);
      },
    });
    expect([opened.revision, opened.attribute(1, 'Name')]).toEqual([revision, 'Wall']);
    opened.close();
  });
});
