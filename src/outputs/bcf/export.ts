import { UserError } from '../../common/errors.js';
import type { TemplateQuery } from '../../engine/checks/verdict.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { Context, Scope } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import type { Failures } from '../../worker/operations/geometry.js';
import { writeArchive } from './archive.js';
import { topicsOf, unreadableTopic, type Topic } from './topics.js';

/** The failures among the elements that a valid filter selects, as a BCF 2.1 file. */
export async function exportBcf(
  context: Context,
  scope: Scope,
  query: TemplateQuery,
  where: ElementFilter | null,
): Promise<Uint8Array> {
  const template = context.catalog.checkable(query.template, query.reading);
  const topics: Topic[][] = [];
  // One after another, as each takes a thread and a second copy of its model.
  for (const model of scope.models) {
    const [found] = await context.across({ ...scope, models: [model] }, async () => {
      return topicsOf(model, template, query, await failuresOf(context, model, query, where));
    });
    topics.push(found ?? [unreadableTopic(model, context.unreadable.get(model.id)?.error ?? '')]);
  }
  return writeArchive(topics.flat());
}

async function failuresOf(
  context: Context,
  model: ServedModel,
  query: TemplateQuery,
  where: ElementFilter | null,
): Promise<Failures> {
  const failing = { conformance: { ...query, status: ['FAIL' as const] } };
  const count = await context.recall(model, 'count', {
    where: { ...where, and: [...(where?.and ?? []), failing] },
  });
  if (count === 0) return { projectGlobalId: null, groups: [] };
  try {
    return await context.callAside(model, 'failures', { query, where, withMeshes: true });
  } catch (error) {
    if (!(error instanceof UserError) || error.code !== 'MODEL_CHANGED') throw error;
    // The file has moved on. The open copy is the only one left, and must not be risked on meshing.
    return context.call(model, 'failures', { query, where, withMeshes: false });
  }
}
