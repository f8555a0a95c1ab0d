// Starting a thread and its web-ifc costs more than most tests do. So a thread that one store has
// ended is lent to the next, which gets the real worker in it, with no models and no catalogs.
import { EventEmitter, once } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import threads, { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads';
import { packagePath } from '../../src/common/package-path.js';
import type { TaskMessage } from '../../src/worker/protocol.js';
import { atEnd } from './cleanup.js';

const RealWorker = threads.Worker;
const ENTRY_POINT = packagePath('dist/worker/main.js');
/** A task that is still running this long after its store has closed ends with its thread. */
const LAST_TASK_MS = 2000;

interface Thread {
  readonly worker: Worker;
  readonly leases: MessagePort;
  uses: number;
}

const idle: Thread[] = [];
let addition: string | undefined;

function newThread(): Thread {
  const { port1, port2 } = new MessageChannel();
  const worker = new RealWorker(new URL('thread-host.mjs', import.meta.url), {
    workerData: { leases: port2 },
    transferList: [port2],
    execArgv: [],
  });
  return { worker, leases: port1, uses: 0 };
}

/** The part of `Worker` that the pool uses. */
class Lease extends EventEmitter {
  readonly #thread = idle.pop() ?? newThread();
  readonly #ready: Promise<unknown>;
  readonly #models = new Set<string>();
  #isReady = false;
  #isBusy = false;
  #isLost = false;

  constructor(data: unknown) {
    super();
    const { worker, leases } = this.#thread;
    worker.on('message', (reply) => {
      this.#isBusy = reply.kind === 'progress';
      if (!this.#isBusy) this.emit('idle');
      this.emit('message', reply);
    });
    for (const event of ['error', 'exit']) {
      worker.on(event, (cause) => {
        this.#isLost = true;
        this.emit(event, cause);
      });
    }
    leases.postMessage({ path: ENTRY_POINT, data, addition });
    this.#ready = once(leases, 'message').then(() => (this.#isReady = true));
  }

  postMessage(message: TaskMessage, transfer: MessagePort[] = []) {
    const { worker } = this.#thread;
    if ('modelId' in message.task) this.#models.add(message.task.key);
    if (message.task.kind === 'close') this.#models.delete(message.task.key);
    if (this.#isReady) worker.postMessage(message, transfer);
    else {
      // A copy, as `Worker` would make it now, or throw.
      const [copy, ports] = structuredClone([message, transfer] as const, { transfer });
      void this.#ready.then(() => worker.postMessage(copy, ports));
    }
    this.#isBusy = true;
  }

  ref = () => this.#thread.worker.ref();
  unref = () => this.#thread.worker.unref();

  async #comesToRest() {
    if (this.#isBusy && !this.#isLost) {
      await once(this, 'idle', { signal: AbortSignal.timeout(LAST_TASK_MS) }).catch(() => {});
    }
    return !this.#isBusy && !this.#isLost;
  }

  async terminate() {
    const { worker } = this.#thread;
    worker.ref();
    // Models that stayed open would slow every later garbage collection in the thread.
    for (const key of this.#models) {
      if (await this.#comesToRest()) this.postMessage({ task: { kind: 'close', key } });
      else break;
    }
    if (!(await this.#comesToRest())) return void (await worker.terminate());
    this.#thread.uses++;
    for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
    worker.unref();
    idle.push(this.#thread);
    // The most used thread is lent first, as V8 has optimised the most of its code.
    idle.sort((a, b) => a.uses - b.uses);
  }
}

/** Runs a module's `install` here and in each thread that is lent, and undoes it with the test. */
export async function installEverywhere(module: URL) {
  atEnd((await import(module.href)).install());
  addition = module.href;
  atEnd(() => (addition = undefined));
}

/** On at the start of each test file. A file that tests the threads themselves turns it off. */
export function reuseThreads(isOn: boolean) {
  threads.Worker = isOn
    ? new Proxy(RealWorker, {
        construct: (_, [path, options]) =>
          path === ENTRY_POINT ? new Lease(options.workerData) : new RealWorker(path, options),
      })
    : RealWorker;
  syncBuiltinESMExports();
}
