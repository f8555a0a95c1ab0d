import { LRUCache } from 'lru-cache';
import type { Catalog } from '../engine/catalog.js';
import type { ArgsOf, OperationName, ResultOf } from '../worker/operations/index.js';
import type { ModelInfo } from '../worker/protocol.js';
import type { ModelPool } from './pool/pool.js';
import { Revision } from './revision.js';

export interface Call<Name extends OperationName> {
  readonly revision: Revision;
  readonly operation: Name;
  readonly args: ArgsOf<Name>;
  readonly catalog: Catalog;
  readonly isDraft?: boolean;
  readonly signal?: AbortSignal;
}

const REMEMBERED_CHARACTERS = 16_000_000;

/** The ways to run an operation next to a model. */
export class ModelCalls {
  readonly #remembered = new LRUCache<string, { value: unknown }>({
    maxSize: REMEMBERED_CHARACTERS,
    maxEntrySize: REMEMBERED_CHARACTERS / 16,
    sizeCalculation: (entry, key) => key.length + JSON.stringify(entry).length,
  });

  constructor(private readonly pool: ModelPool) {}

  /** Opens the model only if it has never been open. */
  async info(revision: Revision, signal?: AbortSignal): Promise<ModelInfo> {
    if (revision.info) return revision.info;
    await this.pool.use(revision, signal, () => Promise.resolve());
    return this.info(revision);
  }

  call<Name extends OperationName>(call: Call<Name>): Promise<ResultOf<Name>> {
    const { revision, operation, args, catalog, isDraft, signal } = call;
    return this.pool.use(revision, signal, (thread) => {
      this.pool.events.emit('call', revision, operation);
      return thread.run(
        { kind: 'call', key: revision.key, operation, args, catalog: catalog.revision, isDraft },
        { signal, libraries: catalog.libraries },
      ) as Promise<ResultOf<Name>>;
    });
  }

  /**
   * As `call`, for small JSON answers such as counts. They outlive the open model, so that asking
   * again about a portfolio does not reopen it. The answer is shared: do not change it.
   */
  recall<Name extends OperationName>(call: Call<Name>): Promise<ResultOf<Name>> {
    const question = [call.catalog.revision, call.operation, call.args];
    return this.#remember(call.revision, question, () => this.call(call));
  }

  /**
   * As `recall`, for an answer that `ask` makes from many short calls, so that other queries get
   * their turn between them. The model stays open meanwhile.
   */
  recallInSteps<T>(
    revision: Revision,
    question: readonly unknown[],
    signal: AbortSignal,
    ask: () => Promise<T>,
  ): Promise<T> {
    return this.#remember(revision, question, () => this.pool.use(revision, signal, ask));
  }

  /** As `call`, on a second copy in a thread of its own, so that long work stalls no query. */
  async callAside<Name extends OperationName>(call: Call<Name>): Promise<ResultOf<Name>> {
    const { revision, signal } = call;
    const info = await this.info(revision, signal);
    const copy = new Revision(revision.modelId, revision.path, revision.fileSize);
    copy.confirm(info);
    this.pool.keepAlone(copy);
    try {
      return await this.call({ ...call, revision: copy });
    } finally {
      this.pool.close(copy);
    }
  }

  async #remember<T>(revision: Revision, question: unknown, ask: () => Promise<T>): Promise<T> {
    const key = JSON.stringify([revision.key, question]);
    const known = this.#remembered.get(key);
    if (known) return known.value as T;
    const value = await ask();
    this.#remembered.set(key, { value });
    return value;
  }
}
