import { UserError } from '../../common/errors.js';
import type { Piece } from './piece-writer.js';

const SLOT_BYTES = 1 << 20;
const SLOTS = 8;
// The control words. Each slot's length follows them; a length of 0 ends the text.
const WRITTEN = 0;
const READ = 1;
const LENGTHS = 2;
const CONTROL_BYTES = 4 * (LENGTHS + SLOTS);
// A thread that runs out of memory dies without a word, and the reader cannot hear its exit.
const PATIENCE_MS = 120_000;

/**
 * Carries text from the scan's thread to web-ifc's, through a ring of slots in shared memory.
 * web-ifc asks for its input from within one synchronous call, so both ends block.
 */
export class Pipe {
  readonly #control: Int32Array;
  readonly #fractions: Float32Array;
  readonly #slots: Uint8Array;
  #position = 0;
  #hasEnded = false;

  constructor(readonly memory = new SharedArrayBuffer(CONTROL_BYTES + SLOTS * (4 + SLOT_BYTES))) {
    this.#control = new Int32Array(memory, 0, LENGTHS + SLOTS);
    this.#fractions = new Float32Array(memory, CONTROL_BYTES, SLOTS);
    this.#slots = new Uint8Array(memory, CONTROL_BYTES + 4 * SLOTS);
  }

  write({ bytes, fraction }: Piece): void {
    for (let at = 0; at < bytes.length; at += SLOT_BYTES) {
      this.#put(bytes.subarray(at, at + SLOT_BYTES), fraction);
    }
  }

  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#put(new Uint8Array(0), 1);
  }

  /** Each piece is valid until the next is asked for. */
  *read(): Generator<Piece, void> {
    for (; ; this.#advance(READ)) {
      while (Atomics.load(this.#control, WRITTEN) === this.#position) {
        if (Atomics.wait(this.#control, WRITTEN, this.#position, PATIENCE_MS) === 'timed-out') {
          throw new UserError('LOAD_STALLED', 'Reading the file made no progress for two minutes.');
        }
      }
      const slot = this.#position % SLOTS;
      const length = Atomics.load(this.#control, LENGTHS + slot);
      if (length === 0) return;
      const bytes = this.#slots.subarray(slot * SLOT_BYTES, slot * SLOT_BYTES + length);
      yield { bytes, fraction: this.#fractions[slot] ?? 0 };
    }
  }

  #put(bytes: Uint8Array, fraction: number): void {
    const full = this.#position - SLOTS;
    while (Atomics.load(this.#control, READ) === full) Atomics.wait(this.#control, READ, full);
    const slot = this.#position % SLOTS;
    this.#slots.set(bytes, slot * SLOT_BYTES);
    this.#fractions[slot] = fraction;
    Atomics.store(this.#control, LENGTHS + slot, bytes.length);
    this.#advance(WRITTEN);
  }

  #advance(counter: number): void {
    Atomics.store(this.#control, counter, ++this.#position);
    Atomics.notify(this.#control, counter);
  }
}
