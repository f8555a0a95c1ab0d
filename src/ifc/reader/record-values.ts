import { LRUCache } from 'lru-cache';
import { COMMA, DOLLAR, HASH } from '../intake/ascii.js';
import { HAS_EMPTY, NO_ROW, REGULAR, type RecordTable } from '../intake/record-table.js';
import type { Attribute, IfcSchema } from '../schema/schema.js';
import type { Value } from '../values.js';
import { Decoder } from './decode.js';
import { BATCH_VALUES, KnownValues, MAX_VALUE_BYTES } from './known-values.js';
import type { RecordText } from './record-text.js';
import {
  afterSpaces,
  attributeEnd,
  attributesStart,
  attributeStarts,
  isReferenceList,
  TOO_FAR,
} from './spans.js';
import { webIfc } from './web-ifc-instance.js';

/** How far into a record it is quicker to walk again than to keep the record. */
const NEAR_BYTES = 512;
const MAX_NEW_MEMBERS = 64;
const MAX_KEPT_RECORDS = 2048;
const MAX_KEPT_BYTES = 4_000_000;

/** A record that is long, or had to be rewritten. */
interface KeptRecord {
  readonly row: number;
  readonly bytes: Uint8Array;
  readonly starts: readonly number[];
  readonly values: (Value | undefined)[];
}

/**
 * Reads attributes. References are in the scan's table; every other value is cut from the text and
 * parsed by web-ifc. A call of web-ifc costs as much as ten values, so it also gets the same attribute
 * of the neighbouring records, which are mostly asked for next.
 */
export class RecordValues {
  readonly #decoder: Decoder;
  readonly #known: KnownValues;
  readonly #kept = new LRUCache<number, KeptRecord>({
    max: MAX_KEPT_RECORDS,
    maxSize: MAX_KEPT_BYTES,
    sizeCalculation: ({ bytes }) => bytes.length,
  });
  /** The last one is kept whatever its size, as a record's attributes are mostly asked for together. */
  #last: KeptRecord = { row: NO_ROW, bytes: new Uint8Array(0), starts: [], values: [] };
  /** What `#locate` last found. */
  #start = 0;
  #end = 0;

  constructor(
    private readonly text: RecordText,
    private readonly table: RecordTable,
    schema: IfcSchema,
  ) {
    this.#decoder = new Decoder(webIfc().api, schema, table.recordKeys);
    this.#known = new KnownValues(table.columns.keys.length, (values) => this.#parse(values));
  }

  /** The row must have an entity. */
  at(row: number, { index, type }: Attribute): Value {
    const filled = this.table.columns.filled[row] ?? 0;
    if ((filled & (HAS_EMPTY | (1 << index))) === 0) return null;
    // A list that is long is kept with its record.
    const links =
      (filled & REGULAR) !== 0 &&
      this.#links(row, index, type.aggregates.length > 0, MAX_NEW_MEMBERS);
    if (links) return links;
    if (row !== this.#last.row) {
      if (this.#locate(row, index))
        return this.#read(row, index, this.text.bytes, this.#start, this.#end);
      this.#last = this.#kept.get(row) ?? this.#keep(row);
    }
    const { bytes, starts, values } = this.#last;
    const [start, next] = [starts[index], starts[index + 1]];
    if (start === undefined || next === undefined) return null;
    return (values[index] ??= this.#read(row, index, bytes, afterSpaces(bytes, start), next - 1));
  }

  /** Finds a short attribute near the start of a plain record. */
  #locate(row: number, index: number): boolean {
    const { text } = this;
    if (!text.isPlain(row)) return false;
    const { bytes } = text;
    let start = attributesStart(bytes, text.startOf(row));
    const limit = start + NEAR_BYTES;
    let end = attributeEnd(bytes, start, limit);
    for (let left = index; left > 0; left--) {
      if (bytes[end] !== COMMA) return false;
      end = attributeEnd(bytes, (start = end + 1), limit);
    }
    this.#start = afterSpaces(bytes, start);
    this.#end = end;
    return end !== TOO_FAR && end - start <= MAX_VALUE_BYTES;
  }

  #keep(row: number): KeptRecord {
    const bytes = this.text.of(row);
    const record = { row, bytes, starts: attributeStarts(bytes, 0), values: [] };
    this.#kept.set(row, record);
    return record;
  }

  #read(row: number, index: number, bytes: Uint8Array, start: number, end: number): Value {
    // A record can lose all its attributes, and then has one that is empty.
    if (start === end || bytes[start] === DOLLAR) return null;
    if (bytes[start] === HASH || isReferenceList(bytes, start, end))
      return this.#links(row, index, bytes[start] !== HASH, Infinity);
    if (end - start > MAX_VALUE_BYTES) return this.#parse(bytes.subarray(start, end))[0] ?? null;
    const entry = this.#known.entryOf(bytes, start, end);
    if (this.#known.waits(entry)) this.#addNeighbours(row, index);
    return this.#known.valueOf(entry);
  }

  /** Null if the attribute refers to nothing, or is a list in a record with more than `limit` references. */
  #links(row: number, index: number, isList: boolean, limit: number): Value {
    const { table } = this;
    const id = table.referenceAt(row, index);
    if (id === undefined) return null;
    if (!isList) return { kind: 'reference', id };
    const { firstReferences } = table.columns;
    if ((firstReferences[row + 1] ?? 0) - (firstReferences[row] ?? 0) > limit) return null;
    return table.referencesAt(row, index).map((each) => ({ kind: 'reference', id: each }));
  }

  #addNeighbours(row: number, index: number): void {
    const { bytes } = this.text;
    for (const other of this.table.rowsAround(row, BATCH_VALUES)) {
      if (other === row || !this.#locate(other, index)) continue;
      const first = bytes[this.#start];
      if (first !== DOLLAR && first !== HASH) this.#known.entryOf(bytes, this.#start, this.#end);
    }
  }

  #parse(values: Uint8Array): Value[] {
    return this.#decoder.list(webIfc().parse(values));
  }
}
