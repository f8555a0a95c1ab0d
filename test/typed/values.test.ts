import { describe, expect, it, vi } from 'vitest';
import { stepFile } from '../support/models.js';
import { serveFiles } from '../support/server.js';
import { cutShort, wallsModel } from '../support/walls.js';

const id = (n: number) => `'${String(n).padStart(22, '0')}'`;

const server = await serveFiles({
  'old.ifc': stepFile(
    `#1=IFCPROJECT(${id(1)},$,'Old',$,$,$,$,$,$);
#2=IFCWALLSTANDARDCASE(${id(2)},$,'Old wall',$,$,$,$,$);
#3=IFCREINFORCINGBAR(${id(3)},$,'Bar',$,$,$,$,$,$,12.,113.,$,.MAIN.,$);
#4=IFCBUILDINGSTOREY(${id(4)},$,'Level',$,$,$,$,$,.ELEMENT.,0.);
#5=IFCCALENDARDATE(24,12,2006);
#6=IFCCLASSIFICATION('CSI','1',#5,'Uniformat');
#7=IFCMONETARYUNIT(.EUR.);
#8=IFCPROPERTYSET(${id(8)},$,'One',$,());
#9=IFCRELDEFINESBYPROPERTIES(${id(9)},$,$,$,(#2),#8);
#13=IFCIMAGETEXTURE(.T.,.T.,.TEXTURE.,$,'old.png');
#10=IFCGROUP(${id(10)},$,'Group',$,$);
#11=IFCRELASSIGNSTOGROUP(${id(11)},$,$,$,(#2),.PRODUCT.,#10);
#12=IFCRELASSIGNSTOGROUP(${id(12)},$,$,$,(#3),$,#10);`,
    'IFC2X3',
  ),
  'four.ifc': stepFile(`#1=IFCPROJECT(${id(1)},$,'New',$,$,$,$,$,$);
#2=IFCWALL(${id(2)},$,'Plain',$,$,#999,#1,$,.SHEAR.);
#3=IFCWALLSTANDARDCASE(${id(3)},$,'Standard',$,$,$,#22,$,.WOBBLY.);
#4=IFCSLAB(${id(4)},$,'Slab',$,$,$,$,$,.FLOOR.);
#5=IFCREINFORCINGBAR(${id(5)},$,'Bar',$,$,$,$,$,$,12.,113.,$,.MAIN.,$);
#6=IFCCLASSIFICATION('CSI','1','2006-12-24','Uniformat',$,$,$);
#7=IFCMONETARYUNIT('EUR');
#8=IFCPROPERTYSET(${id(8)},$,'One',$,(#11,#998,#4,#12));
#9=IFCPROPERTYSET(${id(9)},$,'Two',$,(#11));
#10=IFCRELDEFINESBYPROPERTIES(${id(10)},$,$,$,(#2),IFCPROPERTYSETDEFINITIONSET((#8,#9)));
#11=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(0.25),$);
#12=IFCPROPERTYSINGLEVALUE('Known',$,IFCLOGICAL(.U.),$);
#13=IFCCARTESIANPOINT((1.,2.));
#14=IFCTRIMMEDCURVE($,(#13,IFCPARAMETERVALUE(90.)),(#997),.F.,.PARAMETER.);
#15=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.5,0.)));
#16=IFCTRIANGULATEDFACESET(#15,$,.T.,((1,2,3)),$);
#17=IFCINDEXEDPOLYCURVE(#15,(IFCLINEINDEX((1,2)),IFCARCINDEX((1,2,3))),.F.);
#18=IFCCOMPOSITECURVE((),.U.);
#19=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,4.,0.2);
#20=IFCEXTRUDEDAREASOLID(#19,$,$,2.75);
#21=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#20,#16));
#22=IFCPRODUCTDEFINITIONSHAPE($,$,(#21));
#23=IFCSHAPEASPECT((#21),'Core',$,.U.,#22);
#24=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#25=IFCBUILDINGELEMENT(${id(25)},$,'Abstract',$,$,$,$,$);
#26=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,'wide',(1.,2.));
#27=IFCIMAGETEXTURE(.T.,.T.,$,$,$,'new.png');
#5000000000=IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,4102444800123);`),
  'new.ifc': stepFile(
    `#1=IFCWALL(${id(1)},$,'New wall',$,$,$,$,$,.RETAININGWALL.);
#2=IFCCOURSE(${id(2)},$,'Course',$,$,$,$,$,$);`,
    'IFC4X3_ADD2',
  ),
  'many.ifc': wallsModel(1200),
  'broken.ifc': cutShort(wallsModel(2)),
});

