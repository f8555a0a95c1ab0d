import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { stepFile } from '../support/models.js';
import { serveFiles } from '../support/server.js';
import { answerFiles, guid, namesIn, project, rowsOf, set, single } from './schedule-models.js';

const DOORS = project(`
#100=IFCDOOR(@,'Own',$,$,$,$,$,2100.,900.,$,.SINGLE_SWING_LEFT.,$);
#101=IFCDOOR(@,'Undefined',$,$,$,$,$,2100.,1200.,$,.NOTDEFINED.,$);
#102=IFCDOOR(@,$,$,$,$,$,$,$,$,$,$,$);
#103=IFCDOORTYPE(@,'Slider','Of the type',$,$,$,'T1',$,.DOOR.,.SLIDING_TO_LEFT.,.F.,$);
#104=IFCRELDEFINESBYTYPE(@,$,$,(#100,#101,#102),#103);
#105=IFCREINFORCINGBAR(@,'Bar',$,$,$,$,$,$,$,$,6000.,$,$);
#106=IFCREINFORCINGBARTYPE(@,'B12',$,$,$,$,$,$,.MAIN.,12.,$,12000.,$,$,$);
#107=IFCRELDEFINESBYTYPE(@,$,$,(#105),#106);
#110=IFCBUILDINGSTOREY(@,'Roof',$,$,$,$,$,.ELEMENT.,6000.);
#111=IFCBUILDINGSTOREY(@,'Unplaced',$,$,$,$,$,.ELEMENT.,$);
#112=IFCBUILDINGSTOREY(@,'Cellar',$,$,$,$,$,.ELEMENT.,-3000.);
${set(120, 100, 'P', single('OverallWidth', "IFCLABEL('wide')"))}`);

const LIBRARY = project(`
#20=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
#21=IFCUNITASSIGNMENT((#20));
#22=IFCPROJECTLIBRARY(@,'Bars',$,$,$,$,$,#21);
#23=IFCRELDECLARES(@,$,$,#22,(#106));
#105=IFCREINFORCINGBAR(@,'Bar',$,$,$,$,$,$,$,$,6000.,$,$);
#106=IFCREINFORCINGBARTYPE(@,'B12',$,$,$,$,$,$,.MAIN.,1.2,$,$,$,$,$);
#107=IFCRELDEFINESBYTYPE(@,$,$,(#105),#106);`);

const volume = (at: number, element: number, amount: number) =>
  set(at, element, 'Q', single('Volume', `IFCVOLUMEMEASURE(${amount}.)`));

const NESTED = project(`
#20=IFCBUILDINGSTOREY(@,'Storey',$,$,$,$,$,.ELEMENT.,0.);
#21=IFCSPACE(@,'Hall',$,$,$,$,$,.ELEMENT.,$,$);
#22=IFCSPACE(@,'Corner',$,$,$,$,$,.PARTIAL.,$,$);
#23=IFCRELAGGREGATES(@,$,$,#1,(#20));
#24=IFCRELAGGREGATES(@,$,$,#20,(#21));
#25=IFCRELAGGREGATES(@,$,$,#21,(#22));
#30=IFCELEMENTASSEMBLY(@,'Core',$,$,$,$,$,$,$);
#31=IFCSTAIR(@,'Stair',$,$,$,$,$,$);
#32=IFCSTAIRFLIGHT(@,'Flight',$,$,$,$,$,$,$,$,$,$);
#33=IFCRELAGGREGATES(@,$,$,#30,(#31));
#34=IFCRELNESTS(@,$,$,#31,(#32));
#40=IFCDUCTSEGMENT(@,'Duct',$,$,$,$,$,$);
#41=IFCDISTRIBUTIONPORT(@,'Port',$,$,$,$,$,$,$);
#42=IFCRELNESTS(@,$,$,#40,(#41));
#50=IFCDISTRIBUTIONSYSTEM(@,'Air',$,$,$,$);
#51=IFCDISTRIBUTIONSYSTEM(@,'Supply',$,$,$,$);
#52=IFCRELAGGREGATES(@,$,$,#50,(#51));
#53=IFCRELASSIGNSTOGROUP(@,$,$,(#40),$,#51);
#60=IFCGROUP(@,'Hen',$,$);
#61=IFCGROUP(@,'Egg',$,$);
#62=IFCRELASSIGNSTOGROUP(@,$,$,(#61),$,#60);
#63=IFCRELASSIGNSTOGROUP(@,$,$,(#60,#31),$,#61);
${volume(100, 31, 5)}${volume(110, 32, 5)}${volume(120, 40, 1)}`);

