import type { Content } from '../common/atomic-file.js';
import type { TemplateQuery } from '../engine/verdict.js';
import type { ServedModel } from '../models/live-models.js';
import type { Context } from '../resolvers/context.js';
import { conformance } from '../tables/definitions/conformance.js';
import { encode } from '../tables/encode.js';

/** The conformance table, for the products that the template applies to. */
export async function checkCsv(
  context: Context,
  models: readonly ServedModel[],
  query: TemplateQuery,
): Promise<Content> {
  const source = await conformance.open(context, {
    ...query,
    template: [query.template],
    model: models.map(({ id }) => id),
    status: ['PASS', 'FAIL', 'INDETERMINATE'],
  });
  return encode(context, source, 'csv');
}
