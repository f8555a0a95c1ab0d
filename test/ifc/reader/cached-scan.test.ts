import { readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { cacheSettings, DiskCache } from '../../../src/common/disk-cache.js';
import { openModel } from '../../../src/ifc/open-model.js';
import { stepFile } from '../../support/models.js';
import { findingsOf, recordsOf, refusalOf, scratchFile, wall } from '../intake/support.js';

const text = stepFile(`${wall(1)}\n${wall(1, "'a\\b'")}\n${wall(5_000_000_000)}
#7=IFCRELAGGREGATES('a',$,$,$,#1,(#5000000000,#8));`);

function setUp() {
  const path = scratchFile(text);
  const folder = join(dirname(path), 'cache');
  const cache = new DiskCache(cacheSettings(folder, 1e6, 'test'));
  async function read() {
    let isScanned = false;
    const model = await openModel(path, {
      cache,
      onProgress: (phase) => (isScanned ||= phase === 'scanning'),
    });
    const { header, revision, globalIdFaults } = model;
    const [records, findings] = [recordsOf(model), findingsOf(model)];
    const wholes = model.inverse(5_000_000_000, 'Decomposes');
    return { isScanned, header, revision, globalIdFaults, records, findings, wholes };
  }
  return { path, folder, cache, read };
}

it('opens the same model from a cached scan, without scanning', async () => {
  const { read } = setUp();
  const first = await read();
  expect(first).toMatchObject({ isScanned: true, wholes: [7] });
  expect(await read()).toEqual({ ...first, isScanned: false });
});

it('scans again if the entry is cut, or the file holds other bytes of the same length', async () => {
  const { path, folder, read } = setUp();
  const first = await read();
  const entry = join(folder, readdirSync(folder)[0]);
  truncateSync(entry, statSync(entry).size - 8);
  expect(await read()).toEqual(first);
  writeFileSync(path, text.replace('(#5000000000,#8)', '(#5000000001,#8)'));
  expect(await read()).toMatchObject({ isScanned: true, wholes: [] });
});

it('holds a cached file to the limits that are given now', async () => {
  const { path, cache, read } = setUp();
  await read();
  const opening = openModel(path, { cache, limits: { maxRecords: 2 } });
  expect(await refusalOf(opening)).toContain('FILE_TOO_LARGE');
});
