import DataLoader from 'dataloader';
import { cached } from '../common/cached.js';
import type { Catalog } from '../engine/catalog.js';
import type { Ask, Context } from '../service/context.js';
import type { ServedModel } from '../store/live-models.js';
import type { ArgsOf, OperationName, ResultOf } from '../worker/operations/index.js';

export interface GraphQLContext extends Context {
  /** One key of a batched operation. */
  readonly load: Load;
}

type BatchName = {
  [Name in OperationName]: ArgsOf<Name> extends { keys: readonly unknown[] } ? Name : never;
}[OperationName];

type KeyOf<Name extends BatchName> =
  ArgsOf<Name> extends { keys: readonly (infer Key)[] } ? Key : never;

type AnswerOf<Name extends BatchName> =
  ResultOf<Name> extends readonly (infer Answer)[] ? Answer : never;

type Load = <Name extends BatchName>(
  model: ServedModel,
  operation: Name,
  key: KeyOf<Name>,
  params?: Omit<ArgsOf<Name>, 'keys'>,
  catalog?: Catalog,
) => Promise<AnswerOf<Name>>;

/**
 * Every field that needs the model goes through here. There is one dataloader for each model,
 * operation and set of parameters, made when it is first asked for. GraphQL starts the same field
 * of all rows of a list within one turn of the event loop, so their keys leave as one message. The
 * answers come back together too, and the next level of the query is again one message: the number
 * of batches grows with a query's depth, not with its rows.
 */
export function createLoad(ask: Ask): Load {
  const loaders = new Map<string, DataLoader<unknown, unknown, unknown>>();

  return (model, operation, key, params, catalog) => {
    const name = `${model.revision.key} ${operation} ${catalog?.revision} ${JSON.stringify(params)}`;
    const send = (keys: readonly unknown[]): Promise<unknown[]> =>
      ask<BatchName>(model, operation, { ...params, keys } as ArgsOf<BatchName>, catalog);
    const loader = cached(loaders, name, () => new DataLoader(send, { cacheKeyFn }));
    return loader.load(key) as Promise<AnswerOf<typeof operation>>;
  };
}

function cacheKeyFn(key: unknown): unknown {
  return typeof key === 'object' ? JSON.stringify(key) : key;
}
