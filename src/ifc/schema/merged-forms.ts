import { cached } from '../../common/cached.js';
import type { Kinds } from './merged-hierarchy.js';
import type { DeclaredType, Entity, IfcSchema } from './schema.js';

/** `select` may be a record or a value of a named type; `json` is a bare value of several kinds. */
export type FormKind = 'text' | 'number' | 'boolean' | 'logical' | 'record' | 'select' | 'json';

/** The form that holds an attribute's values in every schema. */
export interface Form {
  readonly kind: FormKind;
  /** How many lists enclose a value. */
  readonly depth: number;
  /** For records: the most specific entity that they all count as, if there is one. */
  readonly entity?: string;
}

/** One thing that a declared type allows. */
export interface Alternative {
  readonly kind: FormKind;
  readonly depth: number;
  readonly entity?: Entity;
}

const SIMPLE_TYPES: Readonly<Record<string, FormKind>> = {
  REAL: 'number',
  INTEGER: 'number',
  NUMBER: 'number',
  BOOLEAN: 'boolean',
  LOGICAL: 'logical',
};

export function alternativesOf(
  schema: IfcSchema,
  { name, aggregates }: DeclaredType,
  outer = 0,
): Alternative[] {
  const depth = outer + aggregates.length;
  const entity = schema.entity(name);
  if (entity) return [{ kind: 'record', depth, entity }];
  const type = schema.type(name);
  if (type?.kind === 'defined') return alternativesOf(schema, type.underlying, depth);
  if (type?.kind !== 'select') return [{ kind: SIMPLE_TYPES[name] ?? 'text', depth }];
  return type.members
    .flatMap((member) => alternativesOf(schema, { name: member, aggregates: [] }, depth))
    .map((each) => (each.kind === 'record' ? each : { kind: 'select', depth }));
}

/** Finds the narrowest form that holds all the alternatives. */
export function formMerger(kindsByEntity: Kinds): (alternatives: readonly Alternative[]) => Form {
  const families = new Map<Entity, readonly string[]>();
  const common = (lists: (readonly string[])[]): readonly string[] =>
    lists.reduce((left, right) => left.filter((kind) => right.includes(kind)));

  /** What an entity and all its subtypes count as. */
  const kindsOfFamily = (entity: Entity): readonly string[] =>
    cached(families, entity, () =>
      common([kindsByEntity.get(entity) ?? [], ...entity.subtypes.map(kindsOfFamily)]),
    );

  return (alternatives) => {
    const depth = Math.max(...alternatives.map((each) => each.depth));
    const kind = mergedKind(new Set(alternatives.map((each) => each.kind)));
    if (kind !== 'record') return { kind, depth };
    const entities = alternatives.flatMap(({ entity }) => entity ?? []);
    const kinds = common(entities.map(kindsOfFamily));
    const declared = entities.flatMap(({ lineage }) =>
      [...lineage].map((name, level) => ({ name, level })),
    );
    const [deepest] = declared
      .filter(({ name }) => kinds.includes(name))
      .sort((a, b) => b.level - a.level);
    return { kind, depth, entity: deepest?.name };
  };
}

function mergedKind(kinds: Set<FormKind>): FormKind {
  if (kinds.has('logical')) kinds.delete('boolean');
  const [only] = kinds;
  if (only && kinds.size === 1) return only;
  return kinds.has('select') || kinds.has('record') ? 'select' : 'json';
}
