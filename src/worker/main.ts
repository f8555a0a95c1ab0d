// The entry point of a worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import { DiskCache } from '../common/disk-cache.js';
import { UserError } from '../common/errors.js';
import { openModel } from '../ifc/open-model.js';
import { WebIfcCrash } from '../ifc/reader/crash.js';
import type { HeldModels } from './held-models.js';
import type { ModelInfo, Reply, Task, TaskMessage, WorkerData } from './protocol.js';
import { readStoredCopy } from './stored-copy.js';

const { cancelled } = workerData as WorkerData;
let loaded: Promise<HeldModels> | undefined;

/** The engine is imported once the first load is under way, while that waits for the file. */
function heldModels(): Promise<HeldModels> {
  return (loaded ??= import('./held-models.js').then(
    ({ HeldModels }) => new HeldModels(checkpoint),
  ));
}

function send(reply: Reply): void {
  parentPort?.postMessage(reply);
}

function checkpoint(): void {
  if (Atomics.load(cancelled, 0) === 1) throw new UserError('CANCELLED', 'Nobody waits for this.');
}

async function open(task: Task & { kind: 'open' }): Promise<ModelInfo> {
  const { key, modelId, path, encoding } = task;
  const cache = task.cache && new DiskCache(task.cache);
  const source = task.storedSize === undefined ? path : await readStoredCopy(path, task.storedSize);
  const [model, held] = await Promise.all([
    openModel(source, {
      encoding,
      cache,
      onProgress: (phase, fraction) => send({ kind: 'progress', phase, fraction }),
    }),
    heldModels(),
  ]);
  held.add(key, modelId, model, cache);
  const { revision, schema, header, byteLength } = model;
  return { revision, schema: schema.name, header, byteLength };
}

async function perform({ task, libraries }: TaskMessage): Promise<Reply> {
  switch (task.kind) {
    case 'open':
      return { kind: 'done', value: await open(task) };
    case 'close':
      return { kind: 'done', value: (await heldModels()).close(task.key) };
    case 'lend':
      return { kind: 'done', value: (await heldModels()).lend(task) };
    case 'borrow':
      return { kind: 'done', value: await (await heldModels()).borrow(task) };
    case 'call':
      return (await heldModels()).call(task, libraries);
    case 'read':
      return (await import('./read-libraries.js')).readLibraries(task, libraries);
  }
}

function report(error: unknown): void {
  if (error instanceof WebIfcCrash || error instanceof WebAssembly.RuntimeError) {
    // Nothing in this thread can be trusted now. An uncaught error ends it, and it is replaced.
    setImmediate(() => {
      throw error;
    });
  } else if (error instanceof UserError) {
    send({ kind: 'refused', code: error.code, message: error.message, details: error.details });
  } else {
    send({ kind: 'failed', error: error instanceof Error ? error : new Error(String(error)) });
  }
}

parentPort?.on('message', (message: TaskMessage) => void perform(message).then(send).catch(report));
