import { onTestFinished } from 'vitest';
import { Elements } from '../../../src/ifc/elements/elements.js';
import { ifcSchema, type SchemaName } from '../../../src/ifc/schema/schema.js';
import { modelOf } from '../../support/models.js';

export const SCHEMAS = ['IFC2X3', 'IFC4', 'IFC4X3'] as const;

/**
 * Writes out records given as `#1=IfcWall Name:'A' | Tag:'1'`, with the other attributes unset, so
 * that one text serves in every schema. Lines in STEP form are kept as they are.
 */
export function records(text: string, schema: SchemaName = 'IFC4') {
  return text.replace(/^\s*#(\d+)=(Ifc\w+)(.*)$/gm, (_, id, name, rest) => {
    const entity = ifcSchema(schema).entity(name);
    if (!entity) throw new Error(`${schema} has no ${name}.`);
    const given = new Map<string, string>(
      [...rest.matchAll(/(\w+):(.+?)(?: \| |$)/g)].map((match) => [match[1], match[2]]),
    );
    for (const key of given.keys()) {
      if (!entity.attributes.has(key)) throw new Error(`${schema} has no ${name}.${key}.`);
    }
    const values = [...entity.attributes.values()].map(({ name, derived }) => {
      const unset = name === 'GlobalId' ? `'${globalIdOf(id)}'` : '$';
      return derived ? '*' : (given.get(name) ?? unset);
    });
    return `#${id}=${name.toUpperCase()}(${values.join(',')});`;
  });
}

export const globalIdOf = (id: number | string) => String(id).padStart(22, '0');

export async function elementsOf(text: string, schema: SchemaName = 'IFC4') {
  const model = await modelOf(records(text, schema), schema);
  onTestFinished(() => model.close());
  return new Elements(model);
}

/** A project whose unit assignment holds these records. */
export const project = (units: string) => `
  #900=IfcProject Name:'Project' | UnitsInContext:#901
  #901=IfcUnitAssignment Units:(${units})`;

export const MILLIMETRES = `${project('#902,#903')}
  #902=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
  #903=IFCSIUNIT(*,.AREAUNIT.,.MILLI.,.SQUARE_METRE.);`;

export const FEET = `${project('#905,#907')}
  #902=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
  #903=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
  #904=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.3048),#902);
  #905=IFCCONVERSIONBASEDUNIT(#908,.LENGTHUNIT.,'foot',#904);
  #906=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(0.09290304),#903);
  #907=IFCCONVERSIONBASEDUNIT(#909,.AREAUNIT.,'square foot',#906);
  #908=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
  #909=IFCDIMENSIONALEXPONENTS(2,0,0,0,0,0,0);`;

/** A wall with single values in a set "Data". It takes the numbers from `id * 1000` up as well. */
export function wallWith(id: number, values: Record<string, string>, set = 'Data') {
  const base = id * 1000;
  const members = Object.entries(values).map(
    ([name, value], index) =>
      `#${base + 2 + index}=IFCPROPERTYSINGLEVALUE('${name}',$,${value},$);`,
  );
  return `
  #${id}=IfcWall Name:'Wall ${id}'
  #${base}=IfcPropertySet Name:'${set}' | HasProperties:(${members.map((_, index) => `#${base + 2 + index}`)})
  #${base + 1}=IfcRelDefinesByProperties RelatedObjects:(#${id}) | RelatingPropertyDefinition:#${base}
  ${members.join('\n')}`;
}
