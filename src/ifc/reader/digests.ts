import { HASH, QUOTE } from '../intake/ascii.js';
import { NO_ENTITY, NO_ROW, type RecordTable } from '../intake/record-table.js';
import type { RecordText } from './record-text.js';

// A digest is above these.
const UNSEEN = 0;
const ON_PATH = 1;
const ENDLESS = 2;
const MISSING = 3;

/** Hashes of how records are written, with all that they refer to in place of its record numbers. */
export class Digests {
  readonly #digests: Float64Array;

  constructor(
    private readonly text: RecordText,
    private readonly table: RecordTable,
  ) {
    this.#digests = new Float64Array(table.columns.keys.length);
  }

  /** Null if the references run in a circle. It has its own stack, as a chain may be millions long. */
  of(root: number): number | null {
    const digests = this.#digests;
    const { firstReferences } = this.table.columns;
    const pending = [root];
    for (let row; (row = pending.at(-1)) !== undefined;) {
      if (digests[row] === UNSEEN) {
        digests[row] = ON_PATH;
        for (let at = firstReferences[row] ?? 0; at < (firstReferences[row + 1] ?? 0); at++) {
          const target = this.#targetAt(at);
          if (target !== NO_ROW && digests[target] === UNSEEN) pending.push(target);
        }
      } else {
        if (digests[row] === ON_PATH) digests[row] = this.#digest(row);
        pending.pop();
      }
    }
    return digests[root] === ENDLESS ? null : (digests[root] ?? null);
  }

  #targetAt(reference: number): number {
    const { targets, entities } = this.table.columns;
    const row = this.table.rowOfKey(targets[reference] ?? 0);
    return row === NO_ROW || entities[row] === NO_ENTITY ? NO_ROW : row;
  }

  #digest(row: number): number {
    const { firstReferences } = this.table.columns;
    const bytes = this.text.of(row);
    let low = 0x811c9dc5 | 0;
    let high = 0x2545f491;
    const add = (word: number): void => {
      low = Math.imul(low ^ word, 0x9e3779b1);
      low ^= low >>> 13;
      high = Math.imul(high ^ word, 0x5bd1e995);
      high ^= high >>> 15;
    };
    for (let at = 0, isInText = false; at < bytes.length;) {
      const byte = bytes[at++] ?? 0;
      add(byte);
      if (byte === QUOTE) isInText = !isInText;
      else if (byte === HASH && !isInText) while (((bytes[at] ?? 0) - 48) >>> 0 < 10) at++;
    }
    for (let at = firstReferences[row] ?? 0; at < (firstReferences[row + 1] ?? 0); at++) {
      const target = this.#targetAt(at);
      const digest = target === NO_ROW ? MISSING : (this.#digests[target] ?? MISSING);
      if (digest <= ENDLESS) return ENDLESS;
      add(digest | 0);
      add((digest / 2 ** 32) | 0);
    }
    return (high >>> 12) * 2 ** 32 + (low >>> 0) + MISSING + 1;
  }
}
