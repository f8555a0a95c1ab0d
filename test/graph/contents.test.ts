import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { stepFile } from '../support/models.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { serveFiles, startServer, type TestServer } from '../support/server.js';

describe('the sample', () => {
  let server: TestServer;
  beforeAll(async () => void (server = await startServer()));

  it('describes a wall without a fragment', async () => {
    const { elements } = await server.data(`{
      elements(where: { name: { equals: "South wall 0.S1" } }) { nodes {
        description tag objectType predefinedType
        type { ifcType name } container { name elevation whole { ifcType } }
        openings { host { name } } fillings { ifcType fills { ifcType } }
        materials { name role thickness } classifications { system code name } layers { name }
        properties(name: "IsExternal") { set kind value valueType fromType }
        quantities(name: "Width") { value unit siValue siUnit }
        none: quantities(set: "Pset_WallCommon") { name }
        representations { identifier context { identifier targetView } }
      } }
    }`);
    expect(elements.nodes).toMatchInlineSnapshot(`
      [
        {
          "classifications": [
            {
              "code": "E.10",
              "name": "External walls",
              "system": "Riverside cost plan",
            },
          ],
          "container": {
            "elevation": 0,
            "name": "Ground floor",
            "whole": {
              "ifcType": "IfcBuilding",
            },
          },
          "description": null,
          "fillings": [
            {
              "fills": {
                "ifcType": "IfcOpeningElement",
              },
              "ifcType": "IfcWindow",
            },
            {
              "fills": {
                "ifcType": "IfcOpeningElement",
              },
              "ifcType": "IfcWindow",
            },
          ],
          "layers": [
            {
              "name": "Walls",
            },
          ],
          "materials": [
            {
              "name": "Brick",
              "role": "LAYER",
              "thickness": 0.1,
            },
            {
              "name": "Mineral wool",
              "role": "LAYER",
              "thickness": 0.08,
            },
            {
              "name": "Concrete",
              "role": "LAYER",
              "thickness": 0.12,
            },
          ],
          "none": [],
          "objectType": null,
          "openings": [
            {
              "host": {
                "name": "South wall 0.S1",
              },
            },
            {
              "host": {
                "name": "South wall 0.S1",
              },
            },
          ],
          "predefinedType": "SOLIDWALL",
          "properties": [
            {
              "fromType": true,
              "kind": "SINGLE",
              "set": "Pset_WallCommon",
              "value": true,
              "valueType": "IfcBoolean",
            },
          ],
          "quantities": [
            {
              "siUnit": "m",
              "siValue": 0.3,
              "unit": "mm",
              "value": 300,
            },
          ],
          "representations": [
            {
              "context": {
                "identifier": "Axis",
                "targetView": "GRAPH_VIEW",
              },
              "identifier": "Axis",
            },
            {
              "context": {
                "identifier": "Body",
                "targetView": "MODEL_VIEW",
              },
              "identifier": "Body",
            },
            {
              "context": {
                "identifier": "Surface",
                "targetView": "MODEL_VIEW",
              },
              "identifier": "Surface",
            },
          ],
          "tag": "0.S1",
          "type": {
            "ifcType": "IfcWallType",
            "name": "Cavity wall 300",
          },
        },
      ]
    `);
  });

  it('describes the model', async () => {
    const { models } = await server.data(`{ models {
      header { authoringTool viewDefinition timeStamp schemaIdentifier }
      units { unitType unit siUnit factor offset }
      spatialTree { depth element { name ifcType } parent { name } }
      entityCounts { ifcType count }
      propertyCatalog { set name kinds siUnits elementCount }
      spaces: elements(where: { ifcTypes: ["IfcSpace"] }) { totalCount }
    } }`);
    const [{ header, units, spatialTree, entityCounts, propertyCatalog, spaces }] = models;
    expect(header).toMatchInlineSnapshot(`
      {
        "authoringTool": "ifc-graphql sample script",
        "schemaIdentifier": "IFC4X3_ADD2",
        "timeStamp": "2026-01-01T00:00:00",
        "viewDefinition": "DesignTransferView",
      }
    `);
    expect(units).toContainEqual({
      unitType: 'LENGTHUNIT',
      unit: 'mm',
      siUnit: 'm',
      factor: 0.001,
      offset: 0,
    });
    expect(
      spatialTree.filter(({ depth }) => depth === 3).map(({ element }) => element.name),
    ).toEqual(['Ground floor', 'Level 1', 'Level 2', 'Roof']);
    expect(entityCounts).toContainEqual({ ifcType: 'IfcSpace', count: spaces.totalCount });
    expect(propertyCatalog).toContainEqual({
      set: 'Qto_SpaceBaseQuantities',
      name: 'NetFloorArea',
      kinds: ['QUANTITY'],
      siUnits: ['m²'],
      elementCount: spaces.totalCount,
    });
  });

  it('gives what a mapped item maps to', async () => {
    const { elements } = await server.data(`{
      elements(where: { representation: { itemTypes: ["IfcMappedItem"] } }, first: 1) { nodes {
        type { representations { expressId } }
        representations { items { mapsTo { expressId } } }
      } }
    }`);
    const [{ type, representations }] = elements.nodes;
    const mapped = representations.flatMap(({ items }) =>
      items.flatMap(({ mapsTo }) => mapsTo ?? []),
    );
    expect(mapped).not.toEqual([]);
    expect(type.representations).toEqual(expect.arrayContaining(mapped));
  });

  it('sends a number of batches that grows with the depth of a query, not with its rows', async () => {
    const flat =
      'tag description properties { name } materials { name } classifications { code } layers { name }';
    const batches = async (first: number, fields: string) => {
      server.calls.length = 0;
      const { elements } = await server.data(
        `{ elements(where: { ifcTypes: ["IfcWindow"] }, first: ${first}) { nodes { ${fields} } } }`,
      );
      expect(elements.nodes).toHaveLength(first);
      return server.calls.length;
    };
    const deep = `${flat} host { ${flat} type { ${flat} } }`;
    // The page, and one for each operation of each level.
    expect([await batches(1, flat), await batches(30, flat)]).toEqual([6, 6]);
    // The pages themselves are remembered by now.
    expect([await batches(1, deep), await batches(30, deep)]).toEqual([17, 17]);
  });
});

it('says that a model cannot be read, and goes on with the others', async () => {
  const server = await serveFiles({
    'bad.ifc': 'not a model',
    'good.ifc': stepFile('#1=IFCMATERIAL($,$,$);'),
  });
  const { data } = await server.graphql(
    '{ models { error header { schemaIdentifier } entityCounts { count } } }',
  );
  expect(data.models).toEqual([
    { error: expect.any(String), header: null, entityCounts: [] },
    { error: null, header: { schemaIdentifier: 'IFC4' }, entityCounts: [{ count: 1 }] },
  ]);
});

describeWithReferenceData('the file cases', () => {
  const cases = JSON.parse(readFileSync(referencePath('cases/files/expected.json'), 'utf8')).filter(
    (each) => each.properties,
  );

  it('have the expected properties', async () => {
    const server = await startServer({
      models: cases.map(({ file }) => referencePath('cases/files', file)),
    });
    const { models } = await server.data(
      '{ models { fileName elements(where: { ifcTypes: ["IfcWall"] }) { nodes { properties { set name value } } } } }',
    );
    expect(cases.length).toBeGreaterThan(0);
    expect(
      Object.fromEntries(
        models.map((model) => [model.fileName, model.elements.nodes[0].properties]),
      ),
    ).toEqual(Object.fromEntries(cases.map(({ file, properties }) => [file, properties])));
  });
});
