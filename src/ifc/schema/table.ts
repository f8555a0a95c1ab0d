/**
 * The form of `data/express/*.json`. A declared type is written as its aggregates, outermost first,
 * and then its name: `LIST[1:?] LIST[3:3] IfcLengthMeasure`. A leading `?` makes it optional.
 */
export interface SchemaTable {
  /** Defined type to underlying type. */
  readonly types: Readonly<Record<string, string>>;
  readonly enumerations: Readonly<Record<string, readonly string[]>>;
  readonly selects: Readonly<Record<string, readonly string[]>>;
  readonly entities: Readonly<Record<string, EntityRow>>;
}

/** What the entity itself declares; the rest it inherits. */
export interface EntityRow {
  readonly supertype?: string;
  readonly abstract?: true;
  /** Name to declared type, in file order. */
  readonly attributes?: Readonly<Record<string, string>>;
  /** Inherited attributes that this entity derives, which files write as `*`. */
  readonly derives?: readonly string[];
  /** Name to the declared type and the attribute that points here. */
  readonly inverses?: Readonly<Record<string, readonly [type: string, attribute: string]>>;
}