async function read(model: string, expressId: number, fields: string) {
  const data = await server.data(
    `{ model(id: "${model}") { entity(expressId: ${expressId}) { ${fields} } } }`,
  );
  return data.model.entity;
}
const on = (model: string, expressId: number, entity: string, fields: string) =>
  read(model, expressId, `... on ${entity} { ${fields} }`);

describe('fragments', () => {
  it('match subtypes, and select one field on several entities side by side', async () => {
    const { elements } =
      await server.data(`{ elements(models: ["four", "new", "old"], where: { ifcTypes: ["IfcWall", "IfcSlab"] }) {
      nodes { ifc { ifcType ... on IfcWall { predefinedType } ... on IfcSlab { predefinedType } ... on IfcRoot { name } ... on IfcSIUnit { name } } } } }`);
    expect(elements.nodes.map(({ ifc }) => Object.values(ifc))).toEqual([
      ['IfcWall', 'SHEAR', 'Plain'],
      ['IfcWallStandardCase', 'WOBBLY', 'Standard'],
      ['IfcSlab', 'FLOOR', 'Slab'],
      ['IfcWall', 'RETAININGWALL', 'New wall'],
      ['IfcWallStandardCase', null, 'Old wall'],
    ]);
  });

  it.each([
    ['old', 1, 'IfcObject', true],
    ['four', 1, 'IfcObject', false],
    ['four', 1, 'IfcContext', true],
    ['old', 3, 'IfcBuildingElement', true],
    ['old', 3, 'IfcElementComponent', false],
    ['four', 5, 'IfcBuildingElement', false],
    ['four', 5, 'IfcElementComponent', true],
    ['four', 2, 'IfcWallStandardCase', false],
    ['old', 2, 'IfcBuiltElement', true],
    ['new', 2, 'IfcBuildingElement', true],
    ['old', 4, 'IfcSpatialElement', true],
    ['four', 25, 'IfcProduct', true],
  ])('in %s, #%i as %s: %s', async (model, expressId, entity, matches) => {
    expect(await on(model, expressId, entity, 'expressId')).toEqual(matches ? { expressId } : {});
  });

  it('reach geometry from the friendly layer, and lead back to it', async () => {
    const { model } = await server.data(`{ model(id: "four") { element(expressId: 3) {
      representations { ifc { ifcType } items { ifc { ... on IfcExtrudedAreaSolid { depth sweptArea { ifcType } } } } }
      aspects { ifc { ... on IfcShapeAspect { productDefinitional } } }
      ifc { line element { id } ... on IfcProduct { representation { element { id } } } } } } }`);
    expect(model.element).toEqual({
      representations: [
        {
          ifc: { ifcType: 'IfcShapeRepresentation' },
          items: [
            { ifc: { depth: 2.75, sweptArea: { ifcType: 'IfcRectangleProfileDef' } } },
            { ifc: {} },
          ],
        },
      ],
      aspects: [{ ifc: { productDefinitional: 'UNKNOWN' } }],
      ifc: { line: 10, element: { id: 'four#3' }, representation: { element: null } },
    });
  });
});

