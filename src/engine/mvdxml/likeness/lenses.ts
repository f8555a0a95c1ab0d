import { cached } from '../../../common/cached.js';
import type { RecordReader } from '../../../ifc/model.js';
import type { Value } from '../../../ifc/values.js';
import { ValueReader } from '../template/value-reader.js';
import { Lens } from './lens.js';
import { Recent } from './recent.js';
import type { Sight } from './sight.js';

/** A view's concepts look at one element in turn, and older values would only burden the collector. */
const RECENT_VALUES = 64;

/** The lenses on one model. Rules that see the same share one, so thirty templates need few walks. */
export class Lenses {
  readonly #lenses = new Map<string, Lens>();
  readonly #numbers = new Map<Lens | undefined, number>();
  readonly #values = new Map<string, Recent<Value>>();
  readonly #readers = new Map<boolean, ValueReader>();

  constructor(private readonly model: RecordReader) {}

  /** For a cause, which is the first fault that is met, so that the order of records counts. */
  inOrder(sight: Sight, followMappedItems = false): Lens {
    return this.#of(sight, followMappedItems, false);
  }

  /** For a verdict. Some exporters write each element's relationships in another order. */
  inAnyOrder(sight: Sight, followMappedItems = false): Lens {
    return this.#of(sight, followMappedItems, !sight.tellsRepeatsAnywhere);
  }

  #of(sight: Sight, followMappedItems: boolean, ignoresOrder: boolean): Lens {
    const { isUnbounded, tellsRepeats } = sight;
    const attributes = [...sight.attributes]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, { node, isInverse, sees, beneath }]) => {
        const lens = beneath.isEmpty
          ? undefined
          : this.#of(beneath, followMappedItems, ignoresOrder);
        const values = this.#valuesOf(`${followMappedItems} ${key}`);
        return { key, node, sees, values, isUnordered: isInverse && ignoresOrder, beneath: lens };
      });
    const parts = attributes.map(({ key, sees, isUnordered, beneath }) => [
      key,
      sees,
      isUnordered,
      this.#numberOf(beneath),
    ]);
    const identity = JSON.stringify([followMappedItems, isUnbounded, tellsRepeats, parts]);
    const reader = cached(
      this.#readers,
      followMappedItems,
      () => new ValueReader(this.model, followMappedItems),
    );
    return cached(
      this.#lenses,
      identity,
      () => new Lens(reader, attributes, isUnbounded, tellsRepeats),
    );
  }

  #valuesOf(attribute: string): Recent<Value> {
    return cached(this.#values, attribute, () => new Recent(RECENT_VALUES));
  }

  #numberOf(lens: Lens | undefined): number {
    return cached(this.#numbers, lens, () => this.#numbers.size);
  }
}
