import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { serveFiles } from '../support/server.js';
import { answerFiles, project, rowsOf, set, single } from './schedule-models.js';

const mm = (length: number) => `IFCLENGTHMEASURE(${length.toFixed(6)})`;
const list = (...values: string[]) => `IFCPROPERTYLISTVALUE('V',$,(${values}),$)`;
const range = (upper: string, lower: string, point = '$') =>
  `IFCPROPERTYBOUNDEDVALUE('V',$,${upper},${lower},$,${point})`;
const table = (key: number) =>
  `IFCPROPERTYTABLEVALUE('V',$,(IFCINTEGER(${key}),IFCINTEGER(9)),(${mm(300)},${mm(900)}),$,$,$,$)`;
const choice = (...words: string[]) =>
  `IFCPROPERTYENUMERATEDVALUE('V',$,(${words.map((word) => `IFCLABEL('${word}')`)}),$)`;

/** The sets of a wall, each with its members, and the cell that they come to. */
const DIFFERENT: [string[][], string][] = [
  [[[single('V', mm(900))]], '0.9 m'],
  [[[range(mm(900), '$')]], 'at most 0.9 m'],
  [[[range('$', mm(900))]], 'at least 0.9 m'],
  [[[range(mm(900), mm(300))]], 'at least 0.3 m; at most 0.9 m'],
  [[[range('$', mm(300), mm(900))]], 'at least 0.3 m; set point 0.9 m'],
  [[[range(mm(900), '$')], [range('$', mm(900))]], 'at most 0.9 m; at least 0.9 m'],
  [[[list(mm(300), mm(900))]], '0.3 m; 0.9 m'],
  [[[list(mm(900), mm(300))]], '0.9 m; 0.3 m'],
  [[[list(mm(900), mm(900))]], '0.9 m; 0.9 m'],
  [[[single('V', mm(900)), single('V', mm(900)), single('V', mm(900))]], '0.9 m; 0.9 m; 0.9 m'],
  [[[list(mm(1), mm(1))], [list(mm(1), mm(1))]], '0.001 m; 0.001 m'],
  [[[table(1)]], '1: 0.3 m; 9: 0.9 m'],
  [[[table(2)]], '2: 0.3 m; 9: 0.9 m'],
  [[[list(mm(1000), "IFCLABEL('x')")]], '1000 mm; x'],
  [[[single('V', mm(1000))], [single('V', 'IFCAREAMEASURE(2.)')]], '1 m; 2 m²'],
  [[[single('V', mm(2000))], [single('V', 'IFCAREAMEASURE(1.)')]], '2 m; 1 m²'],
  [[[choice('a', 'b', 'c')]], 'a; b; c'],
  [[[choice('a; b', 'c')]], '"a; b"; c'],
  [[[choice('a + b', 'c')]], 'a + b; c'],
];

const walls = (all: string[][][]) =>
  project(
    all
      .map((sets, index) => {
        const id = 100 * (index + 1);
        const own = sets.map((members, at) => set(id + 10 * (at + 1), id, `S${at}`, ...members));
        return `#${id}=IFCWALL(@,'W${index}',$,$,$,$,$,$);${own.join('')}`;
      })
      .join('\n'),
  );

const KINDS = project(`#100=IFCDOOR(@,'D',$,$,$,$,$,2100.,900.,$,$,$);
${set(110, 100, 'P', single('Outer', 'IFCBOOLEAN(.T.)'), single('U', 'IFCREAL(0.3)'), single('Rating', "IFCLABEL('90')"), single('Sure', 'IFCLOGICAL(.U.)'))}`);

let server: Awaited<ReturnType<typeof serveFiles>>;
beforeAll(async () => {
  server = await serveFiles({
    ...answerFiles('door-style'),
    'different.ifc': walls(DIFFERENT.map(([sets]) => sets)),
    'near.ifc': walls([
      [[single('V', mm(200))], [single('V', mm(199.99999))]],
      [[range('$', '$', mm(200))]],
    ]),
    'kinds.ifc': KINDS,
    'other.ifc': project(
      `#100=IFCDOOR(@,'E',$,$,$,$,$,$,$,$,$,$);${set(110, 100, 'P', single('Rating', 'IFCINTEGER(90)'))}`,
    ),
  });
});

