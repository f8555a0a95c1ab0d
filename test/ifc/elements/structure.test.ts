import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nearestAncestor } from '../../../src/ifc/elements/ancestors.js';
import { detailsOf } from '../../../src/ifc/elements/details.js';
import { RELATIONS } from '../../../src/ifc/elements/relations.js';
import { spatialTreeOf } from '../../../src/ifc/elements/spatial-tree.js';
import { elementsOf, globalIdOf, MILLIMETRES, SCHEMAS } from './fixtures.js';

const BUILDING = `${MILLIMETRES}
  #1=IfcBuilding Name:'Building'
  #2=IfcBuildingStorey Name:'Upper' | Elevation:3000.
  #3=IfcBuildingStorey Name:'Lower' | Elevation:0.
  #4=IfcSpace Name:'Room'
  #10=IfcWall
  #11=IfcOpeningElement
  #12=IfcDoor
  #13=IfcStair
  #14=IfcStairFlight
  #15=IfcDiscreteAccessory
  #16=IfcFurnishingElement
  #17=IfcSlab
  #18=IfcRailing
  #20=IfcSystem
  #21=IfcGroup
  #22=IfcWallType
  #30=IfcRelAggregates RelatingObject:#900 | RelatedObjects:(#1)
  #31=IfcRelAggregates RelatingObject:#1 | RelatedObjects:(#2,#3)
  #32=IfcRelAggregates RelatingObject:#2 | RelatedObjects:(#4)
  #33=IfcRelContainedInSpatialStructure RelatingStructure:#3 | RelatedElements:(#10,#13,#404)
  #34=IfcRelContainedInSpatialStructure RelatingStructure:#4 | RelatedElements:(#16,#18)
  #35=IfcRelContainedInSpatialStructure RelatingStructure:#1 | RelatedElements:(#17)
  #36=IfcRelVoidsElement RelatingBuildingElement:#10 | RelatedOpeningElement:#11
  #37=IfcRelFillsElement RelatingOpeningElement:#11 | RelatedBuildingElement:#12
  #38=IfcRelAggregates RelatingObject:#13 | RelatedObjects:(#14,#18)
  #39=IfcRelNests RelatingObject:#14 | RelatedObjects:(#15)
  #40=IfcRelAssignsToGroup RelatingGroup:#20 | RelatedObjects:(#10,#12)
  #41=IfcRelAssignsToGroup RelatingGroup:#21 | RelatedObjects:(#10)
  #42=IfcRelDefinesByType RelatingType:#22 | RelatedObjects:(#10)`;

