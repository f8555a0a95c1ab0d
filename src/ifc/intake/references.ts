import { doubled, memoryFor } from './memory.js';
import type { RecordColumns } from './record-table.js';

// A generous guess costs nothing: memory that is never written is never resident.
const BYTES_PER_REFERENCE = 16;
const MAX_ATTRIBUTE = 0xff;

/** Collects the references of records, in the order of the text. */
export class References {
  /** Set the count back to take references back. */
  count = 0;
  #targets: Uint32Array;
  #attributes: Uint8Array;

  constructor(textBytes: number) {
    const room = Math.ceil(textBytes / BYTES_PER_REFERENCE) + 1;
    this.#targets = new Uint32Array(memoryFor(textBytes, 4 * room));
    this.#attributes = new Uint8Array(memoryFor(textBytes, room));
  }

  get columns(): Pick<RecordColumns, 'targets' | 'attributes'> {
    return {
      targets: this.#targets.subarray(0, this.count),
      attributes: this.#attributes.subarray(0, this.count),
    };
  }

  add(target: number, attribute: number): void {
    const at = this.count++;
    if (at === this.#targets.length) {
      this.#targets = doubled(this.#targets);
      this.#attributes = doubled(this.#attributes);
    }
    this.#targets[at] = target;
    this.#attributes[at] = Math.min(attribute, MAX_ATTRIBUTE);
  }
}
