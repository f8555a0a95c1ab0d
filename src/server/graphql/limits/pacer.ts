import { cached } from '../../../common/cached.js';
import type { GraphQLContext } from '../../../resolvers/context.js';
import type { Ask } from '../../../service/context.js';

type Lookups = Pick<GraphQLContext, 'load' | 'ask'>;

/** Work is counted in fields. Up to a burst, a query runs on undisturbed. */
const BURST = { work: 50_000, milliseconds: 500 };
const WORK_PER_TURN = 500;

/**
 * Keeps one query from holding the event loop. Answers that dataloader has cached arrive as
 * microtasks, so a walk round a cycle would never let a timer or another request run. Past a burst,
 * rows queue here, and a few go on in each turn of the loop. As they go in order, a level of the
 * query is counted before the next is begun, and most excesses are found before they cost much.
 */
export class Pacer {
  #queue: ({ readonly work: number; readonly resume: () => void } | undefined)[] = [];
  #head = 0;
  /** Set while rows queue. */
  #drained: Promise<void> | undefined;
  #turn: { work: number; readonly start: number } | undefined;
  #isStopped = false;

  isStopped(): boolean {
    return this.#isStopped;
  }

  /** Whatever waits never goes on. */
  stop(): void {
    this.#isStopped = true;
    this.#queue = [];
  }

  /** Whether the query has run for too long since the loop last turned. */
  isLate(): boolean {
    return performance.now() - this.#thisTurn().start > BURST.milliseconds;
  }

  /** The value at once, if the work that it brings fits into this turn. */
  inTurn<T>(value: T, work: number): T | Promise<T> {
    const fits =
      !this.#isStopped && !this.#drained && (this.#thisTurn().work += work) <= BURST.work;
    return fits ? value : this.later(value, work);
  }

  /** As `inTurn`, but a list that is more than a burst by itself goes on row by row. */
  rowsInTurn(value: unknown, rows: number, fields: number): unknown {
    return Array.isArray(value) && rows * fields > BURST.work
      ? value.map((row: unknown) => this.later(row, fields))
      : this.inTurn(value, rows * fields);
  }

  later<T>(value: T, work: number): Promise<T> {
    if (this.#isStopped) return never();
    this.#drained ??= new Promise((drained) => setImmediate(() => this.#release(drained)));
    return new Promise((resolve) => this.#queue.push({ work, resume: () => resolve(value) }));
  }

  /**
   * Paces the answers that many rows may share, before a resolver copies them for each. Keys are
   * held back while rows queue, or each turn's few would be a batch of their own.
   */
  pace({ load, ask: askEach }: Lookups): Lookups {
    const paced = <T>(answer: T): T | Promise<T> => this.inTurn(answer, sizeOf(answer));
    const ask = shared(askEach);
    return {
      load: (...args) => (this.#drained?.then(() => load(...args)) ?? load(...args)).then(paced),
      // A large filter takes long to compare, and each row may bring it.
      ask: (...args) =>
        (this.isLate()
          ? this.later(args, WORK_PER_TURN / 5).then(() => ask(...args))
          : ask(...args)
        ).then(paced),
    };
  }

  #thisTurn(): { work: number; readonly start: number } {
    if (!this.#turn) setImmediate(() => (this.#turn = undefined));
    return (this.#turn ??= { work: 0, start: performance.now() });
  }

  #release(drained: () => void): void {
    if (this.#isStopped) return;
    if (this.#head === this.#queue.length) {
      [this.#queue, this.#head, this.#drained] = [[], 0, undefined];
      return drained();
    }
    for (let work = 0; work < WORK_PER_TURN;) {
      const next = this.#queue[this.#head];
      if (!next) break;
      this.#queue[this.#head++] = undefined;
      work += Math.max(next.work, 1);
      next.resume();
    }
    setImmediate(() => this.#release(drained));
  }
}

/** Every row of `nodes { model { elements { … } } }` asks the same. The worker is asked once. */
function shared(ask: Ask): Ask {
  const answers = new Map<string, Promise<unknown>>();
  return (model, operation, args, catalog) => {
    const key = JSON.stringify([model.revision.key, operation, catalog?.revision, args]);
    const answer = cached(answers, key, () => ask(model, operation, args, catalog));
    return answer as ReturnType<typeof ask<typeof operation>>;
  };
}

/** The length of a list, or of the lists that an object such as a page holds. */
function sizeOf(answer: unknown): number {
  if (Array.isArray(answer)) return answer.length;
  if (typeof answer !== 'object' || answer === null) return 1;
  const members: unknown[] = Object.values(answer);
  return members.reduce<number>((sum, each) => sum + (Array.isArray(each) ? each.length : 0), 1);
}

/** What a stopped query was waiting for is dropped, which is far cheaper than an error for each. */
export function never(): Promise<never> {
  return new Promise(() => {});
}
