import { columnLike, doubled, memoryFor } from './memory.js';
import { RecordKeys } from './record-keys.js';
import { HAS_EMPTY, NO_ENTITY, RecordTable, slotsFor, type RecordColumns } from './record-table.js';
import { References } from './references.js';

// A generous guess costs nothing: memory that is never written is never resident.
const BYTES_PER_RECORD = 40;

/** What a reading of one record finds, beside its references. */
export interface ScannedRecord {
  key: number;
  /** The entity's number in the vocabulary. */
  entity: number;
  attributeCount: number;
  /** One bit for each attribute that is `$` or `*`. */
  unset: number;
  /** One bit for each attribute that is an empty list, or was too bad to keep. */
  empty: number;
  /** The bits of `filled` that are about the whole record. */
  flags: number;
}

/** No entity has 28 attributes, so any beyond them can share a bit. */
export function attributeBit(position: number): number {
  return 1 << Math.min(position, 28);
}

/** Collects the rows of a RecordTable. A record's references are added before the record is. */
export class TableBuilder {
  rowCount = 0;
  readonly references: References;
  #keys: Uint32Array;
  #entities: Uint16Array;
  #lines: Uint32Array;
  #filled: Uint32Array;
  #starts: Uint32Array;
  #firstReferences: Uint32Array;

  constructor(
    textBytes: number,
    readonly recordKeys = new RecordKeys(),
  ) {
    const memory = (byteLength: number): ArrayBufferLike => memoryFor(textBytes, byteLength);
    const rows = Math.ceil(textBytes / BYTES_PER_RECORD) + 2;
    this.#keys = new Uint32Array(memory(4 * rows));
    this.#entities = new Uint16Array(memory(2 * rows));
    this.#lines = columnLike(this.#keys, rows);
    this.#filled = columnLike(this.#keys, rows);
    this.#starts = columnLike(this.#keys, rows);
    this.#firstReferences = columnLike(this.#keys, rows);
    this.references = new References(textBytes);
  }

  addRecord(
    { key, entity, attributeCount, unset, empty, flags }: ScannedRecord,
    line: number,
    start: number,
  ): void {
    const row = this.rowCount++;
    if (row + 1 === this.#keys.length) {
      this.#keys = doubled(this.#keys);
      this.#entities = doubled(this.#entities);
      this.#lines = doubled(this.#lines);
      this.#filled = doubled(this.#filled);
      this.#starts = doubled(this.#starts);
      this.#firstReferences = doubled(this.#firstReferences);
    }
    this.#keys[row] = key;
    this.#entities[row] = entity;
    this.#lines[row] = line;
    this.#filled[row] =
      ((attributeBit(attributeCount) - 1) & ~(unset | empty)) | (empty ? HAS_EMPTY : 0) | flags;
    this.#starts[row] = start;
    this.#firstReferences[row + 1] = this.references.count;
  }

  /** `onDuplicate` hears of each row that a later one replaces. */
  build(
    entityCount: number,
    onDuplicate: (table: RecordTable, earlier: number, later: number) => void,
  ): RecordTable {
    const keys = this.#keys.subarray(0, this.rowCount);
    const table = new RecordTable({
      keys,
      entities: this.#entities.subarray(0, this.rowCount),
      starts: this.#starts.subarray(0, this.rowCount),
      lines: this.#lines.subarray(0, this.rowCount),
      filled: this.#filled.subarray(0, this.rowCount),
      firstReferences: this.#firstReferences.subarray(0, this.rowCount + 1),
      ...this.references.columns,
      aliased: this.recordKeys.aliased,
      ...slotsFor(keys),
      rowsByEntity: columnLike(keys, this.rowCount),
      firstRows: new Uint32Array(entityCount + 1),
    });
    const { slots, entities } = table.columns;
    for (let row = 0; row < keys.length; row++) {
      const slot = table.slotOf(keys[row] ?? 0);
      const held = slots[slot];
      if (held) {
        onDuplicate(table, held - 1, row);
        entities[held - 1] = NO_ENTITY;
      }
      slots[slot] = row + 1;
    }
    groupRows(table.columns);
    return table;
  }
}

function groupRows({ entities, rowsByEntity, firstRows }: RecordColumns): void {
  const next = new Uint32Array(firstRows.length);
  for (let row = 0; row < entities.length; row++) {
    const entity = entities[row] ?? NO_ENTITY;
    if (entity !== NO_ENTITY) next[entity + 1] = (next[entity + 1] ?? 0) + 1;
  }
  for (let entity = 1; entity < next.length; entity++)
    next[entity] = (next[entity] ?? 0) + (next[entity - 1] ?? 0);
  firstRows.set(next);
  for (let row = 0; row < entities.length; row++) {
    const entity = entities[row] ?? NO_ENTITY;
    if (entity === NO_ENTITY) continue;
    const at = next[entity] ?? 0;
    rowsByEntity[at] = row;
    next[entity] = at + 1;
  }
}