const OLD = project(
  `
#100=IFCWALL(@,'By notation',$,$,$,$,$);
#101=IFCWALL(@,'By reference',$,$,$,$,$);
#102=IFCWINDOW(@,'Window',$,$,$,$,$,$,$);
#103=IFCWINDOWSTYLE(@,'Style',$,$,$,$,$,.WOOD.,.DOUBLE_PANEL_VERTICAL.,.F.,.F.);
#104=IFCRELDEFINESBYTYPE(@,$,$,(#102),#103);
#20=IFCCLASSIFICATION('Office','1',$,'Codes');
#21=IFCCLASSIFICATIONNOTATIONFACET('A');
#22=IFCCLASSIFICATIONNOTATIONFACET('B');
#23=IFCCLASSIFICATIONNOTATIONFACET('C');
#24=IFCCLASSIFICATIONITEM(#21,#20,'Top');
#25=IFCCLASSIFICATIONITEM(#22,#20,'Middle');
#26=IFCCLASSIFICATIONITEM(#23,#20,'Leaf');
#27=IFCCLASSIFICATIONITEMRELATIONSHIP(#24,(#25));
#28=IFCCLASSIFICATIONITEMRELATIONSHIP(#25,(#26));
#29=IFCCLASSIFICATIONNOTATION((#23));
#30=IFCCLASSIFICATIONREFERENCE($,'B','Middle',#20);
#31=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#100),#29);
#32=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#101),#30);
#40=IFCMATERIAL('Brick');
#41=IFCRELASSOCIATESMATERIAL(@,$,$,(#100),#40);
#42=IFCGENERALMATERIALPROPERTIES(#40,$,0.2,1800.);
#43=IFCEXTENDEDMATERIALPROPERTIES(#40,(#44),$,'Supplier');
#44=${single('Unit height', 'IFCLENGTHMEASURE(71.)')};
#45=IFCMATERIALCLASSIFICATIONRELATIONSHIP((#29),#40);`,
  'IFC2X3',
);

const LAYERS = project(
  `
#100=IFCSLAB(@,'Slab',$,$,$,$,$,$);
#20=IFCMATERIAL('Screed',$,$);
#21=IFCMATERIALLAYER(#20,50.,$,'Top',$,$,$);
#22=IFCMATERIALLAYER(#20,30.,$,'Bottom',$,$,$);
#23=IFCMATERIALLAYERSET((#21,#22),'Floor',$);
#24=IFCRELASSOCIATESMATERIAL(@,$,$,(#100),#23);
#30=IFCMATERIALPROPERTIES('Finish',$,(#31),#20);
#31=${single('Colour', "IFCLABEL('grey')")};
#32=IFCMATERIALPROPERTIES('Finish',$,(#33),#21);
#33=${single('Colour', "IFCLABEL('red')")};
#40=IFCCLASSIFICATIONREFERENCE($,'F-1',$,$,$,$);
#41=IFCEXTERNALREFERENCERELATIONSHIP($,$,#40,(#21));
#42=IFCDOCUMENTREFERENCE($,'Data sheet',$,$,$);
#43=IFCEXTERNALREFERENCERELATIONSHIP($,$,#42,(#20));`,
  'IFC4X3_ADD2',
);

