import type { RecordTable } from '../intake/record-table.js';
import type { StepId } from '../values.js';

const NONE: readonly StepId[] = Object.freeze([]);

/** Who refers to whom through one attribute: sorted pairs of keys, eight bytes to a reference. */
export class InverseIndex {
  /** Source, then target. Read as one little-endian number, a pair sorts by its target first. */
  readonly #pairs: Uint32Array;

  constructor(
    private readonly table: RecordTable,
    rowGroups: readonly Uint32Array[],
    attribute: number,
  ) {
    const { keys, firstReferences, targets, attributes } = table.columns;
    const pairs: number[] = [];
    for (const rows of rowGroups) {
      for (let position = 0; position < rows.length; position++) {
        const row = rows[position] ?? 0;
        const end = firstReferences[row + 1] ?? 0;
        for (let at = firstReferences[row] ?? 0; at < end; at++) {
          if (attributes[at] === attribute) pairs.push(keys[row] ?? 0, targets[at] ?? 0);
        }
      }
    }
    this.#pairs = new Uint32Array(pairs);
    new BigUint64Array(this.#pairs.buffer).sort();
  }

  referrersOf(id: StepId): readonly StepId[] {
    const pairs = this.#pairs;
    const { recordKeys } = this.table;
    const target = recordKeys.keyOf(id);
    let low = 0;
    for (let high = pairs.length / 2; low < high;) {
      const middle = (low + high) >>> 1;
      if ((pairs[2 * middle + 1] ?? 0) < target) low = middle + 1;
      else high = middle;
    }
    if (pairs[2 * low + 1] !== target) return NONE;
    const ids: StepId[] = [];
    for (let at = 2 * low; pairs[at + 1] === target; at += 2) {
      // A record may list the same target twice.
      if (ids.length === 0 || pairs[at] !== pairs[at - 2])
        ids.push(recordKeys.idOf(pairs[at] ?? 0));
    }
    return recordKeys.aliased.length > 0 ? ids.sort((a, b) => a - b) : ids;
  }
}
