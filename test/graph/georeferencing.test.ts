import { beforeAll, expect, it } from 'vitest';
import { serveFiles, type TestServer } from '../support/server.js';
import { answerFiles, project, rowsOf, set, single } from './schedule-models.js';

const METRE = '#19=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);';
const crs = (unit: string) =>
  `#20=IFCPROJECTEDCRS('EPSG:25832','UTM','ETRS89','DHHN2016','UTM','32N',${unit});`;
const site = (id: number, position: string) =>
  `#${id}=IFCSITE(@,'Site',$,$,$,$,$,.ELEMENT.,${position},$,$);`;
const inSets = (unit: string) =>
  project(
    `${site(30, '$,$,$')}
${set(100, 30, 'EPSet_MapConversion', single('Eastings', 'IFCREAL(3937.)'), single('XAxisOrdinate', 'IFCREAL(-1.)'))}
${set(110, 30, 'EPSet_ProjectedCRS', single('Name', "IFCLABEL('Local')"), single('MapUnit', unit))}`,
    'IFC2X3',
  );

const CASES: Record<string, [string, object | null]> = {
  conversion: [
    project(`${METRE}\n${crs('#19')}
#21=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,$,#8,$);
#22=IFCMAPCONVERSION(#21,#20,1.,1.,1.,$,$,$);
#23=IFCMAPCONVERSION(#9,#20,500000.,5400000.,312.5,1.,1.,0.001);`),
    {
      ...{
        source: 'IfcMapConversion',
        crs: 'EPSG:25832',
        verticalDatum: 'DHHN2016',
        mapZone: '32N',
        mapUnit: 'm',
      },
      ...{
        eastings: 500000,
        northings: 5400000,
        orthogonalHeight: 312.5,
        rotation: 45,
        scale: 0.001,
        trueNorth: 45,
      },
    },
  ],
  'project-unit': [
    project(`${crs('$')}\n#23=IFCMAPCONVERSION(#9,#20,500000000.,0.,0.,$,$,$);`),
    { mapUnit: 'mm', eastings: 500000, northings: 0, rotation: 0, scale: null },
  ],
  'dangling-unit': [
    project(`${crs('#99')}\n#23=IFCMAPCONVERSION(#9,#20,500000.,0.,0.,$,$,$);`),
    { crs: 'EPSG:25832', eastings: null },
  ],
  scaled: [
    project(
      `${METRE}\n${crs('#19')}
#23=IFCMAPCONVERSIONSCALED(#9,#20,1.,2.,3.,$,$,0.001,0.9996,0.9997,1.);
#24=IFCWELLKNOWNTEXT('PROJCRS[]',#20);`,
      'IFC4X3_ADD2',
    ),
    {
      source: 'IfcMapConversionScaled',
      eastings: 1,
      factorX: 0.9996,
      factorY: 0.9997,
      wellKnownText: 'PROJCRS[]',
    },
  ],
  rigid: [
    project(
      `${METRE}\n${crs('#19')}\n#23=IFCRIGIDOPERATION(#9,#20,IFCLENGTHMEASURE(35010.),IFCLENGTHMEASURE(1560.),7.);`,
      'IFC4X3_ADD2',
    ),
    {
      source: 'IfcRigidOperation',
      eastings: 35010,
      northings: 1560,
      orthogonalHeight: 7,
      firstCoordinate: null,
    },
  ],
  'rigid-by-angles': [
    project(
      `${METRE}
#16=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#17=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#16);
#15=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);
#18=IFCCONVERSIONBASEDUNIT(#15,.PLANEANGLEUNIT.,'DEGREE',#17);
#20=IFCGEOGRAPHICCRS('EPSG:4979',$,$,$,#18,#19);
#23=IFCRIGIDOPERATION(#9,#20,IFCPLANEANGLEMEASURE(14.09),IFCPLANEANGLEMEASURE(46.36),500.);`,
      'IFC4X3_ADD2',
    ),
    { eastings: null, firstCoordinate: 14.09, secondCoordinate: 46.36, orthogonalHeight: 500 },
  ],
  'crs-alone': [
    project(crs('$')),
    { source: null, crs: 'EPSG:25832', eastings: null, rotation: null },
  ],
  'survey-feet': [
    inSets("IFCLABEL('US survey foot')"),
    { source: 'EPSet_MapConversion', crs: 'Local', eastings: 1200, rotation: -90 },
  ],
  'sets-in-project-unit': [inSets('$'), { mapUnit: 'mm', eastings: 3.937 }],
  'sets-in-unknown-unit': [inSets("IFCLABEL('cubit')"), { mapUnit: 'cubit', eastings: null }],
  'outer-site': [
    project(
      `${site(30, '(1,0,0),(1,0,0),$')}\n${site(31, '(-33,52,30),(0,-7,-30),12000.')}\n#32=IFCRELAGGREGATES(@,$,$,#31,(#30));`,
    ),
    { source: null, latitude: -33.875, longitude: -0.125, elevation: 12 },
  ],
  nowhere: [project(site(30, '$,$,0.')), null],
};

let server: TestServer;
beforeAll(async () => {
  const files = Object.entries(CASES).map(([name, [text]]) => [`${name}.ifc`, text]);
  server = await serveFiles({ ...answerFiles('georef-2x3'), ...Object.fromEntries(files) });
});

const positionOf = async (model: string) =>
  (
    await server.data(`{ model(id: "${model}") { georeferencing {
      source crs verticalDatum mapZone mapUnit wellKnownText eastings northings orthogonalHeight rotation scale
      factorX factorY firstCoordinate secondCoordinate trueNorth latitude longitude elevation } } }`)
  ).model.georeferencing;

it.each(Object.keys(CASES))('reads %s', async (name) => {
  expect({ position: await positionOf(name) }).toMatchObject({ position: CASES[name][1] });
});

it('reads IFC2X3’s property sets in the map’s unit, not the project’s', async () => {
  const expected = {
    ...{
      source: 'ePset_MapConversion',
      crs: 'EPSG:2056',
      eastings: 2683000.25,
      northings: 1248000.5,
    },
    ...{
      latitude: expect.closeTo(47.375139, 6),
      longitude: expect.closeTo(-8.536111, 6),
      elevation: 408,
    },
  };
  expect(await positionOf('georef-2x3')).toMatchObject(expected);
  expect(await rowsOf(server, 'georeferencing.json?model=georef-2x3&model=nowhere')).toMatchObject([
    expected,
    { model: 'nowhere', crs: null },
  ]);
  const { site } = await server.data(`{ site: elements(models: ["georef-2x3"]) {
    nodes { attribute(name: "RefLatitude") { siValue siUnit } } } }`);
  expect(site.nodes[0].attribute).toEqual({ siValue: expect.closeTo(0.82685, 5), siUnit: 'rad' });
});
