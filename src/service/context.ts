import { setMaxListeners } from 'node:events';
import { unknownName } from '../common/near-matches.js';
import type { Catalog } from '../engine/catalog.js';
import { createLoad, type Load } from '../resolvers/loaders.js';
import type { Call } from '../store/calls.js';
import type { ServedModel } from '../store/live-models.js';
import { isUnreadable } from '../store/revision.js';
import type { Snapshot, Store } from '../store/store.js';
import type { ArgsOf, OperationName, ResultOf } from '../worker/operations/index.js';
import type { ModelInfo } from '../worker/protocol.js';

/** The models that a question is about, in the order of their ids. */
export interface Scope {
  readonly models: readonly ServedModel[];
  /**
   * What becomes of one that cannot be read. `fail` is for a model that the caller named, `skip`
   * for "all models", and `empty` for a field of the model itself, where an error would take the
   * other models of a list with it. Neither of the last two is silent: see `Context.unreadable`.
   */
  readonly unreadable: 'fail' | 'skip' | 'empty';
}

export interface UnreadableModel {
  readonly id: string;
  readonly error: string;
  readonly answeredAsEmpty: boolean;
}

/** `catalog` replaces the served one, for a draft. */
export type Invoke = <Name extends OperationName>(
  model: ServedModel,
  operation: Name,
  args: ArgsOf<Name>,
  catalog?: Catalog,
) => Promise<ResultOf<Name>>;

/** One request's view of the store: one revision of everything, and its own dataloaders. */
export interface Context extends Snapshot {
  readonly store: Store;
  /** Aborts when the client has gone or a limit is reached. Every call to a worker heeds it. */
  readonly signal: AbortSignal;
  readonly abort: (reason: Error) => void;
  /** The models that this request left out. The response must say so. */
  readonly unreadable: Map<string, UnreadableModel>;
  /** The models whose `error` field the response holds. */
  readonly errorShown: Set<string>;
  readonly model: (id: string) => ServedModel;
  /** The named models, or all. */
  readonly scope: (ids?: readonly (string | number)[] | null) => Scope;
  /** Asks every model of the scope at once, and gives the answers of the readable ones. */
  readonly across: <T>(scope: Scope, ask: (model: ServedModel) => Promise<T>) => Promise<T[]>;
  readonly info: (model: ServedModel) => Promise<ModelInfo>;
  readonly call: Invoke;
  /** For small JSON answers, which are kept after the model has closed. */
  readonly recall: Invoke;
  /** For long work: on a second copy of the model, in a thread of its own. */
  readonly callAside: Invoke;
  /** One key of a batched operation. */
  readonly load: Load;
}

export function createContext(store: Store, snapshot: Snapshot): Context {
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const unreadable = new Map<string, UnreadableModel>();

  const invoke =
    (method: 'call' | 'recall' | 'callAside'): Invoke =>
    <Name extends OperationName>(
      { revision }: ServedModel,
      operation: Name,
      args: ArgsOf<Name>,
      catalog = snapshot.catalog,
    ) => {
      const isDraft = catalog !== snapshot.catalog;
      const call: Call<Name> = { revision, operation, args, catalog, isDraft, signal };
      return store.calls[method](call);
    };

  function model(id: string): ServedModel {
    const found = snapshot.models.find((each) => each.id === id);
    if (found) return found;
    throw unknownName(
      'UNKNOWN_MODEL',
      'model',
      id,
      snapshot.models.map((each) => each.id),
    );
  }

  function scope(ids?: readonly (string | number)[] | null): Scope {
    if (ids == null) return { models: snapshot.models, unreadable: 'skip' };
    const named = new Set(ids.map((id) => model(String(id))));
    return { models: snapshot.models.filter((each) => named.has(each)), unreadable: 'fail' };
  }

  async function across<T>(over: Scope, ask: (model: ServedModel) => Promise<T>): Promise<T[]> {
    const answers = over.models.map(async (each): Promise<T[]> => {
      try {
        return [await ask(each)];
      } catch (error) {
        if (!isUnreadable(error) || over.unreadable === 'fail') throw error;
        const { id, revision } = each;
        const answeredAsEmpty =
          over.unreadable === 'empty' || unreadable.get(id)?.answeredAsEmpty === true;
        unreadable.set(id, { id, error: (revision.refusal ?? error).message, answeredAsEmpty });
        return [];
      }
    });
    return (await Promise.all(answers)).flat(1);
  }

  const call = invoke('call');
  return {
    ...snapshot,
    store,
    signal,
    abort: (reason) => controller.abort(reason),
    unreadable,
    errorShown: new Set(),
    model,
    scope,
    across,
    info: ({ revision }) => store.calls.info(revision, signal),
    call,
    recall: invoke('recall'),
    callAside: invoke('callAside'),
    load: createLoad(call),
  };
}

/** The scope of a field of `Model`. */
export function ownScope(model: ServedModel): Scope {
  return { models: [model], unreadable: 'empty' };
}
