import { cached } from '../../common/cached.js';
import { RENAMED } from './renamed.js';
import { allSchemas, type Entity, type IfcSchema } from './schema.js';

/** A type of the one hierarchy that stands for all three schemas. */
export interface MergedType {
  readonly name: string;
  /** The name of its entity, which is mostly its own. */
  readonly entity: string;
  /** Records are of the types that are not interfaces, and of exactly one. */
  readonly isInterface: boolean;
  /** The entity in each schema that this type stands for. */
  readonly versions: readonly Entity[];
  /** The interfaces that it implements, directly or not. */
  readonly supertypes: ReadonlySet<string>;
}

/** What records of an entity count as, in each schema that defines it: root first, itself last. */
export type Kinds = ReadonlyMap<Entity, readonly string[]>;

export function kindsOfEntities(): Kinds {
  const schemas = allSchemas();
  return new Map(
    schemas.flatMap((own, at) => {
      const distance = (other: IfcSchema): number => Math.abs(schemas.indexOf(other) - at);
      const nearestFirst = [...schemas].reverse().sort((a, b) => distance(a) - distance(b));
      return own.entities.map((entity) => [entity, kindsOf(entity, nearestFirst)] as const);
    }),
  );
}

/** The record's own schema decides. For a name that it lacks, the nearest that has both does. */
function kindsOf({ name, lineage }: Entity, nearestFirst: readonly IfcSchema[]): string[] {
  const defining = nearestFirst.filter((schema) => schema.entity(name));
  const kinds = new Set(lineage);
  for (const schema of defining.slice(1)) {
    for (const kind of schema.entity(name)?.lineage ?? []) {
      const decides = defining.find((each) => each.entity(kind)) === schema;
      if (decides && !RENAMED.some((pair) => pair.includes(kind))) kinds.add(kind);
    }
  }
  for (const pair of RENAMED) {
    if (pair.some((kind) => lineage.has(kind))) pair.forEach((kind) => kinds.add(kind));
  }
  kinds.delete(name);
  return [...kinds, name];
}

/** In alphabetical order. */
export function mergeHierarchy(kinds: Kinds): MergedType[] {
  const names = [...new Set([...kinds.keys()].map(({ name }) => name))].sort();
  const withSubtypes = new Set([...kinds.values()].flatMap((all) => all.slice(0, -1)));
  const shared = sharedKinds(kinds);

  const supertypesOf = (name: string, found = new Set<string>()): Set<string> => {
    for (const kind of versionsOf(name).flatMap(({ lineage }) => [...lineage])) {
      if (kind !== name && !found.has(kind) && shared.get(name)?.includes(kind)) {
        supertypesOf(kind, found).add(kind);
      }
    }
    return found;
  };

  return names.flatMap((entity): MergedType[] => {
    const places = placesOf(entity, kinds);
    const own = { name: entity, entity, versions: versionsOf(entity) };
    if (places.length === 1 && !withSubtypes.has(entity)) {
      return [{ ...own, isInterface: false, supertypes: new Set(places[0]?.kinds.slice(0, -1)) }];
    }
    // GraphQL has no object type that is another's supertype, nor one with two sets of interfaces.
    return [
      { ...own, isInterface: true, supertypes: supertypesOf(entity) },
      ...places.map((place) => ({
        name: places.length === 1 ? `${entity}Instance` : `${entity}_${place.since}`,
        entity,
        isInterface: false,
        versions: place.versions,
        supertypes: new Set(place.kinds),
      })),
    ];
  });
}

function versionsOf(name: string): Entity[] {
  return allSchemas().flatMap((schema) => schema.entity(name) ?? []);
}

interface Place {
  readonly since: string;
  readonly kinds: readonly string[];
  readonly versions: Entity[];
}

/** One for most entities; more for one that has moved to another supertype. */
function placesOf(name: string, kindsByEntity: Kinds): Place[] {
  const places = new Map<string, Place>();
  for (const schema of allSchemas()) {
    const entity = schema.entity(name);
    if (!entity) continue;
    const kinds = kindsByEntity.get(entity) ?? [];
    const key = [...kinds].sort().join();
    cached(places, key, () => ({ since: schema.name, kinds, versions: [] })).versions.push(entity);
  }
  return [...places.values()];
}

/** For each name, what every record that counts as it also counts as. */
function sharedKinds(kinds: Kinds): Map<string, readonly string[]> {
  const shared = new Map<string, readonly string[]>();
  for (const all of kinds.values()) {
    for (const kind of all) {
      const common = (shared.get(kind) ?? all).filter((each) => all.includes(each));
      shared.set(kind, common);
    }
  }
  return shared;
}
