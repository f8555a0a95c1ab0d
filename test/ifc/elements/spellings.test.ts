// The expected values were worked out by hand from the schemas, and are model-labelled.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attributeOf } from '../../../src/ifc/elements/attributes.js';
import { classTest } from '../../../src/ifc/elements/classes.js';
import { detailsOf } from '../../../src/ifc/elements/details.js';
import { materialsOf } from '../../../src/ifc/elements/materials.js';
import { ifcSchema } from '../../../src/ifc/schema/schema.js';
import { stepFile } from '../../support/models.js';
import { describeWithReferenceData, referencePath } from '../../support/reference-data.js';
import { serveFiles } from '../../support/server.js';
import { elementsOf, project, records, wallWith } from './fixtures.js';

const typed = (id: number, occurrence: string, type: string) => `
  #${id}=${occurrence}
  #${id + 1000}=${type}
  #${id + 2000}=IfcRelDefinesByType RelatingType:#${id + 1000} | RelatedObjects:(#${id})`;

describe('IFC2X3', () => {
  it.each([
    ['IFC2X3', [65, null], [48, null]],
    ['IFC4', [0.065, 'W'], [48, 'Pa']],
  ] as const)('differs from IFC4 in its measures of sound: %s', async (schema, ...expected) => {
    const { properties } = await elementsOf(
      `${project('#902,#903')}
      #902=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
      #903=IFCDERIVEDUNIT((#904),.SOUNDPOWERUNIT.,$);
      #904=IFCDERIVEDUNITELEMENT(#905,1);
      #905=IFCSIUNIT(*,.POWERUNIT.,.MILLI.,.WATT.);
      ${wallWith(1, { A: 'IFCSOUNDPOWERMEASURE(65.)', B: 'IFCSOUNDPRESSUREMEASURE(48.)' })}`,
      schema,
    );
    expect(properties.of(1).map(({ siValue, siUnit }) => [siValue, siUnit])).toEqual(expected);
  });

  it('gives the predefined type under any name that has its enumeration in IFC4', async () => {
    const renamed = ifcSchema('IFC2X3').entities.flatMap(({ name, attributes }) => {
      const later = ifcSchema('IFC4').entity(name)?.attributes.get('PredefinedType')?.type.name;
      const found = [...attributes.values()].find(({ type }) => type.name === later);
      return found && found.name !== 'PredefinedType' ? `${name} ${found.name}:.A.` : [];
    });
    expect(renamed).toHaveLength(6);
    const all = [
      ...renamed,
      'IfcSpace InteriorOrExteriorSpace:.A.',
      'IfcReinforcingBar BarRole:.A.',
      'IfcWorkSchedule WorkControlType:.A.',
      'IfcElectricDistributionPoint DistributionPointFunction:.A.',
    ];
    const elements = await elementsOf(
      all.map((each, n) => `#${n + 1}=${each}`).join('\n'),
      'IFC2X3',
    );
    expect(all.filter((_, n) => detailsOf(elements, n + 1).predefinedType !== 'A')).toEqual([]);
    const asAttribute = (id: number) => attributeOf(elements, id, 'PredefinedType')?.value;
    expect(all.filter((_, n) => asAttribute(n + 1) !== 'A')).toEqual([]);
  });

  it('has classes that a filter finds by their type object', async () => {
    const text = [
      typed(1, 'IfcFlowTerminal', 'IfcAirTerminalType'),
      typed(2, 'IfcFlowTerminal', 'IfcLampType'),
      typed(3, 'IfcBuildingElementProxy', 'IfcAirTerminalType'),
      typed(4, 'IfcDoor', 'IfcDoorStyle OperationType:.SLIDING_TO_LEFT.'),
    ].join('');
    const { data } = await serveFiles({ 'a.ifc': stepFile(records(text, 'IFC2X3'), 'IFC2X3') });
    const found = async (where: string) =>
      (
        await data(`{ elements(where: ${where}) { nodes { expressId predefinedType } } }`)
      ).elements.nodes.map(({ expressId, predefinedType }) => predefinedType ?? expressId);
    expect(await found('{ ifcTypes: ["ifcairterminal"] }')).toEqual([1]);
    expect(await found('{ not: { ifcTypes: ["IfcAirTerminal"] } }')).toEqual([2, 3, 4]);
    expect(await found('{ ifcTypes: ["IfcFlowTerminal"] }')).toEqual([1, 2]);
    expect(await found('{ exactIfcTypes: ["IfcAirTerminal"] }')).toEqual([]);
    expect(await found('{ ifcTypes: ["IfcDoorType"] }')).toEqual([1004]);
  });
});

describeWithReferenceData('the classes of IFC2X3', () => {
  it('are those of the table that IDS has, with its two corrections', async () => {
    const folder = referencePath('spec/ids/ImplementersDocumentation');
    const text = readdirSync(folder)
      .filter((name) => name.endsWith('.md'))
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join('\n');
    const corrected = {
      IfcSpaceHeater: 'IfcEnergyConversionDevice',
      IfcVibrationIsolator: 'IfcEquipmentElement',
    };
    const rows = [...text.matchAll(/^\| *(Ifc\w+) *\| *(Ifc\w+) *\| *(\1Type) *\|/gm)];
    expect(rows).toHaveLength(57);
    const elements = await elementsOf(
      rows
        .map(([, name, entity, type], n) => typed(n + 1, corrected[name] ?? entity, type))
        .join(''),
      'IFC2X3',
    );
    const products = elements.model.idsOf('IfcProduct');
    expect(rows.map(([, name]) => products.filter(classTest(elements, [name])))).toEqual(
      rows.map((_, n) => [n + 1]),
    );
  });
});

