import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Cache } from '../../src/store/cache/cache.js';
import { HistoryFolder } from '../../src/store/history/folder.js';
import { folderWith } from '../support/files.js';

it('leaves the empty folder alone that takes the place of the data folder', async () => {
  const data = join(folderWith({ 'data/a.ifc': '' }), 'data');
  const [cache, history] = [await Cache.open(join(data, '.cache')), new HistoryFolder(data)];
  await history.exists();
  renameSync(data, `${data}-away`);
  mkdirSync(data);
  writeFileSync(join(data, '.upload'), '');
  await cache.write(['any'], Buffer.from('answer'));
  await expect(history.make()).rejects.toThrow('out of reach');
  await cache.close();
  expect(readdirSync(data)).toEqual(['.upload']);
});
