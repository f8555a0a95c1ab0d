// The expected values were worked out by hand, and are model-labelled.
import { describe, expect, it } from 'vitest';
import { detailsOf } from '../../../src/ifc/elements/details.js';
import { attributeOf } from '../../../src/ifc/elements/attributes.js';
import { georeferencingOf } from '../../../src/ifc/elements/georeferencing.js';
import { materialPropertiesOf } from '../../../src/ifc/elements/material-properties.js';
import { materialsOf } from '../../../src/ifc/elements/materials.js';
import { spatialTreeOf } from '../../../src/ifc/elements/spatial-tree.js';
import { attribute, constraint, mvdXml, outcomes, template } from '../../engine/support.js';
import { elementsOf, MILLIMETRES, project, wallWith } from './fixtures.js';

const UNITS = `
  #902=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
  #903=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
  #904=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
  #905=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
  #906=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#907);
  #907=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(25.4),#902);
  ${project('#902,#904,#905')}`;

const siValues = (elements, id: number) => elements.properties.of(id).map(({ siValue }) => siValue);

describe('a library', () => {
  const libraryIn = (unit: string, declarer = '#20') => `${UNITS}
    #20=IfcProjectLibrary UnitsInContext:#21
    #21=IfcUnitAssignment Units:(${unit})
    #22=IfcRelDeclares RelatingContext:#900 | RelatedDefinitions:(#20)
    #23=IfcRelDeclares RelatingContext:${declarer} | RelatedDefinitions:(#2)
    #24=IfcProjectLibrary
    #25=IfcRelNests RelatingObject:#20 | RelatedObjects:(#24)
    ${wallWith(1, { Size: 'IFCLENGTHMEASURE(10.)' })}
    #2=IfcWallType HasPropertySets:(#3)
    #3=IfcPropertySet Name:'Type' | HasProperties:(#1002,#4,#5)
    #4=IFCPROPERTYSINGLEVALUE('Area',$,IFCAREAMEASURE(2.),$);
    #5=IFCPROPERTYSINGLEVALUE('Warmth',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);
    #6=IfcRelDefinesByType RelatingType:#2 | RelatedObjects:(#1)
    #7=IfcMaterialLayer LayerThickness:0.2
    #8=IfcMaterialLayerSet MaterialLayers:(#7)
    #9=IfcRelAssociatesMaterial RelatingMaterial:#8 | RelatedObjects:(#2)
    #10=IfcMaterialLayerSetUsage ForLayerSet:#8
    #11=IfcRelAssociatesMaterial RelatingMaterial:#10 | RelatedObjects:(#1)`;

  // The wall's set and its type's share the record of their first property.
  it.each([
    ['in metres', '#903', '#20', [0.01, 10, 2, 293.15], 0.2],
    ['in inches, which gets no square metres', '#906', '#20', [0.01, 0.254, null, 293.15], 0.00508],
    ['within another', '#903', '#24', [0.01, 10, 2, 293.15], 0.2],
    ['that does not declare the type', '#903', '#900', [0.01, 0.01, 2, 293.15], 0.0002],
  ])('%s', async (_, unit, declarer, values, thickness) => {
    const elements = await elementsOf(libraryIn(unit, declarer));
    expect(siValues(elements, 1)).toEqual(values);
    expect(materialsOf(elements, 1)[0].thickness).toBe(thickness);
    expect(elements.units.assigned()[0].symbol).toBe('mm');
  });

  it('gives its units to the attributes of its types and the properties of their materials', async () => {
    const elements = await elementsOf(`${libraryIn('#903').replace('(#2)', '(#2,#31)')}
      #30=IfcReinforcingBar BarLength:6000.
      #31=IfcReinforcingBarType NominalDiameter:0.012
      #32=IfcRelDefinesByType RelatingType:#31 | RelatedObjects:(#30)
      #33=IfcMaterial Name:'Steel'
      #34=IfcRelAssociatesMaterial RelatingMaterial:#33 | RelatedObjects:(#31)
      #35=IfcMaterialProperties Properties:(#1002) | Material:#33`);
    const lengths = ['BarLength', 'NominalDiameter'].map((name) => attributeOf(elements, 30, name));
    expect(lengths).toMatchObject([{ siValue: 6 }, { siValue: 0.012 }]);
    expect(materialPropertiesOf(elements, 33)).toMatchObject([{ siValue: 10 }]);
  });

  it('gives its units to an mvdXML comparison', async () => {
    const source = mvdXml(
      [template('T', '', attribute('LayerThickness', constraint('[Value]=200')))],
      [],
      '<DefaultSettings><Units><IfcSIUnit UnitType="lengthunit" Prefix="milli" Name="metre"/></Units></DefaultSettings>',
    );
    expect(outcomes((await elementsOf(libraryIn('#903'))).model, source, 7)).toEqual(['PASS']);
  });
});