let server: Awaited<ReturnType<typeof serveFiles>>;
beforeAll(async () => {
  server = await serveFiles({
    ...answerFiles(
      'door-style',
      'whole-and-parts',
      'zone-in-zone',
      'classification-parent',
      'materials',
    ),
    'doors.ifc': DOORS,
    'library.ifc': LIBRARY,
    'nested.ifc': NESTED,
    'old.ifc': OLD,
    'layers.ifc': LAYERS,
    'unitless.ifc': stepFile(`#1=IFCDOOR('${guid(999)}',$,'D',$,$,$,$,$,$,900.,$,$,$);`),
  });
});

const names = (model: string, where: object) => namesIn(server, model, where);
const elementOf = async (model: string, id: number, fields: string) =>
  (await server.data(`{ model(id: "${model}") { element(expressId: ${id}) { ${fields} } } }`)).model
    .element;
const sumOf = async (model: string, name: string, where: object) =>
  (
    await server.data(
      `query($where: ElementFilter) { totals(models: ["${model}"], of: { name: "${name}" }, where: $where) { sum } }`,
      { where },
    )
  ).totals[0].sum;

describe('attributes', () => {
  it('give a door schedule its width in SI, and the operation of its style', async () => {
    expect(
      await elementOf(
        'door-style',
        100,
        `width: attribute(name: "overallwidth") { name value unit siValue siUnit fromType }
        operation: attribute(name: "OperationType") { value fromType } none: attribute(name: "Tag") { value }`,
      ),
    ).toEqual({
      width: {
        name: 'OverallWidth',
        value: 1800,
        unit: 'mm',
        siValue: 1.8,
        siUnit: 'm',
        fromType: false,
      },
      operation: { value: 'DOUBLE_DOOR_SINGLE_SWING', fromType: true },
      none: null,
    });
    expect(
      await rowsOf(
        server,
        'elements.json?model=door-style&attribute=OverallWidth,OperationType&attribute=Sizeable',
      ),
    ).toMatchObject([
      { OverallWidth: 1.8, OperationType: 'DOUBLE_DOOR_SINGLE_SWING', Sizeable: false },
    ]);
  });

  it('come from the type where the element says nothing, but for those that name it', async () => {
    const { attributes } = await elementOf('doors', 102, 'attributes { name value }');
    expect(Object.fromEntries(attributes.map(({ name, value }) => [name, value]))).toEqual({
      GlobalId: guid(102),
      PredefinedType: 'DOOR',
      OperationType: 'SLIDING_TO_LEFT',
      ParameterTakesPrecedence: false,
    });
    expect(
      await rowsOf(
        server,
        'elements.json?model=doors&ifcType=IfcReinforcingBar&attribute=NominalDiameter,BarLength',
      ),
    ).toMatchObject([{ NominalDiameter: 0.012, BarLength: 6 }]);
    expect(
      await names('old', { attribute: { name: 'PartitioningType', startsWith: 'DOUBLE' } }),
    ).toEqual(['Window']);
  });

  it('are in the units of the library that declares the type', async () => {
    const rows = await rowsOf(
      server,
      'elements.json?model=library&attribute=NominalDiameter,BarLength',
    );
    expect(rows).toMatchObject([{ NominalDiameter: 0.012, BarLength: 6 }]);
  });

  it('filter, order, group and add up', async () => {
    expect(await names('doors', { attribute: { name: 'OverallWidth', gte: 1 } })).toEqual([
      'Undefined',
    ]);
    expect(
      await names('doors', {
        ifcTypes: ['IfcDoor'],
        attribute: { name: 'OverallWidth', exists: false },
      }),
    ).toEqual([null]);
    const doors = 'models: ["doors", "door-style"], where: { ifcTypes: ["IfcDoor"] }';
    const { elements, totals } = await server.data(`{
      elements(${doors}, orderBy: [{ by: ATTRIBUTE, attribute: "OverallWidth", direction: DESC }]) { nodes { name } }
      totals(${doors}, ofAttribute: "OverallWidth", groupBy: [ATTRIBUTE], groupByAttribute: "OperationType") {
        attributeValue count sum unit } }`);
    expect(elements.nodes.map(({ name }) => name)).toEqual(['D1', 'Undefined', 'Own', null]);
    expect(totals.map(Object.values)).toEqual([
      ['DOUBLE_DOOR_SINGLE_SWING', 1, 1.8, 'm'],
      ['SINGLE_SWING_LEFT', 1, 0.9, 'm'],
      ['SLIDING_TO_LEFT', 2, 1.2, 'm'],
    ]);
    const summary = await rowsOf(
      server,
      'summary.json?model=doors&ifcType=IfcDoor&template=Body Geometry General&groupBy=ATTRIBUTE&attribute=OverallHeight',
    );
    expect(summary.map((row) => [row.attributeNumber, row.attributeUnit, row.failed])).toEqual([
      [2.1, 'm', 2],
      [null, null, 1],
    ]);
  });

  it('are never taken for SI if their unit is not known', async () => {
    const wide = { attribute: { name: 'OverallWidth', gt: 1 } };
    expect(await names('unitless', { or: [wide, { not: wide }] })).toEqual([]);
    const cellOf = async (type: string) =>
      (await rowsOf(server, `elements.json?model=unitless&attribute=OverallWidth${type}`))[0]
        .OverallWidth;
    expect([await cellOf(''), await cellOf(':number')]).toEqual(['900', null]);
  });

  it('leave a column of the same name alone', async () => {
    const [own] = await rowsOf(
      server,
      'elements.json?model=doors&property=OverallWidth&attribute=OverallWidth,Name',
    );
    expect(own).toMatchObject({
      OverallWidth: 'wide',
      'attribute.OverallWidth': 0.9,
      'attribute.Name': 'Own',
    });
  });

  it.each([
    'elements(where: { attribute: { name: "OveralWidth", exists: true } }) { totalCount }',
    'elements(orderBy: [{ by: ATTRIBUTE, attribute: "OveralWidth" }]) { totalCount }',
    'elements(first: 0) { nodes { attribute(name: "OveralWidth") { value } } }',
    'totals(ofAttribute: "OveralWidth") { sum }',
    'totals(groupBy: [ATTRIBUTE], groupByAttribute: "OveralWidth") { count }',
  ])('refuse an unknown name in %s', async (field) => {
    expect(await server.error(`{ ${field} }`)).toMatchObject({
      code: 'UNKNOWN_ATTRIBUTE',
      suggestions: expect.arrayContaining(['OverallWidth']),
    });
  });

  it.each([
    ['totals(ofAttribute: "ObjectPlacement") { sum }', 'leads to other records'],
    ['totals(of: { name: "NetVolume" }, ofAttribute: "BarLength") { sum }', 'not both'],
    ['totals(groupBy: [ATTRIBUTE]) { count }', 'groupByAttribute'],
    ['elements(orderBy: [{ by: ATTRIBUTE }]) { totalCount }', 'needs "attribute"'],
  ])('explain the mistake in %s', async (field, words) => {
    expect((await server.error(`{ ${field} }`)).message).toContain(words);
  });

  it('refuse an unknown column, and any in OData', async () => {
    await expect(rowsOf(server, 'elements.json?attribute=OveralWidth:text')).rejects.toThrow(
      /400.*OverallWidth/,
    );
    expect((await server.request('odata/elements?attribute=OverallWidth')).status).toBe(400);
  });
});