it.each([
  ['', 'GABION'],
  ["ObjectType:'Own' | PredefinedType:.NOTDEFINED.", 'GABION'],
  ["ObjectType:'Own' | PredefinedType:.USERDEFINED.", 'Own'],
  ['PredefinedType:.USERDEFINED.', 'GABION'],
  ['PredefinedType:.SHEAR.', null],
])('a wall with "%s" and a user-defined type has the object type %s', async (own, expected) => {
  const type = "IfcWallType ElementType:'GABION' | PredefinedType:.USERDEFINED.";
  const elements = await elementsOf(typed(1, `IfcWall ${own}`, type));
  expect(detailsOf(elements, 1).objectType).toBe(expected);
});

it.each([
  ['IFC4', typed(1, 'IfcTask', "IfcTaskType ProcessType:'A' | PredefinedType:.USERDEFINED.")],
  [
    'IFC4',
    typed(1, "IfcWall ObjectType:'A'", "IfcWallType ElementType:'B' | PredefinedType:.SHEAR."),
  ],
  ['IFC4', typed(1, "IfcWall ObjectType:'A'", 'IfcWallType PredefinedType:.USERDEFINED.')],
  ['IFC4', "#1=IfcCrewResourceType ResourceType:'A'"],
  ['IFC2X3', "#1=IfcElectricDistributionPoint UserDefinedFunction:'A'"],
] as const)('finds the object type in %s, case %#', async (schema, text) => {
  expect(detailsOf(await elementsOf(text, schema), 1).objectType).toBe('A');
});

it.each([
  'IfcMaterialConstituentSet',
  'IfcMaterialLayerSet MaterialLayers:()',
  'IfcMaterialProfileSet MaterialProfiles:()',
  'IfcMaterialList Materials:(#99)',
  'IfcMaterialLayerSetUsage',
])('an own %s with nothing in it replaces the type’s material', async (definition) => {
  const elements = await elementsOf(`${typed(1, 'IfcWall', 'IfcWallType')}
    #2=${definition}
    #3=IfcRelAssociatesMaterial RelatingMaterial:#2 | RelatedObjects:(#1)
    #4=IfcMaterial Name:'Concrete'
    #5=IfcRelAssociatesMaterial RelatingMaterial:#4 | RelatedObjects:(#1001)`);
  expect([materialsOf(elements, 1), materialsOf(elements, 1001).length]).toEqual([[], 1]);
});

it.each([
  ['IFC2X3', 'IFCCALENDARDATE(4,3,2031);', '2031-03-04'],
  ['IFC2X3', 'IFCLOCALTIME(9,$,$,$,$);', '09:00:00'],
  ['IFC2X3', 'IFCDATEANDTIME(#10,#11);', '2031-03-14T09:05:07.5-02:30'],
  ['IFC2X3', "IfcDocumentReference Location:'a.pdf' | ItemReference:'OM-7'", 'OM-7'],
  [
    'IFC4',
    "IfcDocumentReference Location:'a.pdf' | Identification:'OM-7' | Name:'Manual'",
    'Manual',
  ],
  ['IFC4', "IfcLibraryReference Location:'a.pdf' | Name:''", 'a.pdf'],
  ['IFC2X3', "IfcMaterialLayerSet LayerSetName:'Jacket'", 'Jacket'],
  ['IFC2X3', 'IfcMaterialLayer Material:#13', 'Wool'],
  ['IFC4', 'IfcMaterialConstituent Material:#13', 'Wool'],
  ['IFC2X3', 'IfcMaterialList Materials:(#13,#13)', 'Wool, Wool'],
  ['IFC2X3', "IfcPerson Id:'ab'", 'ab'],
  ['IFC4', 'IfcPersonAndOrganization ThePerson:#14 | TheOrganization:#15', 'Ada Byron, Acme'],
  [
    'IFC4',
    "IfcPostalAddress AddressLines:('1 High St','Yard') | Town:'Ely'",
    '1 High St, Yard, Ely',
  ],
  ['IFC4', "IfcTelecomAddress ElectronicMailAddresses:('a@example.org')", 'a@example.org'],
  ['IFC4', 'IfcTable', null],
] as const)('a reference value in %s to %s is named %s', async (schema, target, name) => {
  const { properties } = await elementsOf(
    `#1=IfcWallType HasPropertySets:(#2)
    #2=IfcPropertySet HasProperties:(#3)
    #3=IfcPropertyReferenceValue Name:'R' | PropertyReference:#4
    #4=${target}
    #10=IFCCALENDARDATE(14,3,2031);
    #11=IFCLOCALTIME(9,5,7.5,#12,1);
    #12=IFCCOORDINATEDUNIVERSALTIMEOFFSET(3,30,.BEHIND.);
    #13=IfcMaterial Name:'Wool'
    #14=IfcPerson GivenName:'Ada' | FamilyName:'Byron'
    #15=IfcOrganization Name:'Acme'`,
    schema,
  );
  expect(properties.of(1)[0].value).toMatchObject({ expressId: 4, name });
});
