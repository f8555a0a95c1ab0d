import { describe, expect, it } from 'vitest';
import { catalogOf, searchName } from '../../../src/ifc/elements/properties/catalog.js';
import { elementsOf, MILLIMETRES, SCHEMAS, wallWith } from './fixtures.js';

const inSet = (members: string) => `${MILLIMETRES}
  #1=IfcWall
  #2=IfcPropertySet Name:'Data' | HasProperties:(#10)
  #3=IfcRelDefinesByProperties RelatedObjects:(#1) | RelatingPropertyDefinition:#2
  #4=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
  ${members}`;

const brief = (properties) =>
  properties.map(({ set, name, value, fromType }) => [set, name, value, fromType]);

describe.each(SCHEMAS)('properties in %s', (schema) => {
  it.each([
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCLABEL('EI 90')",
      { kind: 'SINGLE', value: 'EI 90', valueType: 'IfcLabel', unit: null, siValue: null },
    ],
    ["IfcPropertySingleValue Name:'P' | NominalValue:IFCBOOLEAN(.F.)", { value: false }],
    ["IfcPropertySingleValue Name:'P' | NominalValue:IFCLOGICAL(.U.)", { value: 'UNKNOWN' }],
    ["IfcPropertySingleValue Name:'P'", { value: null, valueType: null, siValue: null }],
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCINTEGER(3)",
      { value: 3, unit: null, siValue: 3, siUnit: null },
    ],
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCLENGTHMEASURE(200.)",
      { value: 200, unit: 'mm', siValue: 0.2, siUnit: 'm' },
    ],
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCREAL(200.) | Unit:#4",
      { value: 200, unit: 'cm', siValue: 2, siUnit: 'm' },
    ],
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCAREAMEASURE(200.) | Unit:#4",
      { value: 200, unit: 'cm', siValue: null, siUnit: null },
    ],
    [
      "IfcPropertySingleValue Name:'P' | NominalValue:IFCLENGTHMEASURE(200.) | Unit:#404",
      { value: 200, unit: null, siValue: null },
    ],
    [
      `IfcPropertyEnumeratedValue Name:'P' | EnumerationValues:(IFCLENGTHMEASURE(50.)) | EnumerationReference:#11
       #11=IFCPROPERTYENUMERATION('Sizes',(IFCLENGTHMEASURE(50.),IFCLENGTHMEASURE(60.)),#4);`,
      { kind: 'ENUMERATED', value: [50], unit: 'cm', siValue: [0.5] },
    ],
    [
      "IfcPropertyListValue Name:'P' | ListValues:(IFCLENGTHMEASURE(1.),IFCPOSITIVELENGTHMEASURE(2.))",
      { kind: 'LIST', value: [1, 2], siValue: [0.001, 0.002] },
    ],
    [
      "IfcPropertyListValue Name:'P' | ListValues:(IFCLENGTHMEASURE(1.),IFCAREAMEASURE(2.))",
      { value: [1, 2], siValue: null },
    ],
    [
      "IfcPropertyBoundedValue Name:'P' | UpperBoundValue:IFCLENGTHMEASURE(900.)",
      {
        kind: 'BOUNDED',
        value: { lower: null, upper: 900, setPoint: null },
        siValue: { lower: null, upper: 0.9, setPoint: null },
      },
    ],
    [
      "IfcPropertyTableValue Name:'P' | DefiningValues:(IFCLENGTHMEASURE(10.)) | DefinedValues:(IFCAREAMEASURE(5.E5)) | DefiningUnit:#4",
      {
        kind: 'TABLE',
        value: { definingValues: [10], definingUnit: 'cm', definedValues: [5e5] },
        siValue: { definingValues: [0.1], definingUnit: 'm', definedValues: [0.5] },
        siUnit: 'm²',
      },
    ],
    [
      "IfcPropertyReferenceValue Name:'P' | PropertyReference:#11\n#11=IfcOrganization Name:'Maker'",
      { kind: 'REFERENCE', value: { expressId: 11, ifcType: 'IfcOrganization', name: 'Maker' } },
    ],
  ])('reads %s', async (record, expected) => {
    const { properties } = await elementsOf(inSet(`#10=${record}`), schema);
    expect(properties.of(1)).toMatchObject([
      { expressId: 10, set: 'Data', name: 'P', ...expected },
    ]);
  });

  it('names the members of complex properties by their path, and ends a cycle', async () => {
    const { properties } = await elementsOf(
      inSet(`
        #10=IfcComplexProperty Name:'Finish' | HasProperties:(#11,#404)
        #11=IfcComplexProperty Name:'Coat' | HasProperties:(#10,#12)
        #12=IfcPropertySingleValue Name:'Colour' | NominalValue:IFCLABEL('grey')`),
      schema,
    );
    expect(brief(properties.of(1))).toEqual([['Data', 'Finish.Coat.Colour', 'grey', false]]);
    expect(properties.named({ name: 'Finish.Coat.Colour' })(1)).toEqual(properties.of(1));
  });

  it('reads quantities, simple and complex', async () => {
    const { properties } = await elementsOf(
      `${MILLIMETRES}
      #1=IfcWall
      #2=IfcElementQuantity Name:'Qto' | Quantities:(#4,#5,#7)
      #3=IfcRelDefinesByProperties RelatedObjects:(#1) | RelatingPropertyDefinition:#2
      #4=IfcQuantityArea Name:'Area' | AreaValue:3.E6
      #5=IfcPhysicalComplexQuantity Name:'Brick' | HasQuantities:(#6)
      #6=IfcQuantityWeight Name:'Weight' | Unit:#8 | WeightValue:2.
      #7=IfcQuantityCount Name:'Ties' | CountValue:4
      #8=IFCSIUNIT(*,.MASSUNIT.,.MEGA.,.GRAM.);`,
      schema,
    );
    expect(properties.of(1)).toMatchObject([
      { kind: 'QUANTITY', name: 'Area', valueType: 'IfcAreaMeasure', siValue: 3, siUnit: 'm²' },
      { kind: 'QUANTITY', name: 'Brick.Weight', unit: 'Mg', siValue: 2000, siUnit: 'kg' },
      { kind: 'QUANTITY', name: 'Ties', siValue: 4, siUnit: null },
    ]);
  });

  it("merges the type's, set by set and name by name", async () => {
    const { properties } = await elementsOf(
      `${wallWith(1, { FireRating: "IFCLABEL('90')", Cleared: '$' })}
      #2=IfcWallType HasPropertySets:(#4,#5)
      #3=IfcRelDefinesByType RelatedObjects:(#1) | RelatingType:#2
      #4=IfcPropertySet Name:'Data' | HasProperties:(#6,#7,#8)
      #5=IfcPropertySet Name:'Other' | HasProperties:(#6)
      #6=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('30'),$);
      #7=IFCPROPERTYSINGLEVALUE('__proto__',$,IFCBOOLEAN(.T.),$);
      #8=IFCPROPERTYSINGLEVALUE('Cleared',$,IFCBOOLEAN(.T.),$);`,
      schema,
    );
    expect(brief(properties.of(1))).toEqual([
      ['Data', 'FireRating', '90', false],
      ['Data', 'Cleared', null, false],
      ['Data', '__proto__', true, true],
      ['Other', 'FireRating', '30', true],
    ]);
    expect(brief(properties.named({ set: 'Data', name: 'FireRating' })(1))).toEqual([
      ['Data', 'FireRating', '90', false],
    ]);
    expect(properties.of(2).map(({ fromType }) => fromType)).toEqual([false, false, false, false]);
  });

  it("reads a door style's lining as properties", async () => {
    const { properties } = await elementsOf(
      `${MILLIMETRES}
      #1=IfcDoor
      #2=${schema === 'IFC2X3' ? 'IfcDoorStyle' : 'IfcDoorType'} HasPropertySets:(#4)
      #3=IfcRelDefinesByType RelatedObjects:(#1) | RelatingType:#2
      #4=IfcDoorLiningProperties LiningDepth:120.`,
      schema,
    );
    expect(properties.of(1)).toMatchObject([
      { set: 'IfcDoorLiningProperties', name: 'LiningDepth', siValue: 0.12, fromType: true },
    ]);
  });
});

