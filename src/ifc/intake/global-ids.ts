import { QUOTE } from './ascii.js';
import { doubled } from './memory.js';
import { NO_ENTITY, type RecordTable } from './record-table.js';

const LENGTH = 22;
/** The value of each digit of IFC's base 64, by its byte. Any other byte has 64. */
const DIGITS = new Uint8Array(256).fill(64);
Buffer.from('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$').forEach(
  (byte, value) => (DIGITS[byte] = value),
);

/** Finds malformed and shared GlobalIds. It keeps 64 bits of hash for each, and no string. */
export class GlobalIds {
  /** Each entry is a row, and the two halves of the hash. */
  #entries = new Uint32Array(3 * 256);
  #length = 0;
  readonly malformedRows: number[] = [];

  /** The GlobalId attribute, quotes included, stands between `start` and `end`. */
  add(row: number, bytes: Uint8Array, start: number, end: number): void {
    if (!isWellFormed(bytes, start, end)) this.malformedRows.push(row);
    if (bytes[start] !== QUOTE || end <= start) return;
    let low = 0x811c9dc5 | 0;
    let high = 0x2545f491;
    for (let at = start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      low = Math.imul(low ^ byte, 0x01000193);
      high = Math.imul(high ^ byte, 0x5bd1e995);
      high ^= high >>> 15;
    }
    if (this.#length === this.#entries.length) this.#entries = doubled(this.#entries);
    this.#entries[this.#length++] = row;
    this.#entries[this.#length++] = low;
    this.#entries[this.#length++] = high;
  }

  forEachDuplicate(table: RecordTable, visit: (first: number, later: number) => void): void {
    const entries = this.#entries;
    const { entities } = table.columns;
    // Each slot holds the position of an entry + 1.
    const slots = new Uint32Array(2 ** Math.ceil(Math.log2(this.#length / 2 + 2)));
    const mask = slots.length - 1;
    for (let at = 0; at < this.#length; at += 3) {
      const row = entries[at] ?? 0;
      if (entities[row] === NO_ENTITY) continue;
      const low = entries[at + 1];
      const high = entries[at + 2] ?? 0;
      let slot = high & mask;
      let held = slots[slot];
      while (held && (entries[held] !== low || entries[held + 1] !== high)) {
        held = slots[(slot = (slot + 1) & mask)];
      }
      if (held) visit(entries[held - 1] ?? 0, row);
      else slots[slot] = at + 1;
    }
  }
}

function isWellFormed(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== LENGTH + 2 || bytes[start] !== QUOTE) return false;
  let bits = 0;
  for (let at = start + 1; at < end - 1; at++) bits |= DIGITS[bytes[at] ?? 0] ?? 64;
  // The first digit holds two bits.
  return bits < 64 && (DIGITS[bytes[start + 1] ?? 0] ?? 64) < 4;
}
