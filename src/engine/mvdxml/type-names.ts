import { ifcSchema, type Entity, type IfcSchema } from '../../ifc/schema/schema.js';

export type SimpleKind = 'text' | 'number' | 'logical' | 'binary';

const SIMPLE_KINDS = new Map<string, SimpleKind>([
  ['STRING', 'text'],
  ['REAL', 'number'],
  ['INTEGER', 'number'],
  ['NUMBER', 'number'],
  ['BOOLEAN', 'logical'],
  ['LOGICAL', 'logical'],
  ['BINARY', 'binary'],
]);

/** Further than any supertype. */
const THROUGH_SELECT = 100;
const SAME_KIND = 1000;

/** The first answer that a schema gives. IFC4 is asked first, as it knows most templates' names. */
export function inAnySchema<T>(ask: (schema: IfcSchema) => T | undefined): T | undefined {
  return ask(ifcSchema('IFC4')) ?? ask(ifcSchema('IFC4X3')) ?? ask(ifcSchema('IFC2X3'));
}

/** What a defined type comes down to; undefined for an entity, a select or an enumeration. */
export function simpleKindOf(name: string, schema: IfcSchema): SimpleKind | undefined {
  const type = schema.type(name);
  if (type?.kind === 'defined') return simpleKindOf(type.underlying.name, schema);
  return SIMPLE_KINDS.get(name.toUpperCase());
}

/** The entities that a name stands for: itself and its subtypes, or those that a select holds. */
export function entitiesOf(name: string, schema: IfcSchema): Entity[] {
  const entity = schema.entity(name);
  if (entity) return withSubtypes(entity, []);
  const type = schema.type(name);
  return type?.kind === 'select' ? type.members.flatMap((each) => entitiesOf(each, schema)) : [];
}

function withSubtypes(entity: Entity, found: Entity[]): Entity[] {
  found.push(entity);
  for (const subtype of entity.subtypes) withSubtypes(subtype, found);
  return found;
}

/** A value's entity or defined type, then those that it is built on. */
export function lineageOf(name: string, schema: IfcSchema): string[] {
  const entity = schema.entity(name);
  if (entity) return [...entity.lineage].reverse();
  const type = schema.type(name);
  if (type?.kind !== 'defined') return [type?.name ?? name.toUpperCase()];
  const { aggregates, name: underlying } = type.underlying;
  return aggregates.length > 0 ? [type.name] : [type.name, ...lineageOf(underlying, schema)];
}

/** How far a rule's name is from a value's lineage: 0 if it is exact, Infinity if it is no match. */
export function distance(name: string, lineage: readonly string[], schema: IfcSchema): number {
  const type = schema.type(name);
  if (type?.kind === 'select') {
    return (
      THROUGH_SELECT + Math.min(...type.members.map((each) => distance(each, lineage, schema)))
    );
  }
  const index = lineage.indexOf((schema.entity(name) ?? type)?.name ?? name.toUpperCase());
  return index < 0 ? Infinity : index;
}

/** Published templates write IfcLabel where the schema has IfcIdentifier, or a later schema's type. */
export function distanceByKind(name: string, declared: SimpleKind | undefined): number {
  const matches = declared && inAnySchema((schema) => simpleKindOf(name, schema)) === declared;
  return matches ? SAME_KIND : Infinity;
}
