import type { Content } from '../common/atomic-file.js';
import type { TemplateQuery } from '../engine/verdict.js';
import type { ServedModel } from '../models/live-models.js';
import type { Context } from '../resolvers/context.js';

export function checkBcf(
  context: Context,
  models: readonly ServedModel[],
  query: TemplateQuery,
): Promise<Content> {
  throw new Error(`Not built yet: ${context.models.length} ${models.length} ${query.template}`);
}