describe('parts and wholes', () => {
  it('let a volume be added once, from either end', async () => {
    const wheres = [{}, { isPart: false }, { hasParts: false }];
    const sums = wheres.map((where) => sumOf('whole-and-parts', 'NetVolume', where));
    expect(await Promise.all(sums)).toEqual([6, 3, 3]);
  });

  it('leave out ports and the spatial tree, but not a space within a space', async () => {
    expect(await names('nested', { isPart: true })).toEqual(['Corner', 'Stair', 'Flight']);
    expect(await names('nested', { hasParts: true })).toEqual(['Hall', 'Core', 'Stair']);
  });

  it('find the outermost that has a quantity', async () => {
    expect(await names('nested', { partOf: { name: { equals: 'Core' } } })).toEqual([
      'Stair',
      'Flight',
    ]);
    const where = { not: { partOf: { property: { name: 'Volume', exists: true } } } };
    expect(await sumOf('nested', 'Volume', where)).toBe(6);
  });
});

describe('nested groups', () => {
  const within = (equals: string) => ({ withinGroup: { name: { equals } } });

  it('hold what their groups do, which `group` still leaves out', async () => {
    const sum = (where: object) => sumOf('zone-in-zone', 'NetFloorArea', where);
    expect(await sum(within('Fire compartment A'))).toBe(28);
    expect(await sum({ group: { equals: 'Fire compartment A' } })).toBe(8);
  });

  it('are followed through subsystems, and round a cycle once', async () => {
    expect(await names('nested', within('Air'))).toEqual(['Duct']);
    expect(await names('nested', within('Hen'))).toEqual(['Stair']);
    expect(await elementOf('nested', 40, 'groups { name } systems(nested: true) { name }')).toEqual(
      {
        groups: [{ name: 'Supply' }],
        systems: [{ name: 'Supply' }, { name: 'Air' }],
      },
    );
    expect(await elementOf('nested', 60, 'members(nested: true) { name }')).toEqual({
      members: [{ name: 'Egg' }, { name: 'Stair' }],
    });
  });

  it('have the names in their filter checked', async () => {
    const query = '{ elements(where: { withinGroup: { ifcTypes: ["IfcZon"] } }) { totalCount } }';
    expect((await server.error(query)).code).toBe('UNKNOWN_ENTITY');
  });
});

