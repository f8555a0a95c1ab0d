import { Worker } from 'node:worker_threads';
import { UserError } from '../../common/errors.js';
import { packagePath } from '../../common/package-path.js';
import type { Library } from '../../engine/library.js';
import type { Reply, Task, TaskMessage, WorkerData } from '../../worker/protocol.js';

export interface TaskOptions {
  readonly signal?: AbortSignal;
  readonly libraries?: readonly Library[];
  readonly onProgress?: (phase: string, fraction: number) => void;
}

interface Pending extends TaskOptions {
  readonly task: Task;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The thread ended before this task began, so the task can safely be run elsewhere. */
export class NotStarted extends Error {}

/**
 * One worker thread and its queue. The queue is kept on this side, so that a task can be dropped
 * before it starts, its time can be limited, and a crash is blamed on the one task that ran.
 */
export class ModelThread {
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #queue: Pending[] = [];
  readonly #worker: Worker;
  #running: Pending | undefined;
  #timer: NodeJS.Timeout | undefined;
  #ended = false;

  constructor(
    private readonly timeoutMs: number,
    private readonly onLost: (error: UserError) => void,
  ) {
    const workerData: WorkerData = { cancelled: this.#cancelled };
    // The flags of a program that mounts the server (--input-type, say) may not suit a worker.
    this.#worker = new Worker(packagePath('dist/worker/main.js'), { workerData, execArgv: [] });
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error) => this.#lose(crashError(error)));
    this.#worker.on('exit', () => this.#lose(crashError('it ended')));
  }

  get backlog(): number {
    return this.#queue.length + (this.#running ? 1 : 0);
  }

  async run(task: Task, options: TaskOptions = {}): Promise<unknown> {
    if (this.#ended) throw new NotStarted();
    const { signal } = options;
    signal?.throwIfAborted();
    let onAbort = (): void => {};
    return new Promise((resolve, reject) => {
      const pending: Pending = { ...options, task, resolve, reject };
      onAbort = () => this.#cancel(pending);
      signal?.addEventListener('abort', onAbort);
      this.#queue.push(pending);
      this.#next();
    }).finally(() => signal?.removeEventListener('abort', onAbort));
  }

  async end(cause: Error = new NotStarted()): Promise<void> {
    this.#ended = true;
    clearTimeout(this.#timer);
    this.#running?.reject(cause);
    this.#running = undefined;
    for (const pending of this.#queue.splice(0)) pending.reject(new NotStarted());
    await this.#worker.terminate();
  }

  #next(): void {
    if (this.#running) return;
    this.#running = this.#queue.shift();
    // An idle thread must not keep the process alive.
    if (!this.#running) return this.#worker.unref();
    this.#worker.ref();
    Atomics.store(this.#cancelled, 0, 0);
    this.#timer = setTimeout(() => this.#lose(timeoutError(this.timeoutMs)), this.timeoutMs);
    this.#send({ task: this.#running.task });
  }

  #send(message: TaskMessage): void {
    try {
      this.#worker.postMessage(message, 'port' in message.task ? [message.task.port] : []);
    } catch (error) {
      this.#receive({ kind: 'failed', error: error as Error });
    }
  }

  #receive(reply: Reply): void {
    const running = this.#running;
    if (!running) return;
    switch (reply.kind) {
      case 'progress':
        return running.onProgress?.(reply.phase, reply.fraction);
      case 'needs-libraries':
        return this.#send({ task: running.task, libraries: running.libraries ?? [] });
      case 'done':
        running.resolve(reply.value);
        break;
      case 'refused':
        running.reject(new UserError(reply.code, reply.message, reply.details));
        break;
      case 'failed':
        running.reject(reply.error);
    }
    clearTimeout(this.#timer);
    this.#running = undefined;
    this.#next();
  }

  #cancel(pending: Pending): void {
    pending.reject(pending.signal?.reason);
    if (pending === this.#running) Atomics.store(this.#cancelled, 0, 1);
    const position = this.#queue.indexOf(pending);
    if (position >= 0) this.#queue.splice(position, 1);
  }

  #lose(error: UserError): void {
    if (this.#ended) return;
    void this.end(error);
    this.onLost(error);
  }
}

function crashError(cause: unknown): UserError {
  const message = 'The worker that held the model crashed or ran out of memory.';
  return Object.assign(new UserError('WORKER_FAILED', message), { cause });
}

function timeoutError(timeoutMs: number): UserError {
  return new UserError(
    'WORKER_TIMEOUT',
    `The work on the model ran over its limit of ${timeoutMs / 1000} s (--worker-timeout) and was stopped.`,
  );
}
