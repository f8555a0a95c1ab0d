import { symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { modelScanner } from '../../src/store/files/kinds.js';
import { expandWildcards } from '../../src/store/files/wildcards.js';
import { folderWith } from '../support/files.js';
import { wallsModel } from '../support/walls.js';

async function idsIn(
  names: string[],
  paths = ['.'],
  prepare = (folder: string): unknown => folder,
) {
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
  prepare(folder);
  const files = await modelScanner(
    {
      models: paths.map((path) => join(folder, path)),
      templates: [],
    },
    () => false,
  ).scan();
  return Object.fromEntries(files.map(({ id, path }) => [id, relative(folder, path)]));
}

it('names a model by its path, and passes over what is no model', async () => {
  const names = [
    'a.IFC',
    'x/b.v2.ifczip',
    'x/c.ifc.gz',
    'notes.txt',
    '.hidden.ifc',
    '__MACOSX/a.ifc',
    '~$a.ifc',
  ];
  expect(await idsIn(names)).toEqual({
    a: 'a.IFC',
    'x/b.v2': 'x/b.v2.ifczip',
    'x/c': 'x/c.ifc.gz',
  });
});

it('takes a file that is named outright, whatever its extension, and takes it once', async () => {
  expect(await idsIn(['a.stp', 'b.ifc'], ['a.stp', '.', 'b.ifc'])).toEqual({
    'a.stp': 'a.stp',
    b: 'b.ifc',
  });
});

it('loses neither of two files with one name', async () => {
  expect(await idsIn(['a.gz', 'a.ifc'])).toEqual({ a: 'a.ifc', 'a.gz': 'a.gz' });
  const versions = ['v1/a.ifc', 'v2/a.ifc', 'old/v2/a.ifc'];
  const ids = { a: 'v1/a.ifc', 'v2/a': 'v2/a.ifc', 'v2/a~2': 'old/v2/a.ifc' };
  expect(await idsIn(versions, versions)).toEqual(ids);
  expect(await idsIn(versions, ['v1', 'v2', 'old/v2'])).toEqual(ids);
});

it('follows links, but not round in circles', async () => {
  const link = (folder: string) => {
    symlinkSync(join(folder, 'served'), join(folder, 'served/loop'));
    symlinkSync(join(folder, 'far'), join(folder, 'served/near'));
  };
  expect(Object.keys(await idsIn(['served/a.ifc', 'far/b.ifc'], ['served'], link))).toEqual([
    'a',
    'near/b',
  ]);
});

it('gives clutter, dangling links and names that are not UTF-8 no power over the ids of other files', async () => {
  const prepare = (folder: string) => {
    writeFileSync(join(folder, 'v1/a.zip'), zipSync({ 'a.pdf': strToU8('%PDF') }));
    symlinkSync('nowhere', join(folder, 'v1/b.ifc'));
    writeFileSync(
      Buffer.concat([Buffer.from(`${folder}/v1/`), Buffer.from('ü.ifc', 'latin1')]),
      '',
    );
  };
  const names = ['v1/c.ifc', 'v2/a.ifc', 'v2/b.ifc', 'v2/ü.ifc'];
  // The zip has always pushed its namesake aside, and the other two never have.
  expect(await idsIn(names, ['v1', 'v2'], prepare)).toEqual({
    c: 'v1/c.ifc',
    'v2/a': 'v2/a.ifc',
    b: 'v2/b.ifc',
    ü: 'v2/ü.ifc',
    'v1/b': 'v1/b.ifc',
    'v1/ü': 'v1/\udcfc.ifc',
  });
});

it('passes over an archive only if it surely holds no model', async () => {
  const model = strToU8(wallsModel(1));
  const text = strToU8('Minutes');
  const folder = folderWith({
    'empty.zip': zipSync({}),
    'one.zip': zipSync({ 'a.pdf': text }),
    'two.ZIP': zipSync({ 'a.pdf': text, 'b.dwg': text, '__MACOSX/._a.ifc': text }),
    'log.gz': gzipSync(text),
    'kept/among.zip': zipSync({ 'a.pdf': text, 'x/a.IFC': model }),
    'kept/renamed.zip': zipSync({ 'a.stp': model }),
    'kept/nested.zip': zipSync({ 'a.pdf': text, 'a.zip': zipSync({ 'a.ifc': model }) }),
    'kept/xml.zip': zipSync({ 'a.ifcxml': text }),
    'kept/cut.zip': zipSync({ 'a.ifc': model }).subarray(0, 60),
    'kept/says.ifczip': zipSync({ 'a.pdf': text }),
    'kept/says2.ifc.gz': gzipSync(text),
    'kept/packed.gz': gzipSync(model),
    'kept/wide.gz': gzipSync(Buffer.from(wallsModel(1), 'utf16le')),
  });
  const { files, passedOver } = await modelScanner(
    { models: [folder], templates: [] },
    () => false,
  ).look();
  expect([...passedOver.keys()].map((path) => relative(folder, path)).sort()).toEqual([
    'empty.zip',
    'log.gz',
    'one.zip',
    'two.ZIP',
  ]);
  expect(files).toHaveLength(9);
});

it('expands wildcards as a shell would, in any letter case', async () => {
  const folder = folderWith(
    Object.fromEntries(
      ['a.ifc', 'B.IFC', '.c.ifc', 'x/d.ifc', 'x/y/e.ifc', '[1]/f.ifc', '#recycle/g.ifc'].map(
        (name) => [name, ''],
      ),
    ),
  );
  const matches = async (pattern: string) =>
    (await expandWildcards([join(folder, pattern)])).map((path) => relative(folder, path));
  expect(await matches('*.ifc')).toEqual(['B.IFC', 'a.ifc']);
  expect(await matches('*/?.ifc')).toEqual(['[1]/f.ifc', 'x/d.ifc']);
  expect(await matches('x/**/*.ifc')).toEqual(['x/d.ifc', 'x/y/e.ifc']);
  expect(await matches('[1]/*')).toEqual(['[1]/f.ifc']);
  expect(await matches('{a,z}.ifc')).toEqual(['a.ifc']);
  await expect(matches('*.ifcc')).rejects.toThrow(/No file or folder matches .*\*\.ifcc/);
});