describe('values', () => {
  const SELECT = '{ type value record { expressId } }';

  it('of a select name their type', async () => {
    expect(
      await on('four', 14, 'IfcTrimmedCurve', `trim1 ${SELECT} trim2 ${SELECT} senseAgreement`),
    ).toEqual({
      trim1: [
        { type: 'IfcCartesianPoint', value: null, record: { expressId: 13 } },
        { type: 'IfcParameterValue', value: 90, record: null },
      ],
      trim2: [null],
      senseAgreement: false,
    });
    expect(
      await on('four', 17, 'IfcIndexedPolyCurve', 'segments { type value } selfIntersect'),
    ).toEqual({
      segments: [
        { type: 'IfcLineIndex', value: [1, 2] },
        { type: 'IfcArcIndex', value: [1, 2, 3] },
      ],
      selfIntersect: false,
    });
  });

  it('include nested lists, logicals and integers beyond 32 bits', async () => {
    expect(
      await on('four', 16, 'IfcTriangulatedFaceSet', 'coordIndex closed coordinates { coordList }'),
    ).toEqual({
      coordIndex: [[1, 2, 3]],
      closed: true,
      coordinates: {
        coordList: [
          [0, 0, 0],
          [1, 0, 0],
          [0, 1.5, 0],
        ],
      },
    });
    expect(
      await on('four', 18, 'IfcCompositeCurve', 'segments { expressId } selfIntersect'),
    ).toEqual({ segments: [], selfIntersect: 'UNKNOWN' });
    expect(await on('four', 5e9, 'IfcOwnerHistory', 'expressId creationDate')).toEqual({
      expressId: 5e9,
      creationDate: 4102444800123,
    });
  });

  it('are found under each schema’s spelling of a name', async () => {
    expect(await on('old', 13, 'IfcImageTexture', 'urlReference')).toEqual({
      urlReference: 'old.png',
    });
    expect(await on('four', 27, 'IfcImageTexture', 'urlReference')).toEqual({
      urlReference: 'new.png',
    });
  });

  it('keep their places after a derived attribute', async () => {
    expect(
      await on('four', 24, 'IfcSIUnit', 'dimensions { expressId } unitType prefix name'),
    ).toEqual({
      dimensions: null,
      unitType: 'LENGTHUNIT',
      prefix: 'MILLI',
      name: 'METRE',
    });
  });

  it('have one form where the schemas differ', async () => {
    const both = (expressId: number, entity: string, fields: string) =>
      Promise.all(['old', 'four'].map((model) => on(model, expressId, entity, fields)));
    expect(await both(6, 'IfcClassification', `editionDate ${SELECT}`)).toEqual([
      { editionDate: { type: 'IfcCalendarDate', value: null, record: { expressId: 5 } } },
      { editionDate: { type: null, value: '2006-12-24', record: null } },
    ]);
    expect(await both(7, 'IfcMonetaryUnit', 'currency')).toEqual([
      { currency: 'EUR' },
      { currency: 'EUR' },
    ]);
    const sets =
      'isTypedBy { name } isDefinedBy { ... on IfcRelDefinesByProperties { relatingPropertyDefinition { name } } }';
    expect(await both(2, 'IfcWall', sets)).toEqual([
      { isTypedBy: null, isDefinedBy: [{ relatingPropertyDefinition: [{ name: 'One' }] }] },
      {
        isTypedBy: [],
        isDefinedBy: [{ relatingPropertyDefinition: [{ name: 'One' }, { name: 'Two' }] }],
      },
    ]);
    expect(await on('old', 10, 'IfcGroup', 'isGroupedBy { expressId relatedObjectsType }')).toEqual(
      {
        isGroupedBy: [
          { expressId: 11, relatedObjectsType: 'PRODUCT' },
          { expressId: 12, relatedObjectsType: null },
        ],
      },
    );
  });

  it('are null where they do not fit, and `attributes` shows what the file has', async () => {
    expect(
      await on(
        'four',
        2,
        'IfcWall',
        'objectPlacement { ifcType } representation { ifcType } attributes',
      ),
    ).toMatchObject({
      objectPlacement: null,
      representation: null,
      attributes: {
        Name: 'Plain',
        ObjectPlacement: { ref: 999 },
        Representation: { ref: 1 },
        PredefinedType: 'SHEAR',
      },
    });
    const properties =
      'hasProperties { ... on IfcPropertySingleValue { nominalValue { type value } } }';
    expect(await on('four', 8, 'IfcPropertySet', properties)).toEqual({
      hasProperties: [
        { nominalValue: { type: 'IfcLengthMeasure', value: 0.25 } },
        null,
        null,
        { nominalValue: { type: 'IfcLogical', value: 'UNKNOWN' } },
      ],
    });
    expect(await on('four', 26, 'IfcRectangleProfileDef', 'xDim yDim attributes')).toMatchObject({
      xDim: null,
      yDim: null,
      attributes: { XDim: 'wide', YDim: [1, 2] },
    });
  });
});

