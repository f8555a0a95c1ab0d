import { exportBcf } from '../bcf/export.js';
import type { Content } from '../common/atomic-file.js';
import type { TemplateQuery } from '../engine/verdict.js';
import type { ServedModel } from '../models/live-models.js';
import type { Context } from '../resolvers/context.js';

/** A model that cannot be read becomes a topic too. */
export function checkBcf(
  context: Context,
  readable: readonly ServedModel[],
  query: TemplateQuery,
): Promise<Content> {
  const models = context.models.filter(
    (model) => readable.includes(model) || context.unreadable.has(model.id),
  );
  return exportBcf(context, { models, unreadable: 'skip' }, query, null);
}
