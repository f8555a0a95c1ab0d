import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { createIfcGraphQL } from '../../../src/index.js';
import { openModel } from '../../../src/ifc/open-model.js';
import { revisionOfFile } from '../../../src/ifc/revision.js';
import { runCli } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { stepFile } from '../../support/models.js';
import { serveFiles, startServer } from '../../support/server.js';
import { findingsOf, open, scratchFile, wall } from './support.js';

const fileOf = (...names: string[]) =>
  stepFile(names.map((name, n) => wall(n + 1, `'${name}'`)).join('\n'));

async function read(bytes: Uint8Array, encoding?: string) {
  const model = await open(bytes, { encoding });
  const names = model.idsOf('IfcWall').map((id) => model.attribute(id, 'Name'));
  return [...names, ...findingsOf(model)];
}

describe('a named code page', () => {
  it.each([
    // The bytes of "Ні" and of "幕墙" are valid UTF-8 too.
    ['windows-1251', 'Стена', 'Ні'],
    ['GBK', '外墙', '幕墙'],
    ['cp1250', 'Stěna', 'Słup'],
    ['euc-kr', '벽', '기둥'],
    ['gb18030', 'Wand ß 𠀀', '墙'],
    // Each of these ends a character with the byte of a backslash, or of a grave accent.
    ['shift_jis', '表示', '性能', 'ソS', '表X2', 'チ'],
    ['big5', '許功蓋', '功能'],
    ['gbk', '乗', '乗乗N'],
  ])('reads %s', async (encoding, ...names) => {
    expect(await read(iconv.encode(fileOf(...names), encoding), encoding)).toEqual(names);
  });

  it('reads escapes after such a character, and a second byte that was doubled', async () => {
    const written = [
      '表\\X2\\00E9\\X0\\',
      '表\\\\',
      "表''",
      "表\\S\\'",
      '表\\示',
      '能\\',
      '表\\\\\\a',
    ];
    const bytes = iconv.encode(fileOf(...written), 'sjis');
    expect(await read(bytes, 'sjis')).toEqual(['表é', '表\\', "表'", '表§', '表示', '能', '表\\a']);
  });

  it('reads the header too', async () => {
    const bytes = iconv.encode(fileOf('A').replace('model.ifc', 'Дом.ifc'), 'cp1251');
    expect((await open(bytes, { encoding: 'cp1251' })).header.name).toBe('Дом.ifc');
    expect(await read(bytes)).toEqual(['A', expect.stringMatching(/^ENCODING_UNCERTAIN 4:/)]);
  });

  it.each([
    ['utf8', 'cp1251', 'Стена'],
    ['utf8', 'gbk', '外墙'],
    ['utf8', 'utf-8', 'Größe'],
    ['utf16', 'gbk', 'Größe'],
  ])('leaves a file in %s alone under %s', async (actual, named, name) => {
    expect(await read(iconv.encode(fileOf(name), actual), named)).toEqual([name]);
  });

  it('believes a byte-order mark, and otherwise says if UTF-8 fits as well', async () => {
    expect(await read(Buffer.from(`\ufeff${fileOf('é')}`), 'gbk')).toEqual(['é']);
    expect(await read(iconv.encode(fileOf('幕墙'), 'gbk'), 'gbk')).toEqual([
      '幕墙',
      expect.stringMatching(/^ENCODING_UNCERTAIN 8: .* valid UTF-8 too/),
    ]);
  });

  it('reports half a character, which does not swallow the closing quote', async () => {
    expect(await read(Buffer.from(fileOf('A', '\xcd\xe2\xc7', 'B'), 'latin1'), 'gbk')).toEqual([
      'A',
      '外\ufffd',
      'B',
      'ENCODING_UNCERTAIN 9: The text has bytes that are not gbk, and are read as "\ufffd".',
    ]);
  });

  it('holds in a file that is scanned in another thread', async () => {
    const name = '表示'.repeat(3000);
    const path = scratchFile(iconv.encode(fileOf(...Array(1010).fill(name)), 'sjis'));
    const model = await openModel(path, { encoding: 'sjis' });
    const names = new Set(model.idsOf('IfcWall').map((id) => model.attribute(id, 'Name')));
    expect([names, findingsOf(model)]).toEqual([new Set([name]), []]);
    expect(model.revision).toBe(await revisionOfFile(path, 'sjis'));
    model.close();
  });
});

