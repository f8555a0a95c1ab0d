import { LRUCache } from 'lru-cache';
import { Catalog } from '../engine/catalog.js';
import type { Library } from '../engine/library.js';
import type { LoadedModel } from '../ifc/reader/loaded-model.js';
import { HeldModel, type OpenModel } from './open-model.js';
import { operations } from './operations/index.js';
import type { Reply, Task } from './protocol.js';

type Operation = (open: OpenModel, args: unknown) => unknown;

/** The models that one worker holds, and the catalogs that they are checked against. */
export class HeldModels {
  readonly #models = new Map<string, HeldModel>();
  // Results are kept with their catalog, so drafts must not push out the served one.
  readonly #served = new LRUCache<string, Catalog>({ max: 2 });
  readonly #drafts = new LRUCache<string, Catalog>({ max: 4 });

  constructor(private readonly checkpoint: () => void) {}

  add(key: string, modelId: string, model: LoadedModel): void {
    this.#models.set(key, new HeldModel(modelId, model, this.checkpoint));
  }

  close(key: string): void {
    this.#models.get(key)?.model.close();
    this.#models.delete(key);
  }

  async call(task: Task & { kind: 'call' }, libraries?: readonly Library[]): Promise<Reply> {
    const held = this.#models.get(task.key);
    if (!held) throw new Error(`${task.operation} was called on a model that is not open.`);
    const catalogs = task.isDraft ? this.#drafts : this.#served;
    if (libraries) catalogs.set(task.catalog, new Catalog(libraries));
    const catalog = catalogs.get(task.catalog);
    if (!catalog) return { kind: 'needs-libraries' };
    const operation = operations[task.operation] as Operation;
    return { kind: 'done', value: await operation(held.with(catalog), task.args) };
  }
}
