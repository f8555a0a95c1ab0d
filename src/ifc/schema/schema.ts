import { readFileSync } from 'node:fs';
import { cached } from '../../common/cached.js';
import { unknownName } from '../../common/near-matches.js';
import { packagePath } from '../../common/package-path.js';
import type { EntityRow, SchemaTable } from './table.js';

export const SCHEMA_NAMES = ['IFC2X3', 'IFC4', 'IFC4X3'] as const;
export type SchemaName = (typeof SCHEMA_NAMES)[number];

export interface Aggregate {
  readonly kind: string;
  readonly lower: number;
  /** Infinity if there is no bound. */
  readonly upper: number;
}

export interface DeclaredType {
  /** An entity, select, enumeration or defined type, or a simple type such as REAL. */
  readonly name: string;
  /** Outermost first; empty for a single value. */
  readonly aggregates: readonly Aggregate[];
}

export interface Attribute {
  readonly name: string;
  /** Its position in a record. */
  readonly index: number;
  readonly type: DeclaredType;
  readonly optional: boolean;
  /** Derived in this entity, so files write `*`. */
  readonly derived: boolean;
}

export interface InverseAttribute {
  readonly name: string;
  /** The entity that points here. */
  readonly type: DeclaredType;
  /** The attribute of that entity which points here. */
  readonly attribute: string;
}

/** Attributes and inverses include the inherited ones, and are keyed in the schema's spelling. */
export interface Entity {
  readonly name: string;
  readonly abstract: boolean;
  readonly supertype: Entity | undefined;
  /** The direct subtypes. */
  readonly subtypes: readonly Entity[];
  /** Its own name and those of all its supertypes, root first. */
  readonly lineage: ReadonlySet<string>;
  /** In file order. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly inverses: ReadonlyMap<string, InverseAttribute>;
}

export type NamedType =
  | { readonly kind: 'defined'; readonly name: string; readonly underlying: DeclaredType }
  | { readonly kind: 'enumeration'; readonly name: string; readonly values: readonly string[] }
  | { readonly kind: 'select'; readonly name: string; readonly members: readonly string[] };

/** One IFC schema. Entities and types are found in any letter case. */
export class IfcSchema {
  readonly #entities = new Map<string, TableEntity>();
  readonly #types = new Map<string, NamedType>();

  constructor(
    readonly name: SchemaName,
    table: SchemaTable,
  ) {
    const add = (type: NamedType): void => void this.#types.set(type.name.toUpperCase(), type);
    for (const [name, text] of Object.entries(table.types)) {
      add({ kind: 'defined', name, underlying: parseType(text) });
    }
    for (const [name, values] of Object.entries(table.enumerations)) {
      add({ kind: 'enumeration', name, values });
    }
    for (const [name, members] of Object.entries(table.selects)) {
      add({ kind: 'select', name, members });
    }
    for (const name of Object.keys(table.entities)) this.#build(name, table);
  }

  entity(name: string): Entity | undefined {
    return this.#entities.get(name.toUpperCase());
  }

  type(name: string): NamedType | undefined {
    return this.#types.get(name.toUpperCase());
  }

  get entities(): Entity[] {
    return [...this.#entities.values()];
  }

  get types(): NamedType[] {
    return [...this.#types.values()];
  }

  #build(name: string, table: SchemaTable): TableEntity {
    const built = this.#entities.get(name.toUpperCase());
    if (built) return built;
    const row = table.entities[name] ?? {};
    const supertype = row.supertype === undefined ? undefined : this.#build(row.supertype, table);
    const entity = new TableEntity(name, row, supertype);
    supertype?.subtypes.push(entity);
    this.#entities.set(name.toUpperCase(), entity);
    return entity;
  }
}

/** A model uses few of a schema's entities, so each works out what it inherits when it is asked. */
class TableEntity implements Entity {
  readonly abstract: boolean;
  readonly subtypes: Entity[] = [];
  readonly #row: EntityRow;
  #lineage: Entity['lineage'] | undefined;
  #attributes: Entity['attributes'] | undefined;
  #inverses: Entity['inverses'] | undefined;

  constructor(
    readonly name: string,
    row: EntityRow,
    readonly supertype: Entity | undefined,
  ) {
    this.abstract = row.abstract ?? false;
    this.#row = row;
  }

  get lineage(): Entity['lineage'] {
    return (this.#lineage ??= new Set(this.supertype?.lineage).add(this.name));
  }

  get attributes(): Entity['attributes'] {
    return (this.#attributes ??= attributesOf(this.#row, this.supertype));
  }

  get inverses(): Entity['inverses'] {
    return (this.#inverses ??= inversesOf(this.#row, this.supertype));
  }
}

function attributesOf(row: EntityRow, supertype: Entity | undefined): Map<string, Attribute> {
  const attributes = new Map(supertype?.attributes);
  for (const name of row.derives ?? []) {
    const inherited = attributes.get(name);
    if (inherited) attributes.set(name, { ...inherited, derived: true });
  }
  for (const [name, text] of Object.entries(row.attributes ?? {})) {
    const optional = text.startsWith('?');
    const type = parseType(optional ? text.slice(1) : text);
    attributes.set(name, { name, index: attributes.size, type, optional, derived: false });
  }
  return attributes;
}

function inversesOf(row: EntityRow, supertype: Entity | undefined): Map<string, InverseAttribute> {
  const inverses = new Map(supertype?.inverses);
  for (const [name, [text, attribute]] of Object.entries(row.inverses ?? {})) {
    inverses.set(name, { name, type: parseType(text), attribute });
  }
  return inverses;
}

function parseType(text: string): DeclaredType {
  const words = text.split(' ');
  const name = words.pop() ?? text;
  const aggregates = words.map((word) => {
    const [kind = '', lower, upper] = word.split(/[[:\]]/);
    return { kind, lower: Number(lower), upper: upper === '?' ? Infinity : Number(upper) };
  });
  return { name, aggregates };
}

// The tables never change, so each thread reads one once.
const schemas = new Map<SchemaName, IfcSchema>();

export function ifcSchema(name: SchemaName): IfcSchema {
  return cached(schemas, name, () => {
    const json = readFileSync(packagePath(`data/express/${name}.json`), 'utf8');
    return new IfcSchema(name, JSON.parse(json) as SchemaTable);
  });
}

export function allSchemas(): IfcSchema[] {
  return SCHEMA_NAMES.map(ifcSchema);
}

/** The entity of that name in IFC4, or else in a schema that has it. */
export function findEntity(name: string): Entity | undefined {
  return (
    ifcSchema('IFC4').entity(name) ??
    ifcSchema('IFC4X3').entity(name) ??
    ifcSchema('IFC2X3').entity(name)
  );
}

/** The schemas' own spelling of an entity name. A name that none of them knows is an error. */
export function entityName(name: string): string {
  const found = findEntity(name);
  if (found) return found.name;
  const known = allSchemas().flatMap((schema) => schema.entities.map((entity) => entity.name));
  throw unknownName('UNKNOWN_ENTITY', 'IFC entity', name, known);
}
