import { UserError } from '../common/errors.js';

/** Lets a fixed number of requests work at once, and a fixed number wait. The rest are refused. */
export class RequestQueue {
  readonly #queue = new Set<() => void>();
  #working = 0;

  constructor(
    private readonly maxWorking: number,
    private readonly maxWaiting: number,
  ) {}

  get working(): number {
    return this.#working;
  }

  get waiting(): number {
    return this.#queue.size;
  }

  /** Resolves when the caller has a place. The place, or the wait for it, ends when `over` aborts. */
  async take(over: AbortSignal): Promise<void> {
    over.throwIfAborted();
    const isFree = this.#working < this.maxWorking;
    if (!isFree && this.#queue.size >= this.maxWaiting) {
      throw new UserError('BUSY', 'The server has too many requests at once. Try again shortly.');
    }
    return new Promise((resolve, reject) => {
      const start = (): void => {
        this.#queue.delete(start);
        this.#working++;
        resolve();
      };
      over.addEventListener('abort', () => {
        if (this.#queue.delete(start)) return reject(over.reason as Error);
        this.#working--;
        const [next] = this.#queue;
        next?.();
      });
      if (isFree) start();
      else this.#queue.add(start);
    });
  }
}
