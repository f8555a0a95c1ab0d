// Each record's results, which a worker keeps for new questions.
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { cacheSettings, DiskCache } from '../../src/common/disk-cache.js';
import { packagePath } from '../../src/common/package-path.js';
import { Catalog } from '../../src/engine/catalog.js';
import type { CheckQuery } from '../../src/engine/checks/plan.js';
import { builtInLibraries } from '../../src/engine/mvdxml/built-in.js';
import { readLibrary } from '../../src/engine/read-library.js';
import { openModel } from '../../src/ifc/open-model.js';
import { KeptResults } from '../../src/worker/kept-results.js';
import { HeldModel } from '../../src/worker/open-model.js';
import { operations } from '../../src/worker/operations/index.js';
import { nameTemplate, wallsModel } from '../support/walls.js';
import { newCache } from './support.js';

const WALLS = 300;
const model = await openModel(Buffer.from(wallsModel(WALLS)));
const NAMED = nameTemplate('Named', 'Wall 7');
const IDS = readFileSync(packagePath('examples/riverside.ids'), 'utf8');

/** The findings of a new worker, and how many records it judged for them. */
async function checked(folder: string, source: string, query: CheckQuery, isDraft = false) {
  const kept = new KeptResults(new DiskCache(cacheSettings(folder, 1e9, 'v')), model.revision);
  const catalog = new Catalog([...builtInLibraries(), readLibrary('mine', source)]);
  const open = new HeldModel('m', model, () => {}, kept).with(catalog, isDraft);
  const spy = vi.spyOn(open.check(query).table.bound, 'resultsOf');
  const request = { query, where: null, withCause: true, explained: ['FAIL'] as const, limit: 1e6 };
  const findings = operations.findings(open, request);
  await kept.afterOperation(findings);
  return { findings, judged: spy.mock.calls.filter(([id]) => id !== null).length };
}

it.each([
  ['Named', NAMED],
  ['Riverside requirements', IDS],
  ['Model Basics', NAMED],
])('a new worker judges no record again for %s', async (rules, source) => {
  const folder = newCache();
  const first = await checked(folder, source, { rules });
  expect(first.judged).toBe(WALLS);
  expect(await checked(folder, source, { rules })).toEqual({ ...first, judged: 0 });
});

it('judges all again for other rules, other options or a draft, and those that were undecided', async () => {
  const [folder, rules] = [newCache(), 'Named'];
  const faulty = NAMED.replace('AttributeName="Name"', 'AttributeName="Nome"');
  for (const source of [NAMED, faulty]) await checked(folder, source, { rules });
  const runs = [
    await checked(folder, nameTemplate('Named', 'Wall 8'), { rules }),
    await checked(folder, NAMED, { rules, followMappedItems: true }),
    await checked(folder, NAMED, { rules }, true),
    await checked(folder, faulty, { rules }),
  ];
  expect(runs.map(({ judged }) => judged)).toEqual([WALLS, WALLS, WALLS, WALLS]);
});