describe('several values under one name', () => {
  const groupsIn = async (model: string) =>
    (
      await server.data(`{ totals(models: ["${model}"], of: { name: "V" }, groupBy: [PROPERTY],
        groupByProperty: { name: "V" }) { propertyValue count sum unusable } }`)
    ).totals;

  it('are told apart in a cell, and keep their repeats', async () => {
    const rows = await rowsOf(server, 'elements.json?model=different&property=V');
    expect(rows.map(({ V }) => V)).toEqual(DIFFERENT.map(([, cell]) => cell));
  });

  it('are as many groups, of which only a single value is added up', async () => {
    const groups = await groupsIn('different');
    expect(groups.map(({ count }) => count)).toEqual(DIFFERENT.map(() => 1));
    expect(groups.filter(({ unusable }) => unusable === 0)).toEqual([
      { propertyValue: 0.9, count: 1, sum: 0.9, unusable: 0 },
    ]);
  });

  it('stay a number where two sets agree within the tolerance', async () => {
    const rows = await rowsOf(server, 'elements.json?model=near&property=V');
    expect(rows.map(({ V }) => V)).toEqual([0.2, 0.2]);
    expect(await groupsIn('near')).toMatchObject([{ propertyValue: 0.2, count: 2 }]);
  });

  it('are one for each panel of a door, even if they are equal', async () => {
    const [door] = await rowsOf(server, 'elements.json?model=door-style&property=PanelDepth');
    expect(door.PanelDepth).toBe('0.045 m; 0.045 m');
  });
});

describe('a comparison with the wrong kind of value', () => {
  const ask = (where: object) =>
    server.graphql(
      'query($where: ElementFilter) { elements(models: ["kinds"], where: $where) { totalCount } }',
      { where },
    );
  const tableOf = (where: object) =>
    server.request(
      `tables/elements.json?${new URLSearchParams({ model: 'kinds', where: JSON.stringify(where) })}`,
    );
  const OUTER = { property: { name: 'Outer', equals: 'true' } };
  const WARNING =
    'In kinds, the property "Outer" is a boolean, but the filter compares it with text. Write true or false with no quotes.';

  it('is answered, with a warning that says what kind the property has', async () => {
    expect(await ask(OUTER)).toEqual({
      data: { elements: { totalCount: 0 } },
      extensions: { warnings: [WARNING] },
    });
  });

  it.each([
    [
      { property: { name: 'U', equals: '0,3' } },
      '"U" is a number, but the filter compares it with text',
    ],
    [{ property: { name: 'U', in: [0.2, '0.3'] } }, '"U" is a number'],
    [{ property: { name: 'U', contains: '3' } }, '"U" is a number'],
    [{ property: { set: 'P', name: 'Rating', equals: 90 } }, '"Rating" is text'],
    [{ property: { name: 'Rating', gt: 60 } }, 'compares it with a number'],
    [{ property: { name: 'Sure', equals: 'false' } }, '"Sure" is a boolean'],
    [{ not: { or: [{ property: { name: 'Outer', equals: 1 } }] } }, '"Outer" is a boolean'],
    [
      { attribute: { name: 'OverallWidth', equals: '0.9' } },
      'the attribute "OverallWidth" is a number',
    ],
  ])('warns of %j', async (where, words) => {
    expect((await ask(where)).extensions.warnings).toEqual([expect.stringContaining(words)]);
  });

  it.each([
    { name: 'Outer', equals: false },
    { name: 'U', lt: 0 },
    { name: 'Sure', equals: 'UNKNOWN' },
    { name: 'Sure', equals: true },
    { name: 'Absent', exists: true, equals: 1 },
  ])('says nothing of %j', async (property) => {
    const { errors, extensions } = await ask({ property });
    expect({ errors, extensions }).toEqual({});
  });

  it('leaves a table answering, as it has no place for a warning', async () => {
    const response = await tableOf(OUTER);
    expect([response.status, await response.json()]).toEqual([200, []]);
  });

  it('is warned of by query, export and check', async () => {
    const [file, where, output] = [
      join(server.folder, 'kinds.ifc'),
      JSON.stringify(OUTER),
      folderWith(),
    ];
    const query = '{ totals(where: { property: { name: "Outer", equals: "true" } }) { count } }';
    for (const [code, ...args] of [
      [0, 'query', file, '--query', query],
      [0, 'export', file, '--table', 'elements', '--where', where, '--output', output],
      [2, 'check', file, '--rules', 'Body Geometry General', '--where', where],
    ] as [number, ...string[]][]) {
      expect(await runCli(args)).toMatchObject({ code, stderr: expect.stringContaining(WARNING) });
    }
    expect(readFileSync(join(output, 'elements.csv'), 'utf8').trim().split('\n')).toHaveLength(1);
  });
});
