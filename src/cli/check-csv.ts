import type { Content } from '../common/atomic-file.js';
import type { TemplateQuery } from '../engine/checks/verdict.js';
import { conformance } from '../outputs/tables/definitions/conformance.js';
import { encode } from '../outputs/tables/encode.js';
import type { ElementFilter } from '../selection/filter.js';
import type { Context } from '../service/context.js';
import type { ServedModel } from '../store/live-models.js';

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
