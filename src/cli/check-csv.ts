import type { Content } from '../common/atomic-file.js';
import type { TemplateQuery } from '../engine/verdict.js';
import type { ServedModel } from '../models/live-models.js';
import type { Context } from '../resolvers/context.js';
import type { ElementFilter } from '../selection/filter.js';
import { conformance } from '../tables/definitions/conformance.js';
import { encode } from '../tables/encode.js';

/** The conformance table, for the elements that the template applies to. */
export async function checkCsv(
  context: Context,
  models: readonly ServedModel[],
  query: TemplateQuery,
  where: ElementFilter | null,
): Promise<Content> {
  const source = await conformance.open(context, {
    ...query,
    where: where ?? undefined,
    template: [query.template],
    model: models.map(({ id }) => id),
    status: ['PASS', 'FAIL', 'INDETERMINATE'],
  });
  return encode(context, source, 'csv');
}
