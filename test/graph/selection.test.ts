import { getNamedType, isEnumType, isInputObjectType, isListType, getNullableType } from 'graphql';
import { beforeAll, describe, expect, it } from 'vitest';
import { graphQLSchema } from '../../src/schema/index.js';
import { parseFilter } from '../../src/selection/parse-filter.js';
import { FEET, MILLIMETRES, records, wallWith } from '../ifc/elements/fixtures.js';
import { stepFile } from '../support/models.js';
import { serveFiles, startServer, type TestServer } from '../support/server.js';

describe('several models', () => {
  let server: TestServer;
  beforeAll(async () => {
    const metric = `${MILLIMETRES}
      ${wallWith(1, { Area: 'IFCAREAMEASURE(2.E6)', Mark: "IFCLABEL('A')" })}
      ${wallWith(2, { Area: 'IFCAREAMEASURE(12.E6)' })}
      #3=IfcWall Name:'Wall 3'`;
    const imperial = `${FEET}${wallWith(4, { Area: 'IFCAREAMEASURE(100.)' })}`;
    server = await serveFiles({
      'metric.ifc': stepFile(records(metric)),
      'imperial.ifc': stepFile(records(imperial, 'IFC2X3'), 'IFC2X3'),
    });
  });

  it('add up in SI', async () => {
    expect(
      await server.data(`{
        all: totals(of: { set: "Data", name: "Area" }) { model count withoutValue sum unit }
        each: totals(of: { name: "Area" }, groupBy: [MODEL]) { model max }
      }`),
    ).toEqual({
      all: [{ model: null, count: 4, withoutValue: 1, sum: 23.290304, unit: 'm²' }],
      each: [
        { model: 'imperial', max: 9.290304 },
        { model: 'metric', max: 12 },
      ],
    });
  });

  it('are filtered and ordered as one list, in which each element knows its model', async () => {
    const { elements } = await server.data(`{
      elements(
        where: { property: { name: "Area", gt: 1.5 } }
        orderBy: { by: PROPERTY, property: { name: "Area" }, direction: DESC }
      ) { nodes { name model { id } } }
    }`);
    expect(elements.nodes.map(({ name, model }) => `${model.id} ${name}`)).toEqual([
      'metric Wall 2',
      'imperial Wall 4',
      'metric Wall 1',
    ]);
  });

  it.each([
    [
      'totals(of: { name: "area" }) { sum }',
      'No model has a property "area". Did you mean "Area"?',
    ],
    [
      'totals(of: { set: "Date", name: "Area" }) { sum }',
      'No model has a property set "Date". Did you mean "Data"?',
    ],
    [
      'totals(groupBy: PROPERTY, groupByProperty: { set: "Data", name: "Marks" }) { count }',
      'No model has a property "Marks" in "Data". Did you mean "Mark"?',
    ],
    [
      'elements(where: { not: { property: { name: "Height", gt: 1 } } }) { totalCount }',
      'No model has a property "Height".',
    ],
    [
      'elements(orderBy: { by: PROPERTY, property: { name: "Height" } }) { totalCount }',
      'No model has a property "Height".',
    ],
    [
      'conformanceSummary(template: "Surface Geometry", where: { property: { name: "Height" } }) { passed }',
      'No model has a property "Height".',
    ],
  ])('refuse a property that none of them has: %s', async (field, message) => {
    expect(await server.error(`{ ${field} }`)).toMatchObject({ code: 'UNKNOWN_PROPERTY', message });
  });

  it('answer for a property that only another has, and when asked whether one exists', async () => {
    expect(
      await server.data(`{
        totals(models: ["imperial"], of: { name: "Mark" }) { withoutValue sum }
        elements(where: { property: { name: "Height", exists: false } }) { totalCount }
      }`),
    ).toEqual({ totals: [{ withoutValue: 1, sum: null }], elements: { totalCount: 4 } });
  });

  it.each([
    ['totals(groupBy: PROPERTY) { count }', 'INVALID_GROUPING'],
    ['totals(groupByProperty: { name: "Area" }) { count }', 'INVALID_GROUPING'],
    ['totals(where: { name: { matches: "(" } }) { count }', 'INVALID_FILTER'],
    ['totals(where: { ifcTypes: "IfcWal" }) { count }', 'UNKNOWN_ENTITY'],
    ['totals(models: "metrik") { count }', 'UNKNOWN_MODEL'],
    ['elements(orderBy: { by: CONFORMANCE }) { totalCount }', 'INVALID_ORDER'],
    [
      'conformanceSummary(template: "Surface 3D", where: { expressIds: [] }) { passed }',
      'UNKNOWN_TEMPLATE',
    ],
  ])('refuse %s', async (field, code) => {
    expect(await server.error(`{ ${field} }`)).toMatchObject({ code });
  });
});