describe('several projects', () => {
  const VALUES = { Size: 'IFCLENGTHMEASURE(10.)', Area: 'IFCAREAMEASURE(2.)' };
  const merged = (unit: string) => `${UNITS}
    #20=IfcProject UnitsInContext:#21
    #21=IfcUnitAssignment Units:(${unit},#904)
    #30=IfcBuildingStorey Elevation:3000.
    #31=IfcRelAggregates RelatingObject:#900 | RelatedObjects:(#30)
    #32=IfcRelContainedInSpatialStructure RelatingStructure:#30 | RelatedElements:(#1)
    #40=IfcBuildingStorey Elevation:4.
    #41=IfcRelAggregates RelatingObject:#20 | RelatedObjects:(#40)
    #42=IfcRelContainedInSpatialStructure RelatingStructure:#40 | RelatedElements:(#2)
    #43=IfcRelAggregates RelatingObject:#2 | RelatedObjects:(#3)
    ${[1, 2, 3, 4].map((id) => wallWith(id, VALUES)).join('')}`;

  it.each(['IFC2X3', 'IFC4'] as const)('each have their own units in %s', async (schema) => {
    const elements = await elementsOf(merged('#903'), schema);
    expect([1, 2, 3, 4].map((id) => siValues(elements, id))).toEqual([
      [0.01, 2],
      [10, 2],
      [10, 2],
      [null, 2],
    ]);
    expect([30, 40].map((id) => elements.elevationOf(id))).toEqual([3, 4]);
    expect(elements.model.diagnostics().filter(({ code }) => /PROJECT/.test(code))).toMatchObject([
      { code: 'SEVERAL_PROJECTS', expressId: 20, message: expect.stringContaining('beside #900') },
    ]);
  });

  it.each([
    `#50=IfcGeometricRepresentationContext ContextType:'Model'
     #51=IfcMapConversion SourceCRS:#50 | Eastings:2683000.`,
    `#51=IFCPROPERTYSINGLEVALUE('Eastings',$,IFCLENGTHMEASURE(2683000.),$);
     #52=IfcPropertySet Name:'ePset_MapConversion' | HasProperties:(#51)
     #53=IfcRelDefinesByProperties RelatedObjects:(#20) | RelatingPropertyDefinition:#52`,
  ])('give a map conversion the units of the one that has it: %#', async (conversion) => {
    const text = merged('#903').replace('#20=IfcProject', '$& RepresentationContexts:(#50) |');
    const elements = await elementsOf(`${text}\n${conversion}`);
    expect(georeferencingOf(elements)).toMatchObject({ eastings: 2683000, mapUnit: 'm' });
  });

  it('leave no doubt if their units agree', async () => {
    expect(siValues(await elementsOf(merged('#902')), 4)).toEqual([0.01, 2]);
  });
});

it.each([
  ['IFCCOUNTMEASURE(8.),#20', 8, 'pcs'],
  ['IFCINTEGER(8),#20', 8, 'pcs'],
  ['IFCCOUNTMEASURE(2.),#22', 24, 'pcs'],
  ['IFCLENGTHMEASURE(8.),#20', null, null],
  ['IFCPLANEANGLEMEASURE(8.),#20', null, null],
  ['IFCREAL(8.),#24', null, null],
])('takes %s in a context-dependent unit as %s %s', async (value, siValue, siUnit) => {
  const text = wallWith(1, { N: value }).replace(/(,#2\d),\$/, '$1');
  const { properties } = await elementsOf(`${MILLIMETRES}${text}
    #20=IFCCONTEXTDEPENDENTUNIT(#21,.USERDEFINED.,'pcs');
    #21=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);
    #22=IFCCONVERSIONBASEDUNIT(#21,.USERDEFINED.,'dozen',#23);
    #23=IFCMEASUREWITHUNIT(IFCCOUNTMEASURE(12.),#20);
    #24=IFCCONTEXTDEPENDENTUNIT(#25,.USERDEFINED.,'bricks');
    #25=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);`);
  expect(properties.of(1)).toMatchObject([{ siValue, siUnit }]);
});

describe('a storey with no Elevation', () => {
  const placement = (id: number, z: number, parent = '$') => `
    #${id}=IFCLOCALPLACEMENT(${parent},#${id + 1});
    #${id + 1}=IFCAXIS2PLACEMENT3D(#${id + 2},$,$);
    #${id + 2}=IFCCARTESIANPOINT((0.,0.,${z}.));`;

  it('takes the height of its placement above its building', async () => {
    const elements = await elementsOf(
      `${MILLIMETRES}
      #1=IfcBuildingStorey Name:'relative' | ObjectPlacement:#120
      #2=IfcBuildingStorey Name:'on another' | ObjectPlacement:#130
      #3=IfcBuildingStorey Name:'absolute' | ObjectPlacement:#140
      #4=IfcBuildingStorey Name:'stated' | ObjectPlacement:#120 | Elevation:0.
      #5=IfcBuildingStorey Name:'unplaced'
      #6=IfcBuildingStorey Name:'circular' | ObjectPlacement:#150
      #7=IfcBuildingStorey Name:'in no building' | ObjectPlacement:#140
      #10=IfcBuilding ObjectPlacement:#110
      #11=IfcRelAggregates RelatingObject:#10 | RelatedObjects:(#1,#2,#3,#4,#5,#6)
      ${placement(100, 400_000)}${placement(110, 12_300, '#100')}${placement(120, 3200, '#110')}
      ${placement(130, 1500, '#120')}${placement(140, 409_500)}${placement(150, 1, '#150')}`,
      'IFC4X3',
    );
    const elevations = [1, 2, 3, 4, 5, 6, 7, 10].map((id) => detailsOf(elements, id).elevation);
    expect(elevations).toEqual([3.2, 4.7, -2.8, 0, null, null, 409.5, null]);
    const storeys = spatialTreeOf(elements).filter(({ parent }) => parent?.expressId === 10);
    expect(storeys.map(({ element }) => element.expressId)).toEqual([3, 4, 1, 2, 5, 6]);
  });
});
