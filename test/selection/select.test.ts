import { describe, expect, it } from 'vitest';
import { validateFilter } from '../../src/selection/filter.js';
import { parseFilter } from '../../src/selection/parse-filter.js';
import { selectElements } from '../../src/selection/select.js';
import {
  elementsOf,
  globalIdOf,
  MILLIMETRES,
  SCHEMAS,
  wallWith,
} from '../ifc/elements/fixtures.js';
import { subjectOf, subjectOver } from './subjects.js';

const BUILDING = `
  #1=IfcBuilding Name:'Block'
  #2=IfcBuildingStorey Name:'Level 2'
  #3=IfcSpace Name:'101' | LongName:'Kitchen'
  #4=IfcWallStandardCase Name:'Mur d\\X\\E9cor' | Tag:'W-1' | Representation:#30
  #5=IfcWall Name:'North wall' | Description:'Party wall'
  #6=IfcSlab PredefinedType:.ROOF.
  #7=IfcWallType Name:'Cavity'
  #8=IfcZone Name:'Flat'
  #10=IfcRelAggregates RelatingObject:#1 | RelatedObjects:(#2)
  #11=IfcRelAggregates RelatingObject:#2 | RelatedObjects:(#3)
  #12=IfcRelContainedInSpatialStructure RelatingStructure:#2 | RelatedElements:(#4)
  #13=IfcRelContainedInSpatialStructure RelatingStructure:#3 | RelatedElements:(#5)
  #14=IfcRelDefinesByType RelatingType:#7 | RelatedObjects:(#5)
  #15=IfcRelAssignsToGroup RelatingGroup:#8 | RelatedObjects:(#3)
  #20=IfcMaterial Name:'Brick'
  #21=IfcRelAssociatesMaterial RelatingMaterial:#20 | RelatedObjects:(#7)
  #22=IfcClassification Name:'Elements'
  #23=IfcClassificationReference Identification:'E.10' | ReferencedSource:#22
  #24=IfcClassificationReference Identification:'330'
  #25=IfcRelAssociatesClassification RelatingClassification:#23 | RelatedObjects:(#4)
  #26=IfcRelAssociatesClassification RelatingClassification:#24 | RelatedObjects:(#4,#6)
  #30=IFCPRODUCTDEFINITIONSHAPE($,$,(#31,#32));
  #31=IFCSHAPEREPRESENTATION($,'Axis','Curve2D',(#33));
  #32=IFCSHAPEREPRESENTATION($,'Body','SweptSolid',(#34));
  #33=IfcPolyline
  #34=IfcExtrudedAreaSolid
  #35=IFCPRESENTATIONLAYERASSIGNMENT('A-WALL',$,(#32),$);`;

async function select(text: string, json: unknown, verdicts?) {
  const where = parseFilter(json);
  validateFilter(where, () => {});
  return selectElements(await subjectOf(text, verdicts), where);
}

describe('filters', () => {
  it.each([
    [{}, [1, 2, 3, 4, 5, 6]],
    [{ name: null, or: null }, [1, 2, 3, 4, 5, 6]],
    [{ ifcTypes: ['IFCWALL'] }, [4, 5]],
    [{ ifcTypes: [] }, []],
    [{ exactIfcTypes: ['ifcwall'] }, [5]],
    [{ globalIds: [globalIdOf(6), globalIdOf(7)] }, [6]],
    [{ expressIds: [5, 20, 404] }, [5]],
    [{ search: 'WALL north' }, [5]],
    [{ search: 'kitchen' }, [3]],
    [{ search: 'w-1' }, [4]],
    [{ name: { equals: 'north wall' } }, []],
    [{ name: { equals: 'north wall', ignoreCase: true } }, [5]],
    [{ name: { contains: 'de\u0301cor' } }, [4]],
    [{ name: { in: ['Block', '101'] } }, [1, 3]],
    [{ name: { matches: '^\\d+$' } }, [3]],
    [{ name: { exists: false } }, [6]],
    [{ description: { startsWith: 'Party' } }, [5]],
    [{ tag: { exists: true } }, [4]],
    [{ predefinedType: { equals: 'roof' } }, [6]],
    [{ typeName: { equals: 'Cavity' } }, [5]],
    [{ storey: { equals: 'Level 2' } }, [3, 4, 5]],
    [{ storey: { exists: false } }, [1, 2, 6]],
    [{ within: { name: { equals: 'Block' } } }, [2, 3, 4, 5]],
    [{ within: { group: { equals: 'Flat' } } }, [5]],
    [{ material: { equals: 'Brick' } }, [5]],
    [{ layer: { equals: 'A-WALL' } }, [4]],
    [{ classification: {} }, [4, 6]],
    [{ classification: { system: { equals: 'Elements' }, code: { startsWith: 'E.' } } }, [4]],
    [{ classification: { system: { equals: 'Elements' }, code: { equals: '330' } } }, []],
    [{ representation: { identifier: { equals: 'Body' }, itemTypes: ['IfcSweptAreaSolid'] } }, [4]],
    [{ representation: { type: { equals: 'Curve2D' }, itemTypes: ['IfcSweptAreaSolid'] } }, []],
  ])('%j', async (where, expected) => {
    expect(await select(BUILDING, where)).toEqual(expected);
  });
});