describe('any record', () => {
  it('has conformsTo', async () => {
    const check = 'conformsTo(template: "Body Geometry General") { status }';
    expect(await read('four', 13, check)).toEqual({ conformsTo: { status: 'NOT_APPLICABLE' } });
    expect(await read('four', 4, check)).toEqual({ conformsTo: { status: 'FAIL' } });
  });

  it('is null if there is none', async () => {
    expect(await read('four', 999, 'ifcType')).toBeNull();
  });

  const list = async (model: string, args: string) =>
    (
      await server.data(`{ model(id: "${model}") { error entities(${args}) {
      totalCount nodes { expressId } pageInfo { hasNextPage endCursor } } } }`)
    ).model.entities;

  it('is listed by entity, a page at a time', async () => {
    const first = await list('four', 'ifcType: "ifcprofiledef", first: 1');
    expect(first).toMatchObject({
      totalCount: 2,
      nodes: [{ expressId: 19 }],
      pageInfo: { hasNextPage: true },
    });
    const second = await list(
      'four',
      `ifcType: "IfcProfileDef", first: 1, after: "${first.pageInfo.endCursor}"`,
    );
    expect(second).toMatchObject({ nodes: [{ expressId: 26 }], pageInfo: { hasNextPage: false } });
    expect(
      (await list('four', `ifcType: "IfcProfileDef", after: "${second.pageInfo.endCursor}"`)).nodes,
    ).toEqual([]);
    expect((await list('four', 'ifcType: "IfcWall", includeSubtypes: false')).nodes).toEqual([
      { expressId: 2 },
    ]);
    expect((await list('new', 'ifcType: "IfcBuildingElement"')).totalCount).toBe(2);
    expect((await list('old', 'ifcType: "IfcCourse"')).totalCount).toBe(0);
    expect((await list('broken', 'ifcType: "IfcWall"')).totalCount).toBe(0);
  });

  it('is not listed under a name that no schema has', async () => {
    expect(
      await server.error('{ model(id: "four") { entities(ifcType: "IfcWal") { totalCount } } }'),
    ).toMatchObject({
      code: 'UNKNOWN_ENTITY',
      suggestions: expect.arrayContaining(['IfcWall']),
    });
  });
});

describe('batches', () => {
  it.each([3, 1200])('are one for each level, for %i rows', async (first) => {
    server.calls.length = 0;
    await server.data(`{ elements(models: ["many"], first: ${first}) { nodes { ifc { ... on IfcWall {
      name tag globalId hasOpenings { name } } } } } }`);
    expect(server.calls).toEqual(['many page', 'many record', 'many recordAttribute']);
  });

  it('leave a mesh’s coordinates in the worker unless they are asked for', async () => {
    const call = vi.spyOn(server.app.store.calls, 'call');
    await on('four', 16, 'IfcTriangulatedFaceSet', 'closed coordinates { ifcType }');
    const answers = await Promise.all(call.mock.results.map(({ value }) => value));
    call.mockRestore();
    expect(answers.slice(1)).toEqual([
      [true, { kind: 'reference', id: 15, ifcType: 'IfcCartesianPointList3D' }],
    ]);
  });
});
