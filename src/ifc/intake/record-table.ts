import type { StepId } from '../values.js';
import { RecordKeys } from './record-keys.js';

/** In place of an entity's number: the schema lacks it, or a later record has the same number. */
export const NO_ENTITY = 0xffff;
export const NO_ROW = -1;

/** Plain arrays, so that they move between threads for free. One row to a record, in file order. */
export interface RecordColumns {
  readonly keys: Uint32Array;
  readonly entities: Uint16Array;
  readonly lines: Uint32Array;
  /** One bit for each attribute that has a value other than an empty list. */
  readonly filled: Uint32Array;
  /** A row's references are those from `firstReferences[row]` up to `firstReferences[row + 1]`. */
  readonly firstReferences: Uint32Array;
  /** For each reference: the key that it points to, and the position of the attribute that holds it. */
  readonly targets: Uint32Array;
  readonly attributes: Uint8Array;
  readonly aliased: StepId[];
  /** A hash table from key to row + 1, with linear probing. */
  readonly slots: Uint32Array;
  readonly multiplier: number;
  readonly shift: number;
}

/** What the scan knows of each record: all but its values. */
export class RecordTable {
  readonly recordKeys: RecordKeys;

  constructor(readonly columns: RecordColumns) {
    this.recordKeys = new RecordKeys(columns.aliased);
  }

  /** The slot that holds the key's row, or else the free one that would. */
  slotOf(key: number): number {
    const { keys, slots, multiplier, shift } = this.columns;
    let slot = Math.imul(key, multiplier) >>> shift;
    for (let held = slots[slot]; held && keys[held - 1] !== key; held = slots[slot]) {
      slot = (slot + 1) % slots.length;
    }
    return slot;
  }

  rowOfKey(key: number): number {
    return (this.columns.slots[this.slotOf(key)] ?? 0) - 1;
  }

  rowOf(id: StepId): number {
    return this.rowOfKey(this.recordKeys.keyOf(id));
  }

  idAt(row: number): StepId {
    return this.recordKeys.idOf(this.columns.keys[row] ?? 0);
  }

  lineAt(row: number): number {
    return this.columns.lines[row] ?? 0;
  }
}

/** An empty hash table for these keys. */
export function slotsFor(keys: Uint32Array): Pick<RecordColumns, 'slots' | 'multiplier' | 'shift'> {
  let highest = 0;
  for (let row = 0; row < keys.length; row++) highest = Math.max(highest, keys[row] ?? 0);
  // Most files number their records densely, and then each key is its own slot.
  if (highest <= 4 * keys.length) {
    return { slots: new Uint32Array(highest + 1), multiplier: 1, shift: 0 };
  }
  const bits = Math.ceil(Math.log2(2 * keys.length + 2));
  // Random, so that no file can be numbered to make its keys collide.
  const multiplier = (Math.random() * 2 ** 32) | 1;
  return { slots: new Uint32Array(2 ** bits), multiplier, shift: 32 - bits };
}
