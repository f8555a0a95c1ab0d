import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { writeGlb } from '../../src/worker/glb.js';
import { cross, dot, type Vector } from '../../src/ifc/geometry/vectors.js';
import { openModel } from '../../src/ifc/open-model.js';
import { modelOf } from '../support/models.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { problemsOf, readGlb } from './read-glb.js';

// #9 is a box of 2 × 1 × 3 m around the z axis.
const BASE = `
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#5=IFCUNITASSIGNMENT((#4));
#6=IFCPROJECT('0000000000000000000006',$,'P',$,$,$,$,(#3),#5);
#7=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2.,1.);
#8=IFCDIRECTION((0.,0.,1.));
#9=IFCEXTRUDEDAREASOLID(#7,#2,#8,3.);
#10=IFCSHAPEREPRESENTATION(#3,'Body','SweptSolid',(#9));
#11=IFCREPRESENTATIONMAP(#2,#10);`;

/** Uses the numbers from `id` to `id + 4`. */
const wall = (id: number, representations: string, at = '0.,0.,0.') => `
#${id}=IFCWALL('${String(id).padStart(22, '0')}',$,$,$,$,#${id + 1},#${id + 2},$,$);
#${id + 1}=IFCLOCALPLACEMENT($,#${id + 3});
#${id + 2}=IFCPRODUCTDEFINITIONSHAPE($,$,(${representations}));
#${id + 3}=IFCAXIS2PLACEMENT3D(#${id + 4},$,$);
#${id + 4}=IFCCARTESIANPOINT((${at}));`;

async function glbOf(...records: string[]) {
  const glb = await writeGlb(await modelOf([BASE, ...records].join('')));
  expect(await problemsOf(glb)).toEqual([]);
  return readGlb(glb);
}

