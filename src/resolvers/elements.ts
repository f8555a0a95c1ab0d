import type { ElementDetails } from '../ifc/elements/details.js';
import type { Relation } from '../ifc/elements/relations.js';
import { ownScope, type Context } from '../service/context.js';
import { locateAll, type ElementNode } from '../service/located.js';
import type { ServedModel } from '../store/live-models.js';
import type { ResultOf } from '../worker/operations/index.js';

type Content = 'projectUnits' | 'spatialTree' | 'entityCounts' | 'propertyCatalog';

/** Null if the model cannot be read; the response then says so. */
export async function contentOf<Name extends Content>(
  context: Context,
  model: ServedModel,
  name: Name,
): Promise<ResultOf<Name> | null> {
  const [content = null] = await context.across(ownScope(model), () =>
    context.recall(model, name, undefined),
  );
  return content;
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