it('keeps two models with the same content apart', async () => {
  const file = stepFile(records('#1=IfcWall'));
  const server = await serveFiles({ 'a.ifc': file, 'b.ifc': file });
  for (const model of ['a', 'b']) {
    expect(await server.data(`{ totals(models: "${model}", groupBy: MODEL) { model } }`)).toEqual({
      totals: [{ model }],
    });
  }
});

describe('the sample', () => {
  let server: TestServer;
  beforeAll(async () => void (server = await startServer()));

  it.each([false, true])(
    'has summary rows that agree with its lists, with followMappedItems %s',
    async (follow) => {
      const check = `template: "Body Geometry General", followMappedItems: ${follow}`;
      const { conformanceSummary } = await server.data(
        `{ conformanceSummary(${check}, groupBy: [STOREY, IFC_TYPE]) { storey ifcType passed invalid } }`,
      );
      expect(conformanceSummary.length).toBeGreaterThan(10);
      for (const { storey, ifcType, passed, invalid } of conformanceSummary) {
        const count = (verdict: string) =>
          `elements(where: { storey: $storey, exactIfcTypes: "${ifcType}", conformance: { ${check}, ${verdict} } }) { totalCount }`;
        expect(
          await server.data(
            `query ($storey: TextFilter) { passed: ${count('status: PASS')} invalid: ${count('reason: INVALID')} }`,
            { storey: storey === null ? { exists: false } : { equals: storey } },
          ),
        ).toEqual({ passed: { totalCount: passed }, invalid: { totalCount: invalid } });
      }
    },
  );

  it('judges mapped items by what they map to only when asked', async () => {
    const summary = (follow: boolean) =>
      `conformanceSummary(template: "Body SweptSolid Geometry", followMappedItems: ${follow}, where: { representation: { itemTypes: "IfcMappedItem" } }) { passed }`;
    const { plain, followed } = await server.data(
      `{ plain: ${summary(false)} followed: ${summary(true)} }`,
    );
    expect(plain[0].passed).toBe(0);
    expect(followed[0].passed).toBeGreaterThan(0);
  });

  it('answers a repeated summary without a worker', async () => {
    const query =
      '{ conformanceSummary(template: "Surface 3D Geometry", groupBy: STOREY) { storey failed } }';
    const first = await server.data(query);
    server.calls.length = 0;
    expect(await server.data(query)).toEqual(first);
    expect(server.calls).toEqual([]);
  });
});

it('takes as JSON every field that the GraphQL filter has', () => {
  const SCALARS = { String: 'a', ID: 'a', Boolean: true, Float: 1.5, StepId: 1, JSON: 1 };
  const example = (type, depth: number) => {
    const named = getNamedType(type);
    if (isListType(getNullableType(type))) {
      return isEnumType(named)
        ? named.getValues().map(({ name }) => name)
        : [example(named, depth)];
    }
    if (isEnumType(named)) return named.getValues()[0].name;
    if (!isInputObjectType(named)) return SCALARS[named.name];
    if (named.name === 'ElementFilter' && depth > 0) return {};
    return Object.fromEntries(
      Object.values(named.getFields()).map((field) => [field.name, example(field.type, depth + 1)]),
    );
  };
  const filter = example(graphQLSchema().getType('ElementFilter'), 0);
  expect(parseFilter(filter)).toEqual(filter);
});
