import type { ElementDetails } from '../ifc/elements/details.js';
import type { Relation } from '../ifc/elements/relations.js';
import type { ServedModel } from '../models/live-models.js';
import type { ResultOf } from '../models/operations/index.js';
import { ownScope, type Context } from './context.js';
import { locateAll, type ElementNode } from './located.js';

type ModelFact = 'projectUnits' | 'spatialTree' | 'entityCounts' | 'propertyCatalog';

/** Null if the model cannot be read; the response then says so. */
export async function modelFact<Name extends ModelFact>(
  context: Context,
  model: ServedModel,
  name: Name,
): Promise<ResultOf<Name> | null> {
  const [fact = null] = await context.across(ownScope(model), () =>
    context.recall(model, name, undefined),
  );
  return fact;
}

export async function detailOf<Name extends keyof ElementDetails>(
  context: Context,
  { model, expressId }: ElementNode,
  name: Name,
): Promise<ElementDetails[Name]> {
  return (await context.load(model, 'details', expressId))[name];
}

export async function relatedTo(
  context: Context,
  { model, expressId }: ElementNode,
  relation: Relation,
): Promise<ElementNode[]> {
  return locateAll(model, await context.load(model, 'related', expressId, { relation }));
}
