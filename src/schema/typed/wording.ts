import type { Declaration, MergedEntity } from '../../ifc/schema/merged.js';
import { allSchemas, SCHEMA_NAMES } from '../../ifc/schema/schema.js';

/** `GlobalId` is `globalId`, `XDim` is `xDim`, and `URLReference` is `urlReference`. */
export function fieldName(attribute: string): string {
  return attribute.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
}

export function describeEntity({ name, entity, versions }: MergedEntity): string {
  const schemas = allSchemas()
    .filter((schema) => versions.some((version) => schema.entity(entity) === version))
    .map((schema) => schema.name)
    .join(', ');
  return name === entity
    ? `In ${schemas}.`
    : `${entity} itself, in ${schemas}. Write fragments on ${entity}.`;
}

/** What the schemas declare, and the values of an enumeration. */
export function describeAttribute(declarations: readonly Declaration[]): string {
  const schemasByText = new Map<string, string[]>();
  const values = new Set<string>();
  for (const { schema, attribute } of declarations) {
    const { name, aggregates } = attribute.type;
    const text =
      'index' in attribute
        ? [...aggregates.map(({ kind }) => `${kind} OF`), name].join(' ')
        : `Inverse of ${name}.${attribute.attribute}`;
    schemasByText.set(text, [...(schemasByText.get(text) ?? []), schema.name]);
    const type = schema.type(name);
    if (type?.kind === 'enumeration') type.values.forEach((value) => values.add(value));
  }
  const declared = [...schemasByText].map(([text, schemas]) =>
    schemas.length === SCHEMA_NAMES.length ? text : `${text} (${schemas.sort().join(', ')})`,
  );
  return `${declared.join('; ')}${values.size > 0 ? `: ${[...values].join(', ')}` : ''}.`;
}
