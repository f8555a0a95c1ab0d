// Whatever can be a URL parameter gives the same rows from $filter, or an error: never just no rows.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { allSchemas } from '../../src/ifc/schema/schema.js';
import { TABLES } from '../../src/outputs/tables/tables.js';
import { folderWith } from '../support/files.js';
import { serveFiles } from '../support/server.js';
import { nameTemplate, wallsModel } from '../support/walls.js';
import { BODY, refusalOf, rowsOf, SURFACE, withQuery } from './support.js';

const input = (path: string) =>
  readFileSync(packagePath(`test/compatibility/inputs/${path}`), 'utf8');
const HANDOVER = input('templates/handover.mvdxml');
const LIBRARIES = {
  'handover.mvdxml': HANDOVER,
  'tender.mvdxml': HANDOVER.replaceAll('0b7e9a41', '1b7e9a41')
    .replaceAll('"Handover"', '"Tender"')
    .replace('"Name and Quantities"', '"Part" isPartial="true"')
    .replace(/<ExchangeRequirement [^>]*"Design" \/>/, '')
    .replace('"Energy analysis"', '"Pricing"'),
  'office.mvdxml': input('templates/office.mvdxml'),
  'typo.mvdxml': nameTemplate('Typo', 'Wall 1').replace('"Name">', '"Nmae">'),
};
const MODELS = {
  'garage.ifc': input('models/garage.ifc').replace(
    /ENDSEC;\s*END-ISO/,
    `#900=IFCMATERIAL('Brick',$,$);
#901=IFCRELASSOCIATESMATERIAL('${'9'.padStart(22, '1')}',$,$,$,(#10,#11,#30),#900);
$&`,
  ),
  'shed.ifc': wallsModel(2).replace('IFCWALL', 'IFCWALLSTANDARDCASE').replace('$,$,$);', '$,$);'),
};
const server = await serveFiles(MODELS, { templates: [folderWith(LIBRARIES)] });

const keys = await rowsOf(server, 'causes', { rules: ['Tender', SURFACE, 'Wall Type Name'] });
const some = (column: string) => [...new Set<string>(keys.map((row) => row[column]))].slice(0, 4);
const TEMPLATES = [
  SURFACE,
  'surface 3d geometry',
  `built-in:${BODY}`,
  'Wall Type Name',
  'Part',
  'Typo',
];
const VALUES: Record<string, string[]> = {
  model: ['garage', 'shed'],
  ifcType: ['IfcWall', 'IfcWallType', 'ifcproject', 'IfcBuildingStorey', 'IfcDoor'],
  template: TEMPLATES,
  view: ['Handover', 'tender'],
  rules: ['Handover', 'Tender', ...TEMPLATES],
  exchange: ['Design', 'Energy analysis', 'pricing', '0b7e9a41-6c2d-4f38-8e15-a3d5c7f90012'],
  status: ['PASS', 'FAIL', 'fail', 'NOT_APPLICABLE', 'INDETERMINATE'],
  reason: ['MISSING', 'INVALID'],
  severity: ['ERROR', 'warning', 'INFO'],
  requirementKey: some('requirementKey'),
  causeKey: some('causeKey'),
};
const valuesOf = (table: string, name: string) =>
  table === 'concepts' && name === 'status' ? ['MET', 'UNMET', 'undecided'] : VALUES[name];

/** The column holds exact entities, so a filter has to name the subtypes that the parameter implies. */
const withSubtypes = (name: string) => [
  name,
  ...allSchemas().flatMap(({ entities }) =>
    entities.filter((each) => each.name !== name && each.lineage.has(name)).map((e) => e.name),
  ),
];
const SPELLINGS = [
  (column, texts) => `${column} in (${texts})`,
  (column, texts) => `(${texts.map((text) => `${column} eq ${text}`).join(' or ')})`,
  (column, texts) => `not (${texts.map((text) => `${text} ne ${column}`).join(' and ')})`,
];

async function answerTo(path: string, query) {
  const response = await server.request(withQuery(`odata/${path}`, query));
  const body = await response.json();
  expect(response.status, JSON.stringify(body)).toBeLessThan(500);
  return { code: body.error?.code, rows: body.value, count: body };
}
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

