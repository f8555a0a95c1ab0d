import { cached } from '../../common/cached.js';
import type { Entity, IfcSchema } from '../schema/schema.js';

/** In place of an entity's number: the name is that of a type, or means nothing in this schema. */
export const A_TYPE = -1;
const UNKNOWN_NAME = -2;

// Names are made of the bytes from "0" to "_".
export const FIRST_NAME_BYTE = 48;
export const NAME_BYTES = 48;

export interface EntityRules {
  readonly entity: Entity;
  readonly attributeNames: readonly string[];
  /** One bit for each attribute that must have a value. */
  readonly mandatory: number;
  /** One bit for each attribute that is a list, a set or an array. */
  readonly aggregates: number;
  readonly hasGlobalId: boolean;
}

/** A schema's names, arranged so that the scan knows one without making a string of it. */
export class Vocabulary {
  /** By the entity's number, which is its position in `schema.entities`. */
  readonly entities: readonly EntityRules[];
  /** A trie of the upper-case names: `node * NAME_BYTES + letter` holds the next node, or 0. */
  readonly trie: Uint16Array;
  /** What the name that ends at each node means. */
  readonly meanings: Int16Array;
  readonly #byName = new Map<string, number>();

  constructor(readonly schema: IfcSchema) {
    this.entities = schema.entities.map(rulesOf);
    this.entities.forEach(({ entity }, code) => this.#byName.set(entity.name.toUpperCase(), code));
    for (const { name } of schema.types) this.#byName.set(name.toUpperCase(), A_TYPE);
    // Node 0 leads nowhere, and node 1 is the root.
    const capacity = [...this.#byName.keys()].reduce((sum, name) => sum + name.length, 2);
    this.trie = new Uint16Array(capacity * NAME_BYTES);
    this.meanings = new Int16Array(capacity).fill(UNKNOWN_NAME);
    let nodes = 2;
    for (const [name, meaning] of this.#byName) {
      let node = 1;
      for (let at = 0; at < name.length; at++) {
        node = this.trie[node * NAME_BYTES + name.charCodeAt(at) - FIRST_NAME_BYTE] ||= nodes++;
      }
      this.meanings[node] = meaning;
    }
  }

  meaningOf(upperCaseName: string): number {
    return this.#byName.get(upperCaseName) ?? UNKNOWN_NAME;
  }
}

function rulesOf(entity: Entity): EntityRules {
  let [mandatory, aggregates] = [0, 0];
  for (const { index, type, optional, derived } of entity.attributes.values()) {
    if (!optional && !derived) mandatory |= 1 << index;
    if (type.aggregates.length > 0) aggregates |= 1 << index;
  }
  const attributeNames = [...entity.attributes.keys()];
  return {
    entity,
    attributeNames,
    mandatory,
    aggregates,
    hasGlobalId: entity.lineage.has('IfcRoot'),
  };
}

const vocabularies = new Map<IfcSchema, Vocabulary>();

export function vocabularyOf(schema: IfcSchema): Vocabulary {
  return cached(vocabularies, schema, () => new Vocabulary(schema));
}
