import { performance } from 'node:perf_hooks';

/** Enough to keep this thread and a worker busy at once. */
const AT_ONCE = 3;
/** A query that has run for this long is a slow one, and holds nobody back. */
const QUICK_MS = 100;
const LOOK_MS = 5;

/**
 * Starts a crowd of quick queries a few at a time. Side by side none would end sooner, and each
 * would keep its half-built answer for so long that collecting garbage takes as long as the work.
 * Queries are held back only while this thread has other work.
 */
export class Stagger {
  readonly #waiting: (() => void)[] = [];
  #quick: { readonly start: number }[] = [];
  #timer: NodeJS.Timeout | undefined;

  async run<T>(query: () => Promise<T>): Promise<T> {
    const own = await new Promise<object>((resolve) => {
      this.#waiting.push(() => {
        const started = { start: performance.now() };
        this.#quick.push(started);
        resolve(started);
      });
      this.#admit();
    });
    try {
      return await query();
    } finally {
      this.#quick = this.#quick.filter((each) => each !== own);
      this.#admit();
    }
  }

  #admit(): void {
    const now = performance.now();
    this.#quick = this.#quick.filter(({ start }) => now - start < QUICK_MS);
    for (const start of this.#waiting.splice(0, AT_ONCE - this.#quick.length)) start();
    if (this.#waiting.length === 0 || this.#timer) return;
    const before = performance.eventLoopUtilization();
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (performance.eventLoopUtilization(before).utilization < 0.25) this.#waiting.shift()?.();
      this.#admit();
    }, LOOK_MS);
  }
}