describe('objects other than products', () => {
  it.each([
    [{ ifcTypes: ['IfcWallType', 'IfcSlab'] }, [6, 7]],
    [{ ifcTypes: ['IfcRoot'], name: { in: ['Flat', 'Brick'] } }, [8]],
    [{ and: [{ ifcTypes: ['IfcTypeObject'] }, { material: { exists: true } }] }, [7]],
    [{ not: { ifcTypes: ['IfcWallType', 'IfcSpatialElement'] } }, [4, 5, 6]],
    [{ or: [{ ifcTypes: ['IfcZone'] }, { material: { exists: true } }] }, [5, 8]],
    [{ or: [{ ifcTypes: ['IfcWallType'], tag: { exists: true } }, { search: 'Cavity' }] }, []],
  ])('are listed only by a branch that names them: %j', async (where, expected) => {
    expect(await select(BUILDING, where)).toEqual(expected);
  });
});

it.each(SCHEMAS)('knows a renamed entity by either name in %s', async (schema) => {
  const subject = subjectOver(await elementsOf('#1=IfcWall\n#2=IfcSpace', schema));
  const names = ['IfcBuildingElement', 'IfcBuiltElement', 'IfcSpatialElement', 'IfcRoad'];
  expect(names.map((name) => selectElements(subject, { ifcTypes: [name] }))).toEqual([
    [1],
    [1],
    [2],
    [],
  ]);
});

describe('property filters', () => {
  const WALLS = `${MILLIMETRES}
    ${wallWith(1, { Width: 'IFCLENGTHMEASURE(199.99999)', Outer: 'IFCBOOLEAN(.T.)', Rating: "IFCLABEL('90')", Id: 'IFCINTEGER(12345678)' })}
    ${wallWith(2, { Width: 'IFCLENGTHMEASURE(300.)', Outer: 'IFCBOOLEAN(.F.)', Rating: '$', Id: 'IFCINTEGER(12345679)' })}
    ${wallWith(3, { Width: 'IFCVOLUMEMEASURE(0.2)' }, 'Other')}
    #4=IfcWall
    #5=IfcPropertySet Name:'Data' | HasProperties:(#7)
    #6=IfcRelDefinesByProperties RelatedObjects:(#4) | RelatingPropertyDefinition:#5
    #7=IfcPropertyListValue Name:'Width' | ListValues:(IFCLENGTHMEASURE(100.),IFCLENGTHMEASURE(500.))`;

  it.each([
    [{ name: 'Width' }, [1, 2, 3, 4]],
    [{ set: 'Other', name: 'Width' }, [3]],
    [{ name: 'Width', equals: 0.2 }, [1]],
    [{ name: 'Width', lt: 0.2 }, [4]],
    [{ name: 'Width', gte: 0.2, lte: 0.3 }, [1, 2]],
    [{ name: 'Width', gt: 0.3 }, [4]],
    [{ name: 'Width', in: [0.1, 0.3, 'wide'] }, [2, 4]],
    [{ name: 'Outer', equals: false }, [2]],
    [{ name: 'Rating', equals: '90' }, [1]],
    [{ name: 'Rating', equals: 90 }, []],
    [{ name: 'Rating', matches: '^9' }, [1]],
    [{ name: 'Rating', exists: false }, [2, 3, 4]],
    [{ name: 'Id', equals: 12345678 }, [1]],
  ])('%j', async (property, expected) => {
    expect(await select(WALLS, { property })).toEqual(expected);
  });

  it('takes a reference to a record with no name for a value', async () => {
    const text = `
      #1=IfcWall
      #2=IfcPropertySet Name:'Warranty' | HasProperties:(#4)
      #3=IfcRelDefinesByProperties RelatedObjects:(#1) | RelatingPropertyDefinition:#2
      #4=IfcPropertyReferenceValue Name:'Contact' | PropertyReference:#5
      #5=IfcPerson FamilyName:'Mason'`;
    expect(await select(text, { property: { name: 'Contact', exists: true } })).toEqual([1]);
    expect(await select(text, { property: { name: 'Contact', exists: false } })).toEqual([]);
  });

  it('keeps a number in an unknown unit out of a comparison and out of its negation', async () => {
    expect(await select(WALLS, { not: { property: { name: 'Width', equals: 0.2 } } })).toEqual([
      2, 4,
    ]);
  });
});

