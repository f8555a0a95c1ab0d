import { describe, expect, it } from 'vitest';
import { classificationsOf } from '../../../src/ifc/elements/classifications.js';
import { layersOf } from '../../../src/ifc/elements/layers.js';
import { materialsOf } from '../../../src/ifc/elements/materials.js';
import * as shapes from '../../../src/ifc/elements/shapes.js';
import { elementsOf, MILLIMETRES, SCHEMAS } from './fixtures.js';

const TYPED = `${MILLIMETRES}
  #1=IfcWall
  #2=IfcWall
  #3=IfcWallType
  #4=IfcRelDefinesByType RelatedObjects:(#1,#2) | RelatingType:#3
  #5=IfcMaterial Name:'Brick'
  #6=IfcMaterial Name:'Steel'`;

const materialFor = (element: number, definition: number) =>
  `#${80 + element}=IfcRelAssociatesMaterial RelatedObjects:(#${element}) | RelatingMaterial:#${definition}`;

const classify = (element: number, reference: number) =>
  `#${100 + reference}=IfcRelAssociatesClassification RelatedObjects:(#${element}) | RelatingClassification:#${reference}`;

describe.each(SCHEMAS)('associations in %s', (schema) => {
  it("gives an element's own layers, or else its type's material", async () => {
    const elements = await elementsOf(
      `${TYPED}
      #10=IfcMaterialLayerSetUsage ForLayerSet:#11
      #11=IfcMaterialLayerSet MaterialLayers:(#12,#13) | LayerSetName:'Cavity wall'
      #12=IfcMaterialLayer Material:#5 | LayerThickness:115.
      #13=IfcMaterialLayer LayerThickness:40.
      ${materialFor(1, 10)}
      ${materialFor(3, 6)}`,
      schema,
    );
    expect(materialsOf(elements, 1)).toMatchObject([
      { role: 'LAYER', name: 'Brick', setName: 'Cavity wall', thickness: 0.115, fromType: false },
      { role: 'LAYER', name: null, expressId: null, thickness: 0.04 },
    ]);
    expect(materialsOf(elements, 2)).toMatchObject([
      { role: 'SINGLE', name: 'Steel', setName: null, fromType: true },
    ]);
  });

  it('reads a list of materials', async () => {
    const elements = await elementsOf(
      `${TYPED}\n#10=IFCMATERIALLIST((#5,#404,#6));\n${materialFor(1, 10)}`,
      schema,
    );
    expect(materialsOf(elements, 1)).toMatchObject([
      { role: 'LIST_MEMBER', name: 'Brick' },
      { role: 'LIST_MEMBER', name: 'Steel' },
    ]);
  });

  it("overrides the type's classification within one system only", async () => {
    const code = schema === 'IFC2X3' ? 'ItemReference' : 'Identification';
    const elements = await elementsOf(
      `${TYPED}
      #10=IfcClassification Name:'Elements' | Edition:'2'
      #11=IfcClassification Name:'Costs'
      #12=IfcClassificationReference ${code}:'E.10' | Name:'Outer walls' | ReferencedSource:#10
      #13=IfcClassificationReference ${code}:'E' | ReferencedSource:#10
      #14=IfcClassificationReference ${code}:'330' | ReferencedSource:#11
      ${classify(1, 12)}\n${classify(3, 13)}\n${classify(3, 14)}`,
      schema,
    );
    expect(classificationsOf(elements, 1)).toMatchObject([
      { system: 'Elements', edition: '2', code: 'E.10', name: 'Outer walls', fromType: false },
      { system: 'Costs', code: '330', fromType: true },
    ]);
  });

  it('follows mapped items to their shapes and layers, even round a cycle', async () => {
    const elements = await elementsOf(
      `#1=IfcDoor Representation:#2
      #2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3,#404));
      #3=IFCSHAPEREPRESENTATION(#8,'Body','MappedRepresentation',(#4));
      #4=IfcMappedItem MappingSource:#5
      #5=IfcRepresentationMap MappedRepresentation:#6
      #6=IFCSHAPEREPRESENTATION(#8,'Body','Brep',(#7,#4));
      #7=IfcFacetedBrep
      #8=IfcGeometricRepresentationSubContext ContextIdentifier:'Body' | ContextType:'Model' | TargetView:.MODEL_VIEW.
      #9=IFCPRESENTATIONLAYERASSIGNMENT('A-DOOR',$,(#3),$);
      #10=IFCPRESENTATIONLAYERASSIGNMENT('A-GLAZ',$,(#7),$);
      #11=IfcTypeProduct RepresentationMaps:(#5)
      #12=IFCSHAPEASPECT((#6),'Leaf',$,.T.,#2);`,
      schema,
    );
    const { model } = elements;
    const brep = { expressId: 6, identifier: 'Body', type: 'Brep' };
    expect(shapes.representationsOfElement(model, 1)).toMatchObject([{ expressId: 3 }]);
    expect(shapes.representationsOfElement(model, 11)).toEqual([brep]);
    expect(shapes.aspectsOfElement(model, 1)).toEqual([
      { expressId: 12, name: 'Leaf', description: null },
    ]);
    expect(shapes.representationsOfAspect(model, 12)).toEqual([brep]);
    expect([4, 7].map((item) => shapes.mappedRepresentationOf(model, item))).toEqual([brep, null]);
    expect(shapes.contextOf(model, 3)).toEqual({
      expressId: 8,
      identifier: 'Body',
      type: 'Model',
      targetView: 'MODEL_VIEW',
    });
    expect(layersOf(elements, 1).map(({ name }) => name)).toEqual(['A-DOOR', 'A-GLAZ']);
  });
});

