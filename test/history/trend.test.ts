import { expect, it } from 'vitest';
import { withOpened } from '../cache/support.js';
import { folderWith } from '../support/files.js';
import { nameTemplate } from '../support/walls.js';
import { get, refusalOf, rowsOf } from '../tables/support.js';
import { A, B, C, idOf, serveHistory } from './support.js';

const options = { data: folderWith({ 'named.mvdxml': nameTemplate('Named', 'Wall 1') }) };
const server = await serveHistory(options);
for (const each of [C, B, A, B]) await server.put(each);
await server.put(A, 'b');
const rules = ['Named', 'Model Basics'];
const rows = await rowsOf(server, 'history', { rules });

it('has a row for each model, revision and rule set', () => {
  expect(rows).toHaveLength(10);
  const named = rows.filter((row) => row.rules === 'Named');
  expect(
    named.map((row) => [
      row.model,
      row.revision,
      row.outcome,
      row.passed,
      row.failed,
      row.isCurrent,
    ]),
  ).toEqual([
    ['a', idOf(C), 'FAIL', 1, 2, false],
    ['a', idOf(B), 'FAIL', 1, 1, false],
    ['a', idOf(A), 'PASS', 1, 0, false],
    ['a', idOf(B), 'FAIL', 1, 1, true],
    ['b', idOf(A), 'PASS', 1, 0, true],
  ]);
  expect(new Set(named.map(({ model, rowKey }) => model + rowKey)).size).toBe(5);
});

it('has the counts of GraphQL', async () => {
  const { revisions } = await server.model(
    'a',
    `revisions { revision: id seenAt check { outcome findings(status: [FAIL]) { totalCount } findingCounts {
      applicable passed failed indeterminate failedErrors failedWarnings failedInfos } } }`,
  );
  const basics = rows.filter((row) => row.model === 'a' && row.rules !== 'Named').reverse();
  expect(basics).toMatchObject(
    revisions.map(({ check, ...rest }) => ({
      ...rest,
      outcome: check.outcome,
      ...check.findingCounts,
    })),
  );
  expect(basics.map((row) => row.failedErrors + row.failedWarnings + row.failedInfos)).toEqual(
    revisions.map(({ check }) => check.findings.totalCount),
  );
});

it('opens no revision the second time, nor after a restart', async () => {
  const again = async () => [
    await rowsOf(server, 'history', { rules }),
    await rowsOf(await serveHistory(options), 'history', { rules }),
  ];
  expect(await withOpened(again)).toEqual([[rows, rows], []]);
});

it('pages through the elements of a stored revision, in a budget for one model', async () => {
  const small = await serveHistory({ ...options, cache: false, memoryBytes: 1e6 });
  const page = async (after: string) =>
    (
      await small.data(`{ compare(from: { model: "a", revision: "${idOf(C)}" }, to: { model: "a" }) {
        removed from { elements(first: 2 ${after}) { nodes { name } pageInfo { endCursor } } } } }`)
    ).compare;
  const { removed, from } = await page('');
  const next = await page(`after: "${from.elements.pageInfo.endCursor}"`);
  expect([removed, next.from.elements.nodes]).toEqual([1, [{ name: 'Wall 3' }]]);
  expect(small.app.store.pool.usage.openModels).toBe(1);
});

it('filters by time in OData', async () => {
  const { seenAt } = rows.find(({ number }) => number === 3);
  const numbers = async (test: string) => {
    const $filter = `model eq 'a' and rules eq 'Named' and ${test}`;
    const response = await get(server, 'odata/history', { $filter, $orderby: 'seenAt desc' });
    return (await response.json()).value.map(({ number }) => number);
  };
  const inBerlin = new Date(Date.parse(seenAt) + 3_600_000).toISOString().replace('Z', '+01:00');
  expect(await numbers(`seenAt ge ${seenAt}`)).toEqual([4, 3]);
  expect(await numbers(`seenAt eq ${inBerlin}`)).toEqual([3]);
  expect(await numbers(`seenAt eq ${seenAt.replace('Z', '0000Z')}`)).toEqual([3]);
  expect(await numbers(`seenAt lt ${seenAt.replace('Z', '0001Z')}`)).toEqual([3, 2, 1]);
  expect(await numbers(`date(seenAt) eq ${seenAt.slice(0, 10)}`)).toContain(3);
  expect(await numbers(`year(seenAt) eq ${seenAt.slice(0, 4)}`)).toContain(3);
  for (const $filter of ['seenAt gt 2026-02-30', 'seenAt gt 2026-13-01', "seenAt gt '2026'"])
    expect(await refusalOf(server, 'odata/history', { $filter })).toMatchObject({ status: 400 });
  expect(await (await get(server, 'odata/$metadata')).text()).toContain(
    'Name="seenAt" Type="Edm.DateTimeOffset"',
  );
});