describe('conformance filters', () => {
  const WALLS = [1, 2, 3, 4, 5].map((id) => `#${id}=IfcWall Name:'Wall ${id}'`).join('\n');
  const verdicts = { 1: 'pass', 2: 'missing', 3: 'invalid', 4: 'undecided', 5: 'exempt' } as const;
  const template = 'T';

  it.each([
    [{ failing: template }, [2, 3]],
    [{ passing: template }, [1]],
    [{ conformance: { template, reason: 'INVALID' } }, [3]],
    [{ conformance: { template, status: ['INDETERMINATE'] } }, [4]],
    [{ not: { failing: template } }, [1, 5]],
    [{ not: { passing: template } }, [2, 3, 5]],
    [{ not: { not: { passing: template } } }, [1]],
    [{ not: { conformance: { template, status: ['NOT_APPLICABLE'] } } }, [1, 2, 3, 4]],
    [{ not: { failing: template, expressIds: [2] } }, [1, 3, 4, 5]],
    [{ or: [{ failing: template }, { expressIds: [4] }] }, [2, 3, 4]],
  ])('%j', async (where, expected) => {
    expect(await select(WALLS, where, verdicts)).toEqual(expected);
  });

  it('checks only the elements that cheaper conditions leave', async () => {
    const subject = await subjectOf(WALLS, verdicts);
    selectElements(subject, { and: [{ failing: template }, { name: { equals: 'Wall 3' } }] });
    expect(subject.checked).toEqual([3]);
  });
});

it('matches a pattern that would make a backtracking engine hang', async () => {
  const wall = `#1=IfcWall Name:'${'a'.repeat(200)}!'`;
  expect(await select(wall, { name: { matches: '^(a+)+$' } })).toEqual([]);
});

describe('mistakes', () => {
  const deep = Array.from({ length: 40 }).reduce((inner) => ({ not: inner }), {});

  it.each([
    [
      { or: [{ within: { ifcTypes: ['IfcWal'] } }] },
      'Unknown IFC entity "IfcWal". Did you mean "IfcWall"',
    ],
    [
      { ifcTypes: ['IfcMaterial'] },
      'ifcTypes takes IfcObjectDefinition and its subtypes; IfcMaterial is not one.',
    ],
    [
      { exactIfcTypes: ['IfcElement'] },
      'IfcElement is abstract, so no element is exactly one. Use ifcTypes.',
    ],
    [
      { representation: { itemTypes: ['IfcWall'] } },
      'itemTypes takes IfcRepresentationItem and its subtypes',
    ],
    [{ name: { matches: '(a' } }, 'The pattern "(a" is not valid RE2: missing closing ): `(a`.'],
    [{ classification: { code: { matches: '(a)\\1' } } }, 'is not valid RE2'],
    [{ tag: { matches: '[ab]{1000}'.repeat(9) } }, 'repeats too much to be run.'],
    [
      { property: { name: 'A', equals: [1] } },
      'Property "A" can be compared only with text, a number or a boolean.',
    ],
    [{ property: { name: 'A', exists: false, gt: 1 } }, 'asks for a value and for "exists: false"'],
    [{ or: Array(1001).fill({}) }, 'A filter may have at most 1000 parts, nested at most 32 deep.'],
    [deep, 'A filter may be nested at most 32 deep.'],
    [
      { and: [{ ifcType: 'IfcWall' }] },
      'where.and[0] has no field "ifcType". Did you mean "ifcTypes"',
    ],
    [JSON.parse('{"__proto__": {}}'), 'where has no field "__proto__".'],
    [{ name: 'Wall' }, 'where.name must be an object.'],
    [{ property: { set: 'Data' } }, 'where.property needs the field "name".'],
    [
      { conformance: { template: 'T', status: 'BAD' } },
      'where.conformance.status must be one of PASS, FAIL',
    ],
  ])('refuses filter %#', (json, message) => {
    expect(() => validateFilter(parseFilter(json), () => {})).toThrow(message);
  });

  it('has every template checked, however deep', () => {
    const seen = [];
    const conformance = { template: 'B', reading: 'PUBLISHED', followMappedItems: true } as const;
    validateFilter({ failing: 'A', not: { within: { conformance } } }, (query) => seen.push(query));
    expect(seen).toMatchObject([
      { rules: 'A', kind: 'TEMPLATE' },
      { rules: 'B', kind: 'TEMPLATE', reading: 'PUBLISHED', followMappedItems: true },
    ]);
  });
});
