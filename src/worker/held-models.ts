import { receiveMessageOnPort } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { DiskCache } from '../common/disk-cache.js';
import { Catalog } from '../engine/catalog.js';
import type { Library } from '../engine/library.js';
import type { ScanResult } from '../ifc/intake/scan.js';
import { LoadedModel } from '../ifc/reader/loaded-model.js';
import { startWebIfc } from '../ifc/reader/web-ifc-instance.js';
import { KeptResults } from './kept-results.js';
import { HeldModel, type OpenModel } from './open-model.js';
import { operations } from './operations/index.js';
import type { Reply, Task } from './protocol.js';

type Operation = (open: OpenModel, args: unknown) => unknown;

/** All that a model is made of. A large model has it in shared memory, and a small one's is copied. */
interface Loan {
  readonly text: Uint8Array;
  readonly scan: ScanResult;
}

/** The models that one worker holds, and the catalogs that they are checked against. */
export class HeldModels {
  readonly #models = new Map<string, HeldModel>();
  // Results are kept with their catalog, so drafts must not push out the served one.
  readonly #served = new LRUCache<string, Catalog>({ max: 2 });
  readonly #drafts = new LRUCache<string, Catalog>({ max: 4 });

  constructor(private readonly checkpoint: () => void) {}

  add(key: string, modelId: string, model: LoadedModel, cache?: DiskCache): void {
    const kept = cache && new KeptResults(cache, model.revision);
    this.#models.set(key, new HeldModel(modelId, model, this.checkpoint, kept));
  }

  close(key: string): void {
    this.#models.get(key)?.model.close();
    this.#models.delete(key);
  }

  lend({ key, port }: Task & { kind: 'lend' }): void {
    const { text, scan } = this.#held(key, 'lend').model;
    port.postMessage({ text: text.bytes, scan } satisfies Loan);
    port.close();
  }

  async borrow({ key, modelId, port }: Task & { kind: 'borrow' }): Promise<void> {
    const { text, scan } = receiveMessageOnPort(port)?.message as Loan;
    port.close();
    await startWebIfc();
    const bytes = Buffer.from(text.buffer, text.byteOffset, text.length);
    this.add(key, modelId, new LoadedModel(bytes, scan));
  }

  async call(task: Task & { kind: 'call' }, libraries?: readonly Library[]): Promise<Reply> {
    const held = this.#held(task.key, task.operation);
    const catalogs = task.isDraft ? this.#drafts : this.#served;
    if (libraries) catalogs.set(task.catalog, new Catalog(libraries));
    const catalog = catalogs.get(task.catalog);
    if (!catalog) return { kind: 'needs-libraries' };
    const operation = operations[task.operation] as Operation;
    const value = await operation(held.with(catalog, task.isDraft), task.args);
    await held.kept?.afterOperation(value);
    return { kind: 'done', value };
  }

  #held(key: string, work: string): HeldModel {
    const held = this.#models.get(key);
    if (!held) throw new Error(`${work} was called on a model that is not open.`);
    return held;
  }
}
