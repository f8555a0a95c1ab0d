import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCodeOf, UserError } from '../../common/errors.js';
import { UNAVAILABLE } from '../revision.js';
import { outOfReach, type HistoryFolder } from './folder.js';

/** How long a stop waits for a revision that is being stored. The next start stores it otherwise. */
const FINISH_MS = 2000;

interface Surroundings {
  isOutOfReach(): boolean;
  /** `problem` has come, gone or changed. */
  changed(): void;
  failed(error: unknown, id: string | undefined): void;
}

/** Lets work on the history start only while the folder is fit for it, and reports how it ends. */
export class Gate {
  /** Why the history could not be used when it was last looked at. */
  problem: UserError | undefined;
  readonly #running = new Set<Promise<unknown>>();
  readonly #stop = new AbortController();
  readonly signal = this.#stop.signal;
  #checking: Promise<boolean> | undefined;
  #isClosing = false;

  constructor(
    private readonly folder: HistoryFolder,
    private readonly surroundings: Surroundings,
  ) {
    setMaxListeners(0, this.signal);
  }

  /** Gives whether there is a history yet, and throws if it must not be used. A portfolio asks once. */
  check(): Promise<boolean> {
    return (this.#checking ??= this.#checkNow().finally(() => (this.#checking = undefined)));
  }

  /** `id` is that of the model that the work is for. The work is told what `check` gave. */
  async run<T>(id: string | undefined, work: (exists: boolean) => Promise<T>): Promise<T> {
    if (this.#isClosing) throw shuttingDown();
    const running = this.check().then(work);
    this.#running.add(running);
    try {
      return await running;
    } catch (error) {
      if (!this.#isClosing) this.surroundings.failed(error, id);
      throw error;
    } finally {
      this.#running.delete(running);
    }
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    const ended = Promise.allSettled(this.#running);
    await Promise.race([ended, sleep(FINISH_MS, undefined, { ref: false })]);
    this.#stop.abort(shuttingDown());
    await ended;
  }

  async #checkNow(): Promise<boolean> {
    const before = this.problem?.message;
    try {
      if (this.surroundings.isOutOfReach()) throw outOfReach();
      const exists = await this.folder.exists();
      this.problem = undefined;
      return exists;
    } catch (error) {
      const problem = asUnreadable(error);
      if (problem instanceof UserError) this.problem = problem;
      throw problem;
    } finally {
      if (this.problem?.message !== before) this.surroundings.changed();
    }
  }
}

/** An error of the system, as a client may be told of it. */
export function asUnreadable(error: unknown): unknown {
  const code = error instanceof UserError ? undefined : systemCodeOf(error);
  return code ? new UserError(UNAVAILABLE, `The history cannot be read (${code}).`) : error;
}

function shuttingDown(): UserError {
  return new UserError('SHUTTING_DOWN', 'The server is shutting down.');
}
