import { cached } from '../../../common/cached.js';
import type { Scope, Walker } from './walker.js';

const MAX_ENTRIES = 100_000;
/** Cheaper results are not worth their memory. */
const MIN_STEPS = 64;

/**
 * Keeps costly results per rule and record. Without it, a layer of 100,000 items would be read
 * once for each of them, and the cost of a check would grow with the square of the model.
 */
export class Memo<T> {
  readonly #results = new Map<object, Map<number, T>>();
  #size = 0;

  constructor(private readonly walker: Walker) {}

  get(rule: object, scope: Scope, compute: () => T): T {
    if (!scope.via) return compute();
    const key = scope.whole ? -1 - scope.id : scope.id;
    const known = this.#results.get(rule)?.get(key);
    if (known !== undefined) return known;
    const { steps, cuts } = this.walker;
    const result = compute();
    const reusable = !scope.node.contextual && this.walker.cuts === cuts;
    if (reusable && this.walker.steps - steps >= MIN_STEPS) {
      if (++this.#size > MAX_ENTRIES) {
        this.#results.clear();
        this.#size = 1;
      }
      cached(this.#results, rule, () => new Map()).set(key, result);
    }
    return result;
  }
}
