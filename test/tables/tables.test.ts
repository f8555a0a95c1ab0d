import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { TABLES } from '../../src/outputs/tables/tables.js';
import { sampleText } from '../support/files.js';
import { serveFiles } from '../support/server.js';
import { cutShort, wallsModel } from '../support/walls.js';
import { BODY, get, refusalOf, rowsOf, SURFACE } from './support.js';

const server = await serveFiles(
  { 'building.ifc': sampleText(), 'walls.ifc': wallsModel(3).replace('$,$,$);', '$,$);') },
  { templates: [packagePath('examples/handover.mvdxml')] },
);
const IDENTITY = 'model { id } expressId globalId name ifcType storey { name }';
const flat = ({ model, expressId, globalId, name, ifcType, storey }) => ({
  ...{ model: model.id, expressId, globalId, name, ifcType },
  storey: storey?.name ?? null,
});
const nodesWith = async (fields: string, where = '{}') =>
  (
    await server.data(
      `{ elements(first: 1000, where: ${where}) { nodes { ${IDENTITY} ${fields} } } }`,
    )
  ).elements.nodes;

describe.each(TABLES)('$name', ({ name, columns, key }) => {
  it('has the columns, types and key that it declares', async () => {
    const rows = await rowsOf(server, name);
    expect(rows.length).toBeGreaterThan(0);
    expect(Object.keys(rows[0])).toEqual(columns.map((column) => column.name));
    const typeOf = {
      text: 'string',
      integer: 'number',
      number: 'number',
      boolean: 'boolean',
      dateTime: 'string',
    };
    for (const { name: column, type, nullable } of columns) {
      const misfits = rows.filter(({ [column]: cell }) =>
        cell === null ? !nullable : typeof cell !== typeOf[type],
      );
      expect(misfits, column).toEqual([]);
    }
    const keys = rows.map((row) => JSON.stringify(key.map((column) => row[column])));
    expect(new Set(keys).size).toBe(rows.length);
  });

  it('is in the manual, column by column', () => {
    const [start, ...sections] = readFileSync(packagePath('docs/tables.md'), 'utf8').split(/^## /m);
    const own = sections.find((section) => section.startsWith(`${name}\n`))!;
    const shared = /_element columns_ are ([^.]*)/.exec(start)![1];
    const text = /^Columns: ([^.]*)/m.exec(own)![1].replace('the element columns', shared);
    const listed = [...text.matchAll(/`(\w+)`/g)].map(([, column]) => column);
    expect(listed).toEqual(columns.map((column) => column.name));
  });
});

describe('the tables agree with GraphQL', () => {
  it('on models and diagnostics', async () => {
    const { models } =
      await server.data(`{ models { model: id fileName fileSize revision schema error
      header { authoringTool exporter viewDefinition timeStamp }
      elements { totalCount } diagnostics { code message expressId line count } } }`);
    expect(await rowsOf(server, 'models')).toMatchObject(
      models.map(({ header, elements, model, fileName, fileSize, revision, schema, error }) => ({
        ...{ model, fileName, fileSize, revision, schema, error, ...header },
        elementCount: elements.totalCount,
      })),
    );
    expect(await rowsOf(server, 'diagnostics')).toMatchObject(
      models.flatMap(({ model, diagnostics }) => diagnostics.map((each) => ({ model, ...each }))),
    );
  });

  it('on elements', async () => {
    const nodes = await nodesWith('description tag predefinedType container { name }');
    const rows = await rowsOf(server, 'elements');
    expect(rows).toMatchObject(
      nodes.map((node) => ({ ...node, ...flat(node), container: node.container?.name ?? null })),
    );
    expect(rows.find(({ name }) => name === 'South wall 1.S2')).toMatchObject({
      storeyElevation: 3.4,
      typeName: 'Cavity wall 300',
      material: 'Brick + Concrete + Mineral wool',
      classification: 'Riverside cost plan: E.10',
    });
  });

  it('on properties', async () => {
    const nodes = await nodesWith(
      'properties { set name kind value valueType unit siValue siUnit fromType }',
    );
    const expected = nodes.flatMap(({ expressId, globalId, properties }) =>
      properties.map(({ value, siValue, ...rest }) => ({
        ...{ expressId, globalId, ...rest },
        value: rest.kind === 'BOUNDED' ? JSON.stringify(value) : String(value),
        numberValue: typeof value === 'number' ? value : null,
        siValue: typeof siValue === 'number' ? siValue : null,
      })),
    );
    expect(await rowsOf(server, 'properties')).toMatchObject(expected);
    expect(
      await rowsOf(server, 'properties', { property: 'Pset_WallCommon.FireRating' }),
    ).toMatchObject(
      expected.filter(({ set, name }) => set === 'Pset_WallCommon' && name === 'FireRating'),
    );
  });

  it.each([
    [SURFACE, 'DOCUMENTED', 'false'],
    [BODY, 'PUBLISHED', 'false'],
    [BODY, 'DOCUMENTED', 'true'],
  ])('on %s, %s, following mapped items: %s', async (template, reading, followMappedItems) => {
    const nodes = await nodesWith(`c: conformsTo(template: "${template}", reading: ${reading},
      followMappedItems: ${followMappedItems}) { status reason aspects { name } representations { identifier type }
      violations { code message path expected found recordId: expressId line } }`);
    const query = { template: template.toLowerCase(), reading, followMappedItems };
    expect(await rowsOf(server, 'conformance', query)).toMatchObject(
      nodes.map(({ c, ...node }) => ({
        ...{ ...flat(node), template, status: c.status, reason: c.reason },
        ...(c.status === 'FAIL' && { message: c.violations[0].message }),
        violationCount: c.violations.length,
        aspects: c.aspects.map(({ name }) => name).join('; ') || null,
        representations:
          c.representations.map((r) => `${r.identifier}/${r.type}`).join('; ') || null,
      })),
    );
    expect(await rowsOf(server, 'violations', query)).toMatchObject(
      nodes.flatMap(({ c, ...node }) => c.violations.map((each) => ({ ...flat(node), ...each }))),
    );
  });

  it.each([
    [{}, 'groupBy: [MODEL]'],
    [{ groupBy: 'none' }, ''],
    [{ groupBy: 'STOREY,IFC_TYPE' }, 'groupBy: [STOREY, IFC_TYPE]'],
    [
      { groupBy: 'PROPERTY', property: 'Pset_WallCommon.FireRating' },
      'groupBy: [PROPERTY], groupByProperty: { set: "Pset_WallCommon", name: "FireRating" }',
    ],
  ])('on the summary with %j', async (query, args) => {
    const { rows } = await server.data(`{ rows: conformanceSummary(template: "${SURFACE}" ${args}) {
      model storey ifcType propertyValue passed failed missing invalid notApplicable indeterminate passRate } }`);
    expect(await rowsOf(server, 'summary', { template: SURFACE, ...query })).toMatchObject(rows);
  });

  it('on concepts', async () => {
    const { conceptResults } = await server.data(`{ conceptResults(view: "Handover",
      exchange: "Energy analysis", status: [UNMET], first: 1000) {
      nodes { element { ${IDENTITY} } concept { name } holds status severity message } } }`);
    const query = { exchange: 'energy analysis', status: 'UNMET' };
    expect(conceptResults.nodes.length).toBeGreaterThan(0);
    expect(await rowsOf(server, 'concepts', query)).toMatchObject(
      conceptResults.nodes.map(({ element, concept, ...rest }) => ({
        ...{ ...flat(element), ...rest, concept: concept.name },
        ...{ view: 'Handover', exchange: 'Energy analysis' },
      })),
    );
  });

  it.each(['conformance', 'elements'])(
    'on which rows of %s the parameters choose',
    async (table) => {
      const nodes = await nodesWith(
        '',
        `{ ifcTypes: ["IfcWall", "IfcSlab"], storey: { equals: "Level 1" },
         conformance: { template: "${SURFACE}", reason: INVALID } }`,
      );
      const rows = await rowsOf(server, table, {
        ...{ model: 'building', ifcType: ['IfcWall', 'IfcSlab'], template: SURFACE },
        ...{ status: 'fail,pass', reason: 'INVALID', where: '{"storey":{"equals":"Level 1"}}' },
      });
      expect(nodes.length).toBeGreaterThan(1);
      expect(rows).toMatchObject(nodes.map(flat));
    },
  );
});

it('gives a template once, however often it is named', async () => {
  const template = [SURFACE, BODY, `built-in:${SURFACE}`];
  const rows = await rowsOf(server, 'summary', { template, model: 'walls' });
  expect(rows.map((row) => row.template)).toEqual([SURFACE, BODY]);
});

it('lists the tables', async () => {
  const { tables } = await (await get(server, 'tables/')).json();
  expect(tables.map(({ name }) => name).join(' ')).toBe(
    'models elements properties conformance violations summary concepts diagnostics findings causes requirements materials georeferencing history changes',
  );
  expect((await fetch(tables[0].urls.csv)).status).toBe(200);
});

it.each([
  ['conformence.csv', {}, 'Unknown table "conformence". Did you mean "conformance"?'],
  ['models.cvs', {}, 'Unknown file "models.cvs". Did you mean "models.csv"'],
  ['conformance.csv', { templat: 'x' }, 'Unknown parameter "templat". Did you mean "template"?'],
  ['conformance.csv', { constructor: 'x' }, 'Unknown parameter "constructor".'],
  ['conformance.csv', { template: 'Surface 3D' }, 'Did you mean "Surface 3D Geometry"'],
  ['conformance.csv', { model: 'wall' }, 'Unknown model "wall". Did you mean "walls"?'],
  ['conformance.csv', { ifcType: 'IfcWal' }, 'Did you mean "IfcWall"'],
  ['conformance.csv', { status: 'MET' }, '"status" must be PASS, FAIL, NOT_APPLICABLE or INDE'],
  ['conformance.csv', { reading: ['PUBLISHED', 'PUBLISHED'] }, '"reading" only once'],
  ['conformance.csv', { where: '{' }, 'The parameter "where" is not JSON.'],
  ['conformance.csv', { where: '{"nmae":{}}' }, 'where has no field "nmae".'],
  ['conformance.csv', { groupBy: 'STOREY' }, '"groupBy" does not apply to conformance.csv.'],
  ['models.json', { dialect: 'european' }, '"dialect" does not apply to models.json.'],
  ['elements.csv', { template: SURFACE }, 'give "template" with "status" or "reason"'],
  ['elements.csv', { status: 'FAIL' }, 'give "template" with "status" or "reason"'],
  ['properties.csv', { property: 'Nothing' }, 'No model has a property "Nothing".'],
  ['summary.csv', { property: 'FireRating' }, 'put PROPERTY in "groupBy"'],
  ['summary.csv', { groupBy: 'NONE,STOREY' }, 'NONE must stand alone'],
  ['concepts.csv', { view: 'Handovre' }, 'Did you mean "Handover"?'],
  ['concepts.csv', { status: 'FAIL' }, '"status" must be MET, UNMET or UNDECIDED'],
])('refuses %s with %j', async (file, query, message) => {
  expect(await refusalOf(server, `tables/${file}`, query)).toMatchObject({
    status: 400,
    message: expect.stringContaining(message),
  });
});

describe('a model that cannot be read', async () => {
  const mixed = await serveFiles(
    { 'a.ifc': sampleText(), 'z.ifc': cutShort(wallsModel(2)) },
    { logLevel: 'silent', templates: [packagePath('examples/handover.mvdxml')] },
  );

  it.each(['elements', 'properties', 'conformance', 'violations', 'summary', 'concepts'])(
    'is an error in %s, unless it is left out on purpose',
    async (table) => {
      const narrow = { ifcType: 'IfcColumn,IfcSpace' };
      for (const path of [`tables/${table}.csv`, `odata/${table}`]) {
        expect(await refusalOf(mixed, path, narrow)).toMatchObject({
          status: 422,
          message: expect.stringMatching(/^Model "z" cannot be read: .* add skipUnreadable=true/),
        });
      }
      const rows = await rowsOf(mixed, table, { ...narrow, skipUnreadable: 'true' });
      expect(rows.length).toBeGreaterThan(0);
      expect(rows).toEqual(await rowsOf(mixed, table, { ...narrow, model: 'a' }));
    },
  );

  it.each([{}, { skipUnreadable: 'true' }])('is listed, with %j', async (query) => {
    const [, z] = await rowsOf(mixed, 'models', query);
    expect(z).toMatchObject({ model: 'z', elementCount: null, error: expect.any(String) });
    expect((await rowsOf(mixed, 'diagnostics', query)).at(-1)).toMatchObject({
      model: 'z',
      message: z.error,
    });
  });
});
