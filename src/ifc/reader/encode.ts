import { findEntity, type IfcSchema } from '../schema/schema.js';
import type { Reference, Value } from '../values.js';
import { ENUMERATION, INTEGER, REAL, REFERENCE, TYPED } from './decode.js';

/** A record that the file does not hold. An attribute that is left out is unset. */
export interface NewRecord {
  readonly kind: 'record';
  readonly entity: string;
  readonly attributes: Readonly<Record<string, NewValue>>;
}

export type NewValue = Value | NewRecord | readonly NewValue[];

export function newRecord(entity: string, attributes: NewRecord['attributes']): NewRecord {
  return { kind: 'record', entity, attributes };
}

/**
 * A record's attributes as web-ifc's `WriteLine` takes them. Text, which no mesh depends on, is left
 * unset. So is a typed list such as IfcLineIndex, which `WriteLine` cannot write.
 */
export function encode(
  schema: IfcSchema,
  record: NewRecord,
  keyOf: (target: Reference | NewRecord) => number,
): unknown[] {
  const token = (value: NewValue, isInteger: boolean): unknown => {
    if (value === null || typeof value === 'string') return null;
    if (typeof value === 'boolean') return { type: ENUMERATION, value };
    if (typeof value === 'number') {
      return isInteger ? { type: INTEGER, value } : { type: REAL, internalValue: value };
    }
    if (!('kind' in value)) return value.map((member) => token(member, isInteger));
    if (value.kind === 'enumeration') return { type: ENUMERATION, value: value.value };
    if (value.kind !== 'typed') return { type: REFERENCE, value: keyOf(value) };
    const label = value.type.toUpperCase();
    return typeof value.value === 'number'
      ? { type: TYPED, label, valueType: REAL, internalValue: value.value }
      : null;
  };
  // web-ifc meshes the entities of any schema, whichever the file names.
  const entity = schema.entity(record.entity) ?? findEntity(record.entity);
  return [...(entity?.attributes.values() ?? [])].map(({ name, type }) =>
    token(record.attributes[name] ?? null, /INTEGER$/i.test(type.name)),
  );
}