describe('broader codes', () => {
  const under = (equals: string, includeBroader = true) => ({
    classification: { code: { equals }, includeBroader },
  });

  it('are met only where the filter asks for them', async () => {
    expect(await names('classification-parent', under('SHELL'))).toEqual(['Wall']);
    expect(await names('classification-parent', under('EXT-WALL'))).toEqual(['Wall']);
    expect(await names('classification-parent', under('SHELL', false))).toEqual([]);
  });

  it('come from the items of an IFC2X3 system', async () => {
    expect(await names('old', under('A'))).toEqual(['By notation', 'By reference']);
    expect(await names('old', under('C'))).toEqual(['By notation']);
    expect(await elementOf('old', 100, 'classifications { broader { system code name } }')).toEqual(
      {
        classifications: [
          {
            broader: [
              { system: 'Codes', code: 'B', name: 'Middle' },
              { system: 'Codes', code: 'A', name: 'Top' },
            ],
          },
        ],
      },
    );
  });
});

describe('materials', () => {
  const FIELDS =
    'materials { properties { set name value siValue fromType } classifications { system code } }';

  it('have properties and codes', async () => {
    expect((await elementOf('materials', 100, FIELDS)).materials).toEqual([
      {
        properties: [
          {
            set: 'Pset_MaterialCommon',
            name: 'MassDensity',
            value: 2400,
            siValue: 2400,
            fromType: true,
          },
        ],
        classifications: [{ system: 'Material codes', code: 'M-10' }],
      },
      { properties: [], classifications: [] },
    ]);
    expect(
      await elementOf('materials', 103, 'materials { profileProperties { name siValue } }'),
    ).toEqual({
      materials: [{ profileProperties: [{ name: 'CrossSectionArea', siValue: 0.01 }] }],
    });
  });

  it('have them in IFC2X3, in attributes and in extended sets', async () => {
    const [brick] = (await elementOf('old', 100, FIELDS)).materials;
    expect(brick).toMatchObject({
      properties: [
        { set: 'IfcGeneralMaterialProperties', name: 'Porosity', siValue: 0.2 },
        { name: 'MassDensity', value: 1800 },
        { set: 'Supplier', name: 'Unit height', siValue: 0.071 },
      ],
      classifications: [{ system: 'Codes', code: 'C' }],
    });
  });

  it('choose elements by them', async () => {
    expect(await names('materials', { materialProperty: { name: 'MassDensity' } })).toEqual([
      'W',
      'D',
    ]);
    expect(
      await names('materials', { materialClassification: { code: { equals: 'M-10' } } }),
    ).toEqual(['W', 'D']);
    expect(await names('old', { materialProperty: { name: 'Porosity', lt: 0.3 } })).toEqual([
      'By notation',
    ]);
    expect(
      await names('old', {
        materialClassification: { code: { equals: 'A' }, includeBroader: true },
      }),
    ).toEqual(['By notation']);
    expect(
      await server.error(
        '{ elements(where: { materialProperty: { name: "MassDensty" } }) { totalCount } }',
      ),
    ).toMatchObject({ code: 'UNKNOWN_PROPERTY', suggestions: ['MassDensity'] });
  });

  it('are a table, in which a layer overrides its material', async () => {
    expect(
      await rowsOf(server, 'materials.json?model=layers&materialProperty=Finish.Colour'),
    ).toMatchObject([
      {
        name: 'Slab',
        ordinal: 1,
        material: 'Screed',
        thickness: 0.05,
        classification: 'F-1',
        'Finish.Colour': 'red',
      },
      {
        expressId: 100,
        ordinal: 2,
        partName: 'Bottom',
        classification: null,
        'Finish.Colour': 'grey',
      },
    ]);
  });
});

