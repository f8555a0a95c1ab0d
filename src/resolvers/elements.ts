import { UserError } from '../common/errors.js';
import { listed, quoted } from '../common/wording.js';
import type { ElementDetails } from '../ifc/elements/details.js';
import type { Relation } from '../ifc/elements/relations.js';
import type { StepId } from '../ifc/values.js';
import { ownScope, type ModelScope } from '../service/context.js';
import { locateAll, locateOrNull, type ElementNode } from '../service/located.js';
import type { ServedModel } from '../store/live-models.js';
import type { ResultOf } from '../worker/operations/index.js';
import type { GraphQLContext } from './context.js';

type Content =
  | 'projectUnits'
  | 'spatialTree'
  | 'entityCounts'
  | 'propertyCatalog'
  | 'storeys'
  | 'georeferencing';

/** The content is null if the model cannot be read; the response then says so. */
export async function contentOf<Name extends Content>(
  context: GraphQLContext,
  model: ServedModel,
  name: Name,
): Promise<ResultOf<Name> | null> {
  const [content = null] = await context.across(ownScope(model), () =>
    context.ask(model, name, undefined),
  );
  return content;
}

export async function detailOf<Name extends keyof ElementDetails>(
  context: GraphQLContext,
  { model, expressId }: ElementNode,
  name: Name,
): Promise<ElementDetails[Name]> {
  return (await context.load(model, 'details', expressId))[name];
}

export async function relatedTo(
  context: GraphQLContext,
  { model, expressId }: ElementNode,
  relation: Relation,
): Promise<ElementNode[]> {
  return locateAll(model, await context.load(model, 'related', expressId, { relation }));
}

export async function findElement(
  context: GraphQLContext,
  model: ServedModel,
  { globalId, expressId }: { globalId?: string | null; expressId?: StepId | null },
): Promise<ElementNode | null> {
  const key = expressId ?? globalId;
  if (key == null) throw new UserError('BAD_USER_INPUT', 'Give "globalId" or "expressId".');
  const [found = null] = await context.across(ownScope(model), () =>
    context.load(model, 'element', key),
  );
  return globalId == null || found?.globalId === globalId ? locateOrNull(model, found) : null;
}

/** A GlobalId may be in several models, as in two exports of one building; the response then says so. */
export async function findElementAnywhere(
  context: GraphQLContext,
  scope: ModelScope,
  globalId: string,
): Promise<ElementNode | null> {
  const answers = await context.across(scope, async (model) =>
    locateOrNull(model, await context.load(model, 'element', globalId)),
  );
  const found = answers.filter((each) => each !== null);
  if (found.length > 1) {
    const models = listed(
      found.map(({ model }) => model.id),
      'and',
    );
    context.warnings.add(
      `The GlobalId ${quoted(globalId)} is in ${models}. "element" gives the first; choose another with "models".`,
    );
  }
  return found[0] ?? null;
}