describe('with no code page named', () => {
  it.each([
    ['cp1251', 'Стена'],
    ['cp1251', 'Да'],
    ['cp1253', 'Τοίχος 1'],
    ['cp1255', 'קיר'],
    ['cp1250', 'Słup'],
    ['gbk', '门'],
    ['gbk', 'Q1外墙A'],
    ['big5', '牆'],
    ['sjis', 'ドア'],
    ['euc-kr', '기둥'],
  ])('warns once, from the first string in %s: %s', async (encoding, name) => {
    const bytes = iconv.encode(fileOf('Wall', name, name), encoding);
    expect((await read(bytes)).slice(3)).toEqual([
      expect.stringMatching(/^ENCODING_UNCERTAIN 9: .*--encoding/),
    ]);
  });

  it('takes Western text as it is', async () => {
    const names = (
      'Größe|Tür à 90°|créée|«\xa0à\xa0»|“é”|Fundação|Pääty|jäätöö|þýðing|Ø½”|±2°|5 m³/h|m³h|' +
      '¿Qué?|Nº 1ª|3×4 – 5€…|———|µm²|Œuvre'
    ).split('|');
    expect(await read(iconv.encode(fileOf(...names), 'cp1252'))).toEqual(names);
  });
});

describe('the setting', () => {
  const bytes = iconv.encode(fileOf('Стена', 'Окно'), 'cp1251');
  const NAMES = '{ elements { nodes { name } } }';

  it('is a flag and a variable', async () => {
    const query = ['query', scratchFile(bytes), '--query', NAMES];
    expect((await runCli([...query, '--encoding', 'cp1251'])).stdout).toContain('Стена');
    const env = { IFC_GRAPHQL_ENCODING: 'windows-1251' };
    expect((await runCli(query, { env })).stdout).toContain('Стена');
  });

  it.each([
    ['serve', '--port', '0'],
    ['check', 'sample', '--template', 'Body Geometry General'],
    ['query', 'sample', '--query', NAMES],
    ['export', 'sample', '--output', 'never-written'],
    ['rules'],
  ])('refuses an unknown name in %s', async (...command) => {
    const { code, stderr } = await runCli([...command, '--encoding', 'klingon']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Unknown encoding "klingon"')]);
  });

  it.each(['', 'utf-16le', 'utf7', 'base64', 'constructor', '__proto__', '_dbcs'])(
    'refuses %j as an option',
    async (encoding) => {
      await expect(createIfcGraphQL({ encoding })).rejects.toMatchObject({ code: 'BAD_OPTION' });
    },
  );

  it('gives another revision, ETag and cursor for the same bytes', async () => {
    const named = await serveFiles({ 'a.ifc': bytes }, { encoding: 'cp1251' });
    const other = await startServer({ models: [named.folder], encoding: 'koi8-r' });
    const seen = await Promise.all(
      [named, other].map(async ({ data, request }) => {
        const { model, elements } = await data(
          '{ model(id: "a") { revision } elements(first: 1) { pageInfo { endCursor } } }',
        );
        const tag = (await request('/tables/elements.csv')).headers.get('etag');
        return [elements.pageInfo.endCursor, model.revision, tag];
      }),
    );
    expect(new Set(seen.flat()).size).toBe(6);
    const next = `{ elements(after: "${seen[0][0]}") { totalCount } }`;
    expect((await other.error(next)).code).toBe('STALE_CURSOR');
  });

  it('holds for an upload, whose ETag lets it be replaced', async () => {
    const { request, data } = await startServer({ data: folderWith({}), encoding: 'cp1251' });
    const put = (headers = {}) => request('/models/a', { method: 'PUT', body: bytes, headers });
    const tag = (await put()).headers.get('etag');
    expect((await put({ 'if-match': tag })).status).toBe(200);
    expect((await data(NAMES)).elements.nodes[0].name).toBe('Стена');
    expect((await request('/models/a/geometry.glb')).status).toBe(200);
  });
});