it('exports attributes and the properties of materials', async () => {
  const output = folderWith();
  const { code } = await runCli([
    ...['export', join(server.folder, 'old.ifc'), '--format', 'json', '--output', output],
    ...[
      '--attribute',
      'ConstructionType',
      '--material-property',
      'Porosity',
      '--template',
      'Body Geometry General',
    ],
  ]);
  const read = (name: string) => JSON.parse(readFileSync(join(output, `${name}.json`), 'utf8'));
  expect(code).toBe(0);
  expect(read('elements').map((row) => row.ConstructionType)).toEqual([null, null, 'WOOD']);
  expect(read('materials')).toMatchObject([{ material: 'Brick', Porosity: 0.2 }]);
  expect(readdirSync(output)).not.toContain('georeferencing.json');
});

describe('what newcomers try first', () => {
  it('finds an element by its GlobalId in any model', async () => {
    const { data, extensions } = await server.graphql(`{
      found: element(globalId: "${guid(999)}") { name model { id } }
      chosen: element(globalId: "${guid(100)}", models: ["layers"]) { name }
      none: element(globalId: "nothing") { name } }`);
    expect(data).toEqual({
      found: { name: 'D', model: { id: 'unitless' } },
      chosen: { name: 'Slab' },
      none: null,
    });
    expect(extensions).toBeUndefined();
  });

  it('says so if several models have it', async () => {
    const { data, extensions } = await server.graphql(
      `{ element(globalId: "${guid(100)}", models: ["old", "doors"]) { name } }`,
    );
    expect(data.element.name).toBe('Own');
    expect(extensions.warnings).toEqual([expect.stringContaining('is in doors and old')]);
  });

  it('lists the storeys from the lowest up', async () => {
    const { model } = await server.data('{ model(id: "doors") { storeys { name elevation } } }');
    expect(model.storeys.map(Object.values)).toEqual([
      ['Cellar', -3],
      ['Roof', 6],
      ['Unplaced', null],
    ]);
  });
});
