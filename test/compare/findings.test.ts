import { expect, it } from 'vitest';
import { serveFiles } from '../support/server.js';
import { building, compareQuery, guid, HAS_VALUE, idsFor, simple } from './support.js';
import { bad, good } from './weeks.js';

async function check(
  before: string,
  after: string,
  fields: string,
  ids = idsFor('IFCWALL', HAS_VALUE),
) {
  const server = await serveFiles({ 'old.ifc': before, 'new.ifc': after });
  const query = compareQuery(`check(draft: ${JSON.stringify(ids)}) { ${fields} }`);
  return (await server.data(query)).compare.check;
}

const COUNTS = 'newlyFailing stillFailing undecided fixed gone outcome';
const NONE = { newlyFailing: 0, stillFailing: 0, undecided: 0, fixed: 0, gone: 0 };

it('tells what started failing, still fails, is fixed, is gone and cannot be decided', async () => {
  const before = building([
    good(1, 1),
    bad(2, 2),
    bad(3, 3),
    bad(4, 4),
    bad(5, 5),
    bad(6, 6),
    good(7, 7),
  ]);
  const after = building([
    bad(1, 1),
    bad('b', 2),
    good(3, 3),
    bad(5, 5),
    bad(6, 6),
    good(7, 7),
    bad(8, 8),
  ])
    .replace(`IFCWALL(${guid(5)}`, `IFCCOLUMN(${guid(5)}`)
    // The sixth wall's property set is not in the file.
    .replace('(#180),#189', '(#180),#9999');
  const side = '{ status element { globalId } cause { reason } }';
  const result = await check(
    before,
    after,
    `${COUNTS} findings { totalCount nodes { kind before ${side} after ${side} } }`,
  );
  expect(result).toMatchObject({
    newlyFailing: 2,
    stillFailing: 1,
    undecided: 1,
    fixed: 1,
    gone: 2,
    outcome: 'FAIL',
  });
  const shown = (finding) =>
    finding
      ? `${finding.element.globalId.at(-1)} ${finding.status} ${finding.cause?.reason ?? ''}`.trim()
      : '-';
  expect(
    result.findings.nodes.map(
      (each) => `${each.kind}: ${shown(each.before)}, ${shown(each.after)}`,
    ),
  ).toEqual([
    'NEWLY_FAILING: 1 PASS, 1 FAIL MISSING',
    'STILL_FAILING: 2 FAIL MISSING, b FAIL MISSING',
    'FIXED: 3 FAIL MISSING, 3 PASS',
    'GONE: 5 FAIL MISSING, -',
    'UNDECIDED: 6 FAIL MISSING, 6 INDETERMINATE',
    'NEWLY_FAILING: -, 8 FAIL MISSING',
    'GONE: 4 FAIL MISSING, -',
  ]);
});

it('passes while only old failures remain', async () => {
  const walls = [bad(1, 1), bad(2, 2)];
  expect(await check(building(walls), building(walls.toReversed()), COUNTS)).toEqual({
    ...NONE,
    stillFailing: 2,
    outcome: 'PASS',
  });
});

it('counts a requirement on the model as a whole', async () => {
  expect(await check(building([bad(1, 1)]), building([]), COUNTS)).toEqual({
    ...NONE,
    newlyFailing: 1,
    gone: 1,
    outcome: 'FAIL',
  });
});

it('does not pass where nothing is checked any more', async () => {
  const server = await serveFiles({ 'old.ifc': building([bad(1, 1)]), 'new.ifc': building([]) });
  const query = compareQuery('check(rules: "Body Geometry General") { outcome warnings }');
  const { outcome, warnings } = (await server.data(query)).compare.check;
  expect([outcome, warnings.join()]).toEqual([
    'NOTHING_CHECKED',
    expect.stringContaining('Nothing'),
  ]);
});

it.each([
  [
    'IFCWALLTYPE',
    (id: number, name: string, text: string) =>
      `IFCWALLTYPE(${guid(id)},$,'${name}',${text},$,$,$,$,$,.NOTDEFINED.)`,
  ],
  ['IFCMATERIAL', (_: number, name: string, text: string) => `IFCMATERIAL('${name}',${text},$)`],
])('follows an %s through new numbers and ids', async (entity, record) => {
  const file = (first: number, ...texts: string[]) =>
    building([], {
      more: texts
        .map((text, at) => `#${first - at}=${record(first - at, `N${at}`, text)};`)
        .join(''),
    });
  const ids = idsFor(entity, `<attribute><name>${simple('Description')}</name></attribute>`);
  expect(await check(file(50, '$', '$', "'a'"), file(90, '$', "'a'", '$'), COUNTS, ids)).toEqual({
    ...NONE,
    stillFailing: 1,
    fixed: 1,
    newlyFailing: 1,
    outcome: 'FAIL',
  });
});

it('pages through findings whose records have several', async () => {
  const server = await serveFiles({
    'old.ifc': building([]),
    'new.ifc': building([1, 2, 3].map((id) => ({ id, name: null, height: null }))),
  });
  const page = async (args: string) => {
    const fields =
      'totalCount nodes { requirement { key } after { expressId } } pageInfo { hasNextPage endCursor }';
    return (await server.data(compareQuery(`check { findings(${args}) { ${fields} } }`))).compare
      .check.findings;
  };
  const whole = await page('first: 100');
  const nodes = [];
  for (let after = null, more = true; more;) {
    const next = await page(`first: 2, after: ${JSON.stringify(after)}`);
    nodes.push(...next.nodes);
    ({ endCursor: after, hasNextPage: more } = next.pageInfo);
  }
  expect(whole.totalCount).toBeGreaterThan(8);
  expect([nodes, nodes.length]).toEqual([whole.nodes, whole.totalCount]);
});