it('lets an IFC2X3 element override one member of a shared set', async () => {
  const { properties } = await elementsOf(
    `${wallWith(1, { A: 'IFCINTEGER(1)', B: 'IFCINTEGER(2)' })}
    #2=IfcWall
    #3=IfcRelOverridesProperties RelatedObjects:(#2) | RelatingPropertyDefinition:#1000 | OverridingProperties:(#4)
    #4=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(5),$);`,
    'IFC2X3',
  );
  expect(brief(properties.of(2))).toEqual([
    ['Data', 'B', 5, false],
    ['Data', 'A', 1, false],
  ]);
});

it('refuses complex properties that unfold without end', async () => {
  const levels = Array.from({ length: 60 }, (_, index) => {
    const next = 12 + index - (index % 2);
    return `#${10 + index}=IfcComplexProperty Name:'L' | HasProperties:(#${next},#${next + 1})`;
  });
  const { properties } = await elementsOf(inSet(levels.join('\n')));
  expect(() => properties.of(1)).toThrow(
    'The complex properties of property set #2 nest more than 1000 deep, or unfold to more than 100000 members.',
  );
});

describe('the catalogue', () => {
  const text = `${MILLIMETRES}
    ${wallWith(1, { Width: 'IFCLENGTHMEASURE(1.)', Mark: "IFCLABEL('a')" })}
    ${wallWith(2, { Width: "IFCLABEL('wide')" })}`;

  it('lists each property once, with its types and its count', async () => {
    expect(catalogOf(await elementsOf(text), () => {})).toEqual([
      {
        set: 'Data',
        name: 'Width',
        kinds: ['SINGLE'],
        valueTypes: ['IfcLengthMeasure', 'IfcLabel'],
        siUnits: ['m'],
        elementCount: 2,
      },
      {
        set: 'Data',
        name: 'Mark',
        kinds: ['SINGLE'],
        valueTypes: ['IfcLabel'],
        siUnits: [],
        elementCount: 1,
      },
    ]);
  });

  it.each([
    [{ name: 'Mark' }, { known: 'PROPERTY' }],
    [
      { set: 'Data', name: 'width' },
      { known: 'SET', nearNames: ['Width'] },
    ],
    [
      { set: 'Date', name: 'Width' },
      { known: 'NOTHING', nearSets: ['Data'] },
    ],
  ])('tells how much of %j it knows', async (name, expected) => {
    expect(searchName(await elementsOf(text), name, () => {})).toMatchObject(expected);
  });
});
