import type { StepId } from '../../../ifc/values.js';

/** What is known of the records that were met last. Each takes the slot that its number falls on. */
export class Recent<T> {
  #ids: Float64Array | undefined;
  #values: (T | undefined)[] = [];

  /** `slots` is a power of two. */
  constructor(private readonly slots: number) {}

  get(id: StepId): T | undefined {
    const slot = id & (this.slots - 1);
    return this.#ids?.[slot] === id ? this.#values[slot] : undefined;
  }

  set(id: StepId, value: T): T {
    // Many lenses never meet a record.
    if (!this.#ids)
      [this.#ids, this.#values] = [new Float64Array(this.slots), new Array<T>(this.slots)];
    const slot = id & (this.slots - 1);
    this.#ids[slot] = id;
    return (this.#values[slot] = value);
  }
}