describe.each(TABLES)('$name', ({ name: table, columns, parameters }) => {
  const shared = columns
    .map(({ name }) => name)
    .filter((name) => parameters.includes(name as never));
  const always = table === 'summary' ? { groupBy: 'MODEL,IFC_TYPE' } : {};
  const choices = fc
    .subarray(shared, { minLength: 1, maxLength: Math.min(4, shared.length) })
    .chain((names) =>
      fc.tuple(
        ...names.map((name) =>
          fc.record({
            name: fc.constant(name),
            values: fc.subarray(valuesOf(table, name), {
              minLength: 1,
              maxLength: name === 'exchange' ? 1 : 2,
            }),
            spelling: fc.constantFrom(...SPELLINGS),
            staysInUrl: fc.constantFrom(false, false, false, true),
          }),
        ),
      ),
    );

  it('gives for a filter the rows and the count of the parameters', async () => {
    let withRows = 0;
    const property = fc.asyncProperty(choices, async (chosen) => {
      const queryOf = (list) => ({
        ...always,
        ...Object.fromEntries(list.map((c) => [c.name, c.values])),
      });
      const tests = chosen
        .filter(({ staysInUrl }) => !staysInUrl)
        .map(({ name, values, spelling }) => {
          const texts = name === 'ifcType' ? values.flatMap(withSubtypes) : values;
          return spelling(
            name,
            texts.map((text) => `'${text}'`),
          );
        });
      const filtered = {
        ...queryOf(chosen.filter(({ staysInUrl }) => staysInUrl)),
        $filter: tests.join(' and ') || 'true',
      };
      const [byUrl, byFilter, count] = await Promise.all([
        answerTo(table, queryOf(chosen)),
        answerTo(table, filtered),
        answerTo(`${table}/$count`, filtered),
      ]);
      expect(count.code ?? count.count).toBe(byFilter.code ?? byFilter.rows.length);
      const hasExchange = chosen.some(({ name, staysInUrl }) => name === 'exchange' && !staysInUrl);
      if (byUrl.code) {
        // A filter needs no exchange, and passes over the rule sets that lack the one that it names.
        const isLenient = byUrl.code === 'EXCHANGE_REQUIRED' || (hasExchange && !byFilter.code);
        if (!isLenient) expect(byFilter.rows, byUrl.code).not.toEqual([]);
        return;
      }
      // The parameter lets a named rule set with no exchanges by, whose rows say null.
      const expected = byUrl.rows.filter(({ exchange }) => !hasExchange || exchange !== null);
      if (expected.length === 0 && byFilter.code) return;
      expect(byFilter.code).toBeUndefined();
      expect(sorted(byFilter.rows)).toEqual(sorted(expected));
      withRows += Number(expected.length > 0);
    });
    const numRuns = Number(process.env.TEST_RUNS ?? 5 * shared.length);
    await fc.assert(property, { numRuns });
    expect(withRows).toBeGreaterThan(numRuns / 10);
  });

  it.each(shared)('refuses a name that %s cannot hold', async (name) => {
    expect(
      await refusalOf(server, `odata/${table}/$count`, {
        ...always,
        $filter: `${name} eq 'Nonesuch'`,
      }),
    ).toMatchObject({ status: 400, message: expect.stringContaining('"Nonesuch"') });
  });
});

const count = async (table: string, $filter: string, rest = {}) =>
  (await answerTo(`${table}/$count`, { $filter, ...rest })).count;

it.each([
  ['conformance', "reason eq null or reason eq ''", 'reason eq null'],
  ['elements', "model eq 'garage' or model eq 'gone'", "model eq 'garage'"],
  ['elements', "not (model eq 'gone')", 'true'],
  ['conformance', `template in ('${BODY}','Gone')`, `template eq '${BODY}'`],
  ['concepts', "exchange eq null or exchange eq ''", "view eq 'Handover'"],
  ['concepts', "exchange ne 'Design'", 'true'],
  ['concepts', "startswith(exchange,'Energy')", "exchange eq 'Energy analysis'"],
])('answers %s where %s', async (table, $filter, same) => {
  expect(await count(table, same)).toBeGreaterThan(0);
  expect(await count(table, $filter)).toBe(await count(table, same));
});

it.each([
  ['concepts', "exchange in ('Design','Pricing')"],
  ['findings', "exchange in ('Design','Energy analysis')"],
])('adds up the exchanges of %s where %s', async (table, $filter) => {
  const [one, other] = await Promise.all(
    $filter.match(/'.*?'/g)!.map((name) => count(table, `exchange eq ${name}`)),
  );
  expect(Math.min(one, other)).toBeGreaterThan(0);
  expect(await count(table, $filter)).toBe(one + other);
});

it('answers with no rows where a model that is there has none', async () => {
  expect(await count('elements', "model in ('shed','gone') and ifcType eq 'IfcDoor'")).toBe(0);
});

it.each([
  ['concepts', "exchange in ('Design','Energy analysis')", 400, 'one exchange at a time'],
  ['concepts', "view eq 'Tender' and exchange eq 'Design'", 422, 'leaves nothing to check'],
  ['conformance', "contains(template,'Surfce')", 422, 'leaves nothing to check'],
  [
    'conformance',
    `template in ('${BODY}','Gone') and expressId lt 0`,
    400,
    'Unknown template "Gone"',
  ],
  ['conformance', "template eq 'Typo' and status eq 'FAIL'", 422, 'Nmae'],
  ['violations', "template eq 'Typo'", 422, 'Nmae'],
  ['findings', "rules eq 'Typo' and status eq 'FAIL'", 422, 'Nmae'],
  ['causes', "rules eq 'Typo'", 422, 'Nmae'],
  ['summary', "ifcType eq 'IfcWall'", 400, 'add IFC_TYPE to the parameter "groupBy"'],
  ['summary', 'storeyElevation gt 0', 400, 'add STOREY to the parameter "groupBy"'],
  ['elements', "ifcType eq 'IfcElement'", 400, 'The column holds exact entities'],
])('refuses the count and the page of %s where %s', async (table, $filter, status, message) => {
  for (const path of [table, `${table}/$count`]) {
    expect(await refusalOf(server, `odata/${path}`, { $filter })).toMatchObject({
      status,
      message: expect.stringContaining(message),
    });
  }
});

it('blames a file that does not load for a name that is unknown', async () => {
  const unread = await serveFiles(MODELS, {
    templates: [folderWith({ 'mine.mvdxml': '<mvdXML' })],
  });
  for (const [table, column] of [
    ['concepts', 'view'],
    ['findings', 'rules'],
    ['conformance', 'template'],
  ]) {
    expect(
      await refusalOf(unread, `odata/${table}`, { $filter: `${column} eq 'Mine'` }),
    ).toMatchObject({
      status: 422,
      message: expect.stringContaining('The file "mine" is not loaded'),
    });
  }
});
