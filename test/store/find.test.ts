import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { modelScanner } from '../../src/store/files/kinds.js';
import { folderWith } from '../support/files.js';

async function idsIn(
  names: string[],
  paths = ['.'],
  prepare = (folder: string): unknown => folder,
) {
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, ''])));
  prepare(folder);
  const files = await modelScanner({
    models: paths.map((path) => join(folder, path)),
    templates: [],
  }).scan();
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
