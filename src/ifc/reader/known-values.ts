import { COMMA } from '../intake/ascii.js';
import type { Value } from '../values.js';

/** A longer value seldom comes twice. */
export const MAX_VALUE_BYTES = 256;
/** How many values may wait for one call of web-ifc. */
export const BATCH_VALUES = 16;

const MIN_VALUES = 1 << 8;
const MAX_VALUES = 1 << 17;
const TYPICAL_VALUE_BYTES = 32;

/**
 * Values by the bytes that write them, so that web-ifc parses a name once for all the records that
 * have it. When it is full, it starts again.
 */
export class KnownValues {
  /** The text of each entry and a comma, which is also how web-ifc is given those that wait. */
  readonly #text: Uint8Array;
  /** An entry's text runs up to the start of the next. */
  readonly #starts: Uint32Array;
  /** A hash table of entry + 1, with linear probing. */
  readonly #slots: Uint32Array;
  // Random, so that no file can be written to make its values collide.
  readonly #seed = (Math.random() * 2 ** 32) | 0;
  /** The entries beyond these wait. */
  #values: Value[] = [];
  #count = 0;

  constructor(
    recordCount: number,
    private readonly parse: (text: Uint8Array) => Value[],
  ) {
    const wanted = 2 ** Math.ceil(Math.log2(recordCount / 4));
    const capacity = Math.min(Math.max(wanted, MIN_VALUES), MAX_VALUES);
    this.#text = new Uint8Array(capacity * TYPICAL_VALUE_BYTES);
    this.#starts = new Uint32Array(capacity + 1);
    this.#slots = new Uint32Array(2 * capacity);
  }

  /** The entry for these bytes. A new one waits for the next call of `valueOf`. */
  entryOf(bytes: Uint8Array, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let hash = this.#seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x01000193);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 12;
    for (let held; (held = slots[(slot &= mask)]); slot++) {
      if (this.#holds(held - 1, bytes, start, end)) return held - 1;
    }
    const text = this.#text;
    let to = this.#starts[this.#count] ?? 0;
    for (let at = start; at < end; at++) text[to++] = bytes[at] ?? 0;
    text[to] = COMMA;
    this.#starts[++this.#count] = to + 1;
    slots[slot] = this.#count;
    return this.#count - 1;
  }

  waits(entry: number): boolean {
    return entry >= this.#values.length;
  }

  /** If the entry waits, all that wait are parsed, and no entry is valid afterwards. */
  valueOf(entry: number): Value {
    if (!this.waits(entry)) return this.#values[entry] ?? null;
    const [from = 0, to = 0] = [this.#starts[this.#values.length], this.#starts[this.#count]];
    try {
      this.#values.push(...this.parse(this.#text.subarray(from, to - 1)));
      return this.#values[entry] ?? null;
    } finally {
      const hasRoom =
        this.#count + BATCH_VALUES < this.#starts.length &&
        to + BATCH_VALUES * (MAX_VALUE_BYTES + 1) <= this.#text.length;
      if (!hasRoom || this.#values.length !== this.#count) this.#clear();
    }
  }

  #holds(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    const text = this.#text;
    let from = this.#starts[entry] ?? 0;
    if ((this.#starts[entry + 1] ?? 0) - from - 1 !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== text[from++]) return false;
    return true;
  }

  #clear(): void {
    this.#slots.fill(0);
    this.#values = [];
    this.#count = 0;
  }
}
