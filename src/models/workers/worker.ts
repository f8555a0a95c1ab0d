// The entry point of a worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import { UserError } from '../../common/errors.js';
import { Catalog } from '../../engine/catalog.js';
import { openModel } from '../../ifc/open-model.js';
import { WebIfcCrash } from '../../ifc/reader/crash.js';
import { operations } from '../operations/index.js';
import { HeldModel, type OpenModel } from './open-model.js';
import type { ModelFacts, Reply, TaskMessage, WorkerData } from './protocol.js';

type Operation = (open: OpenModel, args: unknown) => unknown;

const { cancelled } = workerData as WorkerData;
const models = new Map<string, HeldModel>();
// Results are kept with their catalog, so drafts must not push out the served one or the one before.
const served = new LRUCache<string, Catalog>({ max: 2 });
const drafts = new LRUCache<string, Catalog>({ max: 4 });

function send(reply: Reply): void {
  parentPort?.postMessage(reply);
}

function checkpoint(): void {
  if (Atomics.load(cancelled, 0) === 1) throw new UserError('CANCELLED', 'Nobody waits for this.');
}

async function open(key: string, modelId: string, path: string): Promise<ModelFacts> {
  const model = await openModel(path, {
    onProgress: (phase, fraction) => send({ kind: 'progress', phase, fraction }),
  });
  models.set(key, new HeldModel(modelId, model, checkpoint));
  const { revision, schema, header, byteLength } = model;
  return { revision, schema: schema.name, header, byteLength };
}

async function perform({ task, libraries }: TaskMessage): Promise<Reply> {
  if (task.kind === 'open') {
    return { kind: 'done', value: await open(task.key, task.modelId, task.path) };
  }
  const held = models.get(task.key);
  if (task.kind === 'close') {
    models.delete(task.key);
    return { kind: 'done', value: held?.model.close() };
  }
  if (!held) throw new Error(`${task.operation} was called on a model that is not open.`);
  const catalogs = task.isDraft ? drafts : served;
  if (libraries) catalogs.set(task.catalog, new Catalog(libraries));
  const catalog = catalogs.get(task.catalog);
  if (!catalog) return { kind: 'needs-libraries' };
  const operation = operations[task.operation] as Operation;
  return { kind: 'done', value: await operation(held.with(catalog), task.args) };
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
