import type { Entity, IfcSchema } from './schema/schema.js';
import type { StepId, Value } from './values.js';

/** All that rules and queries need from a model. Synchronous, and safe on damaged records. */
export interface RecordReader {
  readonly schema: IfcSchema;
  /** Whether any record refers to one that the file lacks, or that could not be read. */
  readonly hasDanglingReferences: boolean;
  /** Undefined if there is no such record, or if the schema does not define its entity. */
  entityOf(id: StepId): Entity | undefined;
  /** A direct attribute in the schema's spelling; null if it is unset or the entity lacks it. */
  attribute(id: StepId, name: string): Value;
  /** Whether `attribute` gives something other than null or an empty list. It decodes nothing. */
  isSet(id: StepId, name: string): boolean;
  /** The records that point here, in ascending order; empty if the entity lacks this inverse. */
  inverse(id: StepId, name: string): readonly StepId[];
  /** As `inverse`, for links that the schema gives no name: the `entity` records whose `attribute` holds `id`. */
  referrers(id: StepId, entity: string, attribute: string): readonly StepId[];
  /** All that a record refers to, missing records included. It decodes nothing. */
  referencesOf(id: StepId): StepId[];
  /** As `referencesOf`, for one direct attribute, in the file's order. */
  referencesAt(id: StepId, name: string): StepId[];
  /** The records of an entity and its subtypes, in ascending order; empty if the schema lacks it. */
  idsOf(entity: string): readonly StepId[];
  /** The line of the user's file on which the record starts, from 1. */
  lineOf(id: StepId): number | undefined;
  /** The scan finds these, so that no GlobalId need be decoded. */
  readonly globalIdFaults: GlobalIdFaults;
}

export interface GlobalIdFaults {
  /** The records whose GlobalId is unset, or is not 128 bits in IFC's base 64. */
  readonly malformed: ReadonlySet<StepId>;
  /** For each record that shares its GlobalId, one other that has it. */
  readonly shared: ReadonlyMap<StepId, StepId>;
}

export interface Diagnostic {
  readonly code: string;
  readonly message: string;
  readonly line: number | null;
  readonly expressId: StepId | null;
  /** How many cases this entry stands for: 1, or the rest of a flood that was capped. */
  readonly count: number;
}

/** The STEP header. What the file leaves unset or empty is null, or an empty list. */
export interface Header {
  readonly description: readonly string[];
  readonly viewDefinition: string | null;
  readonly name: string | null;
  readonly timeStamp: string | null;
  readonly authors: readonly string[];
  readonly organizations: readonly string[];
  readonly preprocessorVersion: string | null;
  readonly originatingSystem: string | null;
  readonly authorization: string | null;
  /** As the file spells it. */
  readonly schemaIdentifier: string;
}

export interface IfcModel extends RecordReader {
  readonly header: Header;
  /** A hash of the file's bytes as they were read: see `revisionOf`. */
  readonly revision: string;
  /** The size of the STEP text, once unpacked. */
  readonly byteLength: number;
  /** The number of records of each entity that occurs, subtypes not included. */
  countsByEntity(): ReadonlyMap<string, number>;
  diagnostics(): readonly Diagnostic[];
  /**
   * A hash of how a record and all that it refers to are written, whatever their numbers. Null if there
   * is no such record, or if its references run in a circle. It decodes nothing.
   */
  digestOf(id: StepId): number | null;
  close(): void;
}