describe.each(SCHEMAS)('structure in %s', (schema) => {
  it('finds storeys through openings, fillings, wholes, nests and spaces', async () => {
    const elements = await elementsOf(BUILDING, schema);
    const expected = {
      2: null,
      4: 2,
      10: 3,
      11: 3,
      12: 3,
      14: 3,
      15: 3,
      16: 2,
      17: null,
      18: 2,
      20: null,
    };
    const found = Object.keys(expected).map((id) => [id, elements.storeyOf(Number(id))]);
    expect(Object.fromEntries(found)).toEqual(expected);
  });

  it('follows each relation', async () => {
    const elements = await elementsOf(BUILDING, schema);
    const cases = [
      ['type', 10, [22]],
      ['occurrences', 22, [10]],
      ['container', 16, [4]],
      ['container', 12, [3]],
      ['container', 1, []],
      ['contents', 3, [10, 13]],
      ['whole', 15, [14]],
      ['parts', 13, [14, 18]],
      ['openings', 10, [11]],
      ['fillings', 10, [12]],
      ['fillings', 11, [12]],
      ['fills', 12, [11]],
      ['host', 12, [10]],
      ['host', 11, [10]],
      ['groups', 10, [20, 21]],
      ['systems', 10, [20]],
      ['members', 20, [10, 12]],
    ] as const;
    expect(cases.map(([name, id]) => [name, id, RELATIONS[name](elements, id)])).toEqual(cases);
  });

  it('lists the spatial tree with the lowest storey first', async () => {
    const tree = spatialTreeOf(await elementsOf(BUILDING, schema));
    expect(
      tree.map((node) => [node.depth, node.element.name, node.parent?.name, node.elementCount]),
    ).toEqual([
      [0, 'Project', undefined, 0],
      [1, 'Building', 'Project', 1],
      [2, 'Lower', 'Building', 6],
      [2, 'Upper', 'Building', 0],
      [3, 'Room', 'Upper', 2],
    ]);
  });

  it("takes the type's predefined type where the element says nothing", async () => {
    const elements = await elementsOf(
      `#1=IfcSlab PredefinedType:.ROOF.
      #2=IfcSlab PredefinedType:.NOTDEFINED.
      #3=IfcSlab
      #4=IfcSlab PredefinedType:.NOTDEFINED.
      #5=IfcRoof ${schema === 'IFC2X3' ? 'ShapeType' : 'PredefinedType'}:.HIP_ROOF.
      #6=IfcSlabType PredefinedType:.FLOOR.
      #7=IfcRelDefinesByType RelatingType:#6 | RelatedObjects:(#1,#2,#3)`,
      schema,
    );
    expect([1, 2, 3, 4, 5].map((id) => detailsOf(elements, id).predefinedType)).toEqual([
      'ROOF',
      'FLOOR',
      'FLOOR',
      'NOTDEFINED',
      'HIP_ROOF',
    ]);
  });
});

it('survives cycles of wholes and of spaces', async () => {
  const elements = await elementsOf(`
    #1=IfcSpace
    #2=IfcSpace
    #3=IfcWall
    #4=IfcWall
    #5=IfcRelAggregates RelatingObject:#1 | RelatedObjects:(#2)
    #6=IfcRelAggregates RelatingObject:#2 | RelatedObjects:(#1)
    #7=IfcRelAggregates RelatingObject:#3 | RelatedObjects:(#4)
    #8=IfcRelAggregates RelatingObject:#4 | RelatedObjects:(#3)`);
  expect([1, 2, 3, 4].map((id) => elements.storeyOf(id))).toEqual([null, null, null, null]);
  expect(spatialTreeOf(elements).map(({ element }) => element.expressId)).toEqual([1, 2]);
});

it('finds every holder of a GlobalId', async () => {
  const elements = await elementsOf(`#1=IfcWall\n#2=IfcWallType GlobalId:'${globalIdOf(1)}'`);
  expect(elements.withGlobalId(globalIdOf(1))).toEqual([1, 2]);
  expect(elements.withGlobalId('constructor')).toEqual([]);
});

describe('nearestAncestor', () => {
  it('agrees with a plain walk in any graph, in any order of asking', () => {
    const id = fc.nat(11);
    const nodes = fc.array(fc.record({ parent: fc.option(id), wanted: fc.boolean() }), {
      minLength: 12,
      maxLength: 12,
    });
    fc.assert(
      fc.property(nodes, fc.array(id, { minLength: 12 }), (graph, questions) => {
        const find = nearestAncestor(
          (each) => graph[each].parent,
          (each) => graph[each].wanted,
        );
        for (const start of questions) {
          const path = [start];
          for (
            let at = graph[start].parent;
            at !== null && !path.includes(at);
            at = graph[at].parent
          )
            path.push(at);
          expect(find(start)).toBe(path.slice(1).find((each) => graph[each].wanted) ?? null);
        }
      }),
    );
  });

  it('takes a number of steps that is linear in the depth', () => {
    let steps = 0;
    const find = nearestAncestor(
      (id) => (steps++, id === 0 ? null : id - 1),
      (id) => id === 0,
    );
    for (let id = 50_000; id > 0; id--) find(id);
    expect(steps).toBe(50_000);
  });
});