describe('writeGlb', () => {
  it('draws the sample in metres, with an id on each element and one mesh for each shape', async () => {
    const model = await openModel(packagePath('sample/building.ifc'));
    const glb = await writeGlb(model);
    expect(await problemsOf(glb)).toEqual([]);
    const { nodes, boundsOf, revision } = await readGlb(glb);
    const named = (pattern: RegExp) =>
      nodes.filter((n) =>
        pattern.test(`${model.attribute(n.getExtras().expressId as number, 'Name')}`),
      );
    expect(revision).toBe(model.revision);
    for (const node of nodes) {
      const { expressId, globalId } = node.getExtras();
      expect([node.getName(), globalId]).toEqual(
        Array(2).fill(model.attribute(expressId as number, 'GlobalId')),
      );
    }
    expect(boundsOf(named(/East wall 1.E2/)[0]!)).toEqual([
      [17.85, 5.4, 3.4],
      [18.15, 10.65, 6.55],
    ]);
    const windows = named(/^Window/);
    expect(windows).toHaveLength(33);
    expect(new Set(windows.map((node) => node.getMesh())).size).toBe(2);
    expect(named(/Café|^0.03|Stair well 1/).map((n) => n.getExtras().isVoid)).toEqual([true, true]);
  });

  it('keeps millimetres at survey coordinates, whether placed there or drawn there', async () => {
    const { nodes, boundsOf } = await glbOf(
      wall(20, '#10', '2600000.001,5200000.002,400.003'),
      wall(30, '#42'),
      `
#40=IFCCARTESIANPOINTLIST3D(((2600005.001,5200000.002,400.),(2600006.001,5200000.002,400.),(2600005.001,5200001.003,400.)));
#41=IFCTRIANGULATEDFACESET(#40,$,$,((1,2,3)),$);
#42=IFCSHAPEREPRESENTATION(#3,'Body','Tessellation',(#41));`,
      wall(50, '#10'),
    );
    expect(nodes.slice(0, 2).map(boundsOf)).toEqual([
      [
        [2599999.001, 5199999.502, 400.003],
        [2600001.001, 5200000.502, 403.003],
      ],
      [
        [2600005.001, 5200000.002, 400],
        [2600006.001, 5200001.003, 400],
      ],
    ]);
    // The stray wall at zero does not pull the origin away from the others.
    for (const node of nodes.slice(0, 2))
      expect(Math.hypot(...node.getTranslation())).toBeLessThan(10);
  });

  it('keeps a stretched and mirrored shape the right way out', async () => {
    const { nodes, cornersOf } = await glbOf(
      wall(20, '#33'),
      `
#30=IFCDIRECTION((-1.,0.,0.));
#34=IFCDIRECTION((0.,1.,0.));
#31=IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM(#30,#34,#1,2.,#8,1.,1.);
#32=IFCMAPPEDITEM(#11,#31);
#33=IFCSHAPEREPRESENTATION(#3,'Body','MappedRepresentation',(#32));`,
    );
    const corners = cornersOf(nodes[0]!) as unknown as Vector[];
    let volume = 0;
    for (let i = 0; i < corners.length; i += 3) {
      volume += dot(corners[i]!, cross(corners[i + 1]!, corners[i + 2]!)) / 6;
    }
    expect(volume).toBeCloseTo(12);
  });

  it('gives a wall with an opening another mesh than the wall that shares its solid', async () => {
    const { nodes } = await glbOf(
      wall(20, '#10'),
      wall(30, '#10'),
      wall(40, '#10', '5.,0.,0.'),
      wall(50, '#10', '1.,0.25,1.').replace('IFCWALL', 'IFCOPENINGELEMENT'),
      `\n#60=IFCRELVOIDSELEMENT('0000000000000000000060',$,$,$,#30,#50);`,
    );
    const [plain, cut, moved] = nodes.map((node) => node.getMesh());
    expect([plain === moved, plain === cut]).toEqual([true, false]);
  });

  it('draws a clearance volume only for an element that has no body', async () => {
    const { nodes, boundsOf } = await glbOf(
      wall(20, '#10,#41'),
      wall(30, '#41'),
      `
#40=IFCEXTRUDEDAREASOLID(#7,#2,#8,9.);
#41=IFCSHAPEREPRESENTATION(#3,'Clearance','SweptSolid',(#40));`,
    );
    expect(nodes.map((node) => boundsOf(node)[1]![2])).toEqual([3, 9]);
  });

  it.each([
    ['is its own operand', '#40=IFCBOOLEANRESULT(.DIFFERENCE.,#40,#9);'],
    [
      'maps to itself',
      `#40=IFCMAPPEDITEM(#42,#43);
#42=IFCREPRESENTATIONMAP(#2,#41);
#43=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,$,$);`,
    ],
    [
      'is scaled beyond what 32 bits hold',
      `#40=IFCMAPPEDITEM(#11,#43);
#43=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#1,1.E60,$);`,
    ],
    ['has no profile', '#40=IFCEXTRUDEDAREASOLID(#999,#2,#8,9.);'],
    [
      'indexes a point that is not there',
      `#40=IFCPOLYGONALFACESET(#42,$,(#43),$);
#42=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)));
#43=IFCINDEXEDPOLYGONALFACE((888888888,2,3));`,
    ],
  ])('leaves out a shape that %s, and draws the others', async (_, item) => {
    const { nodes } = await glbOf(
      wall(20, '#41'),
      wall(30, '#10'),
      `\n${item}\n#41=IFCSHAPEREPRESENTATION(#3,'Body','CSG',(#40));`,
    );
    expect(nodes.map((node) => node.getExtras().expressId)).toEqual([30]);
  });

  it('is valid for a model with no mesh', async () => {
    expect((await glbOf()).nodes).toEqual([]);
  });
});

describeWithReferenceData('the GLB of a real model', () => {
  const names = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));
  it.each(names)('passes the Khronos validator: %s', async (name) => {
    const model = await openModel(referencePath('models', name));
    const glb = await writeGlb(model);
    expect(await problemsOf(glb)).toEqual([]);
    expect((await readGlb(glb)).nodes.length).toBeGreaterThan(2);
    model.close();
  });
});
