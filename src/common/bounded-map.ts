/**
 * A cache that starts afresh when it is full. Where a look-up is all the work that is saved, keeping
 * the order of use, as an LRU cache does, would cost more than it gains.
 */
export class BoundedMap<K, V> {
  #entries = new Map<K, V>();
  #size = 0;

  constructor(
    private readonly maxSize: number,
    private readonly sizeOf: (value: V) => number = () => 1,
  ) {}

  get(key: K): V | undefined {
    return this.#entries.get(key);
  }

  /** Gives the value back, for `map.get(key) ?? map.set(key, value)`. */
  set(key: K, value: V): V {
    if (this.#size >= this.maxSize) [this.#entries, this.#size] = [new Map<K, V>(), 0];
    this.#size += this.sizeOf(value);
    this.#entries.set(key, value);
    return value;
  }
}
