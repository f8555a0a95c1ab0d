import { getHeapStatistics } from 'node:v8';
import { GraphQLError, locatedError, responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import { UserError } from '../../../common/errors.js';
import type { Context } from '../../../service/context.js';
import { figure, LIMITS } from './limits.js';
import { never, Pacer } from './pacer.js';
import { ReadAhead } from './read-ahead.js';
import { beneath, objectsIn } from './result-size.js';

const COUNTED = {
  rows: ['TOO_MANY_ROWS', 'rows'],
  // Such a row is held, at ten times the size of a finished one, until all beneath it is done.
  parentRows: ['TOO_MANY_ROWS', 'rows that have rows beneath them'],
  values: ['RESULT_TOO_LARGE', 'values'],
  resultCharacters: ['RESULT_TOO_LARGE', 'characters'],
  lookups: ['RESULT_TOO_LARGE', 'fields that must be looked up in a model'],
} as const;
type Counted = keyof typeof COUNTED;

/** How many of the largest answers may be in the making at once, and what is too small to count. */
const SHARES = { inAll: 1.5, negligible: 0.02 };
const ADVICE = 'Ask for a smaller page with "first", or for fewer fields.';
/** An answer that is written in a few milliseconds. */
const SMALL = { values: 10_000, characters: 250_000 };
const FIELDS_PER_LOOK = 64;
/** The rest of the heap is for what is under way, and for the answer's text. */
const USABLE_HEAP = 0.7;

/** Ends the fields that a stopped query has begun. With a path, it is not copied for each. */
const UNWIND = new GraphQLError('The query was stopped.', { path: [] });

/** Counts what one query produces while it runs, and aborts its context at the first limit. */
export class Meter {
  readonly pacer = new Pacer();
  readonly #ahead = new ReadAhead();
  readonly #counts = { rows: 0, parentRows: 0, values: 0, resultCharacters: 0, lookups: 0 };
  #failures = 0;
  #fields = 0;
  /** How near the query is to a limit, from 0 to 1. */
  #share = 0;
  #mayBeLate = false;

  constructor(
    private readonly context: Pick<Context, 'abort'>,
    private readonly running: ReadonlySet<Meter>,
  ) {}

  get isSmall(): boolean {
    const { values, rows, resultCharacters } = this.#counts;
    return values + rows <= SMALL.values && resultCharacters <= SMALL.characters;
  }

  /** Runs a field's resolver, and gives what the executor should go on with. */
  resolve(
    run: () => unknown,
    isLeaf: boolean,
    context: unknown,
    info: GraphQLResolveInfo,
  ): unknown {
    this.#counts.resultCharacters += String(info.path.key).length;
    if (++this.#fields % FIELDS_PER_LOOK === 0) this.#look();
    if (this.pacer.isStopped()) throw UNWIND;
    let result: unknown;
    try {
      result = this.#valueOf(info, run);
    } catch (error) {
      this.#fail(error, info);
      throw error;
    }
    if (result instanceof Promise) {
      this.#counts.lookups++;
      return result.then(
        (value) => this.#arrive(value, isLeaf, context, info),
        (error: unknown) => {
          this.#fail(error, info);
          if (this.pacer.isStopped()) return never();
          throw error;
        },
      );
    }
    const size = this.#count(result, isLeaf, info);
    if (this.pacer.isStopped()) throw UNWIND;
    const waits = this.#mayBeLate && !isLeaf && size > 0 && this.pacer.isLate();
    return waits ? this.pacer.later(result, size * beneath(info).fields) : result;
  }

  /** A list that was read ahead still comes as a promise, so that its rows are paced. */
  #valueOf({ path }: GraphQLResolveInfo, run: () => unknown): unknown {
    const value = this.#ahead.valueAt(path);
    if (value === undefined) return run();
    if (Array.isArray(value) && value.length > 1) return Promise.resolve(value);
    this.#counts.lookups++;
    return value;
  }

  /** When every row fails, one error says as much as all of them. */
  #fail(error: unknown, { fieldNodes, path }: GraphQLResolveInfo): void {
    this.#failures += fieldNodes.length;
    if (this.#failures > LIMITS.failures && !this.pacer.isStopped()) {
      this.context.abort(locatedError(error, fieldNodes, responsePathAsArray(path)));
    }
  }

  #arrive(value: unknown, isLeaf: boolean, context: unknown, info: GraphQLResolveInfo): unknown {
    if (this.pacer.isStopped()) return never();
    const size = this.#count(value, isLeaf, info);
    if (this.pacer.isStopped()) return never();
    if (isLeaf) return Array.isArray(value) ? this.pacer.inTurn(value, size) : value;
    const paced = size > 0 ? this.pacer.rowsInTurn(value, size, beneath(info).fields) : value;
    return paced === value && Array.isArray(value) ? this.#ahead.read(value, context, info) : paced;
  }

  /** Returns how many objects or values there are. */
  #count(result: unknown, isLeaf: boolean, info: GraphQLResolveInfo): number {
    const counts = this.#counts;
    const characters = counts.resultCharacters;
    const size = isLeaf ? this.#valuesIn(result) : objectsIn(result);
    counts.values += isLeaf ? size : 1;
    if (!isLeaf) {
      counts.rows += size;
      if (beneath(info).hasObjects) counts.parentRows += size;
    }
    if (size > FIELDS_PER_LOOK || counts.resultCharacters - characters > 1000) this.#look();
    return size;
  }

  #valuesIn(value: unknown): number {
    if (typeof value === 'string') this.#counts.resultCharacters += value.length;
    if (typeof value !== 'object' || value === null) return 1;
    let count = 1;
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      count += this.#valuesIn(member);
    }
    return count;
  }

  #look(): void {
    if (this.pacer.isStopped()) return;
    this.#mayBeLate = this.pacer.isLate();
    for (const name of Object.keys(COUNTED) as Counted[]) {
      this.#share = Math.max(this.#share, this.#counts[name] / LIMITS[name]);
      if (this.#share <= 1) continue;
      const [code, what] = COUNTED[name];
      return this.#stop(
        code,
        `The answer would pass the limit of ${figure(name)} ${what}. ${ADVICE}`,
      );
    }
    if (this.#share >= SHARES.negligible) this.#checkRoom();
  }

  #checkRoom(): void {
    // The counts suit a heap of 4 GB, and a small machine has less.
    const heap = getHeapStatistics();
    if (heap.used_heap_size > USABLE_HEAP * heap.heap_size_limit) {
      return this.#stop('RESULT_TOO_LARGE', `The server has too little memory free. ${ADVICE}`);
    }
    let taken = 0;
    for (const meter of this.running) taken += meter.pacer.isStopped() ? 0 : meter.#share;
    if (taken <= SHARES.inAll) return;
    this.#stop('BUSY', 'The server is building too many large answers. Try again shortly.');
  }

  #stop(code: string, message: string): void {
    this.context.abort(new UserError(code, message));
  }
}