it.each(['IFC4', 'IFC4X3'] as const)('reads profiles and constituents in %s', async (schema) => {
  const elements = await elementsOf(
    `${TYPED}
    #10=IfcMaterialProfileSetUsage ForProfileSet:#11
    #11=IfcMaterialProfileSet Name:'Beams' | MaterialProfiles:(#12)
    #12=IfcMaterialProfile Material:#6 | Profile:#13
    #13=IfcIShapeProfileDef ProfileName:'IPE200'
    #14=IfcMaterialConstituentSet MaterialConstituents:(#15)
    #15=IfcMaterialConstituent Name:'Core' | Material:#5 | Fraction:0.75
    ${materialFor(1, 10)}\n${materialFor(2, 14)}`,
    schema,
  );
  expect([1, 2].flatMap((id) => materialsOf(elements, id))).toMatchObject([
    { role: 'PROFILE', name: 'Steel', setName: 'Beams', profileName: 'IPE200' },
    { role: 'CONSTITUENT', name: 'Brick', partName: 'Core', fraction: 0.75 },
  ]);
});

it('finds the system above a chain of references, and none above a cycle', async () => {
  const elements = await elementsOf(`${TYPED}
    #10=IfcClassification Name:'Elements'
    #11=IfcClassificationReference Identification:'E' | ReferencedSource:#10
    #12=IfcClassificationReference Identification:'E.10' | ReferencedSource:#11
    #13=IfcClassificationReference Identification:'X' | ReferencedSource:#13
    ${classify(1, 12)}\n${classify(1, 13)}\n${classify(1, 10)}`);
  expect(
    classificationsOf(elements, 1).map(({ system, code, name }) => [system, code, name]),
  ).toEqual([
    ['Elements', null, null],
    ['Elements', 'E.10', null],
    [null, 'X', null],
  ]);
});

it('reads an IFC2X3 notation', async () => {
  const elements = await elementsOf(
    `${TYPED}
    #10=IfcClassification Name:'Elements'
    #11=IFCCLASSIFICATIONNOTATIONFACET('E.10');
    #12=IFCCLASSIFICATIONITEM(#11,#10,'Outer walls');
    #13=IFCCLASSIFICATIONNOTATION((#11));
    ${classify(1, 13)}`,
    'IFC2X3',
  );
  expect(classificationsOf(elements, 1)).toMatchObject([
    { system: 'Elements', code: 'E.10', name: 'Outer walls' },
  ]);
});
