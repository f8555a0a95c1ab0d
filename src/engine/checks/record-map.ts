import { BoundedMap } from '../../common/bounded-map.js';
import { lastAtMost } from '../../common/sorted.js';
import type { RecordReader } from '../../ifc/model.js';
import type { StepId } from '../../ifc/values.js';

/** Records that are no products may push each other out. */
const MAX_OTHERS = 2_000_000;
/** Pages are made on demand, so that a question about one product costs little memory. */
const PAGE = 1024;

/**
 * A value for each record of a model. Checks go through the products in order, so those are kept by
 * their place among them: that takes a fifth of the memory of a Map, and no hashing.
 */
export class RecordMap<T> {
  readonly #products: readonly StepId[];
  readonly #pages: ((T | undefined)[] | undefined)[] = [];
  readonly #others = new BoundedMap<StepId, T>(MAX_OTHERS);
  #place = 0;

  constructor(model: RecordReader) {
    this.#products = model.idsOf('IfcProduct');
  }

  get(id: StepId): T | undefined {
    if (!this.#seek(id)) return this.#others.get(id);
    return this.#pages[Math.floor(this.#place / PAGE)]?.[this.#place % PAGE];
  }

  set(id: StepId, value: T): T {
    if (!this.#seek(id)) return this.#others.set(id, value);
    const page = (this.#pages[Math.floor(this.#place / PAGE)] ??= new Array<T>(PAGE));
    return (page[this.#place % PAGE] = value);
  }

  /** Moves to the product, if the record is one. */
  #seek(id: StepId): boolean {
    const products = this.#products;
    if (products[this.#place] === id) return true;
    const place = products[this.#place + 1] === id ? this.#place + 1 : lastAtMost(products, id);
    if (place < 0 || products[place] !== id) return false;
    this.#place = place;
    return true;
  }
}
