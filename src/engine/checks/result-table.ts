import { cached } from '../../common/cached.js';
import { fingerprint } from '../../common/fingerprint.js';
import { distinct, isA } from '../../ifc/elements/records.js';
import type { RecordReader } from '../../ifc/model.js';
import type { StepId } from '../../ifc/values.js';
import { RecordMap } from './record-map.js';
import type { BoundCheck, Result, RuleSet } from './rule-set.js';
import type { Cause } from './verdict.js';

export interface KeyedCause extends Cause {
  /** The requirement's key, a dot, and a hash of the cause's identity. */
  readonly key: string;
  readonly requirement: number;
}

/** Where the results of records outlive their table. */
export interface ResultStore {
  get(id: StepId): readonly Result[] | undefined;
  add(id: StepId, results: readonly Result[]): void;
}

/**
 * The results of one rule set on one model revision, whatever the exchange. They are worked out
 * when first asked for. Most records have the same results as many others, and share one list.
 */
export class ResultTable {
  readonly #results: RecordMap<readonly Result[]>;
  #modelResults: readonly Result[] | undefined;
  /** The distinct lists, by a hash. */
  readonly #lists = new Map<number, (readonly Result[])[]>();
  /** The causes by requirement and by record or likeness, and each distinct one once. */
  readonly #causes: Map<object | StepId | null, KeyedCause>[] = [];
  readonly #distinct = new Map<string, KeyedCause>();
  /** The causes that come with results. */
  readonly #given = new Map<Cause, KeyedCause>();
  #others: readonly StepId[] | undefined;

  constructor(
    private readonly ruleSet: RuleSet,
    readonly bound: BoundCheck,
    private readonly model: RecordReader,
    private readonly store?: ResultStore,
  ) {
    this.#results = new RecordMap(model);
  }

  /** The candidates that are no products, such as types and the project. */
  get others(): readonly StepId[] {
    return (this.#others ??= distinct(
      [...this.bound.candidates()].filter((id) => !isA(this.model, id, 'IfcProduct')),
    ));
  }

  resultsOf(id: StepId | null): readonly Result[] {
    if (id === null) return (this.#modelResults ??= this.bound.modelResults?.() ?? []);
    return this.#results.get(id) ?? this.#results.set(id, this.store?.get(id) ?? this.#judge(id));
  }

  #judge(id: StepId): readonly Result[] {
    const results = this.#shared(this.bound.resultsOf(id));
    this.store?.add(id, results);
    return results;
  }

  #shared(results: readonly Result[]): readonly Result[] {
    const hash = hashOf(results);
    const alike = this.#lists.get(hash) ?? cached(this.#lists, hash, () => []);
    for (const known of alike) if (areEqual(known, results)) return known;
    alike.push(results);
    return results;
  }

  causeOf(id: StepId | null, result: Result): KeyedCause {
    const { requirement, cause } = result;
    if (cause) return cached(this.#given, cause, () => this.keyed(requirement, cause));
    const key = (id !== null && this.bound.likenessOf?.(id, requirement)) || id;
    const causes = (this.#causes[requirement] ??= new Map<typeof key, KeyedCause>());
    return (
      causes.get(key) ??
      cached(causes, key, () => this.keyed(requirement, this.bound.causeOf(id, result)))
    );
  }

  keyed(requirement: number, cause: Cause): KeyedCause {
    return cached(this.#distinct, JSON.stringify([requirement, cause.identity]), () => {
      const key = `${this.ruleSet.requirements[requirement]?.key}.${fingerprint(cause.identity)}`;
      return { ...cause, key, requirement };
    });
  }
}

function hashOf(results: readonly Result[]): number {
  let hash = 0;
  for (const { requirement, holds, reason, cause } of results) {
    const outcome = holds ? 1 : holds === null ? 2 : reason === 'MISSING' ? 3 : 4;
    hash = Math.imul(hash ^ (requirement * 8 + outcome), 0x01000193) + (cause?.title.length ?? 0);
  }
  // A number of 30 bits is a small integer to V8, and takes no memory of its own.
  return hash >>> 2;
}

function areEqual(a: readonly Result[], b: readonly Result[]): boolean {
  const isSame = (x: Result, y?: Result): boolean =>
    x === y ||
    (x.requirement === y?.requirement &&
      x.holds === y.holds &&
      x.reason === y.reason &&
      x.cause === y.cause);
  return a === b || (a.length === b.length && a.every((each, index) => isSame(each, b[index])));
}
