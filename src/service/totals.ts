import type { ElementFilter } from '../selection/filter.js';
import type { Grouping } from '../selection/groups.js';
import { mergeTotals, type TotalRow } from '../selection/totals.js';
import type { ValueName } from '../selection/values.js';
import type { Context, ModelScope } from './context.js';
import { requireKnownProperties } from './property-names.js';
import { validateGrouping, validateSelection } from './validate-selection.js';

export async function totals(
  context: Context,
  scope: ModelScope,
  where: ElementFilter | null,
  grouping: Grouping,
  property: ValueName | null,
): Promise<TotalRow[]> {
  await validateGrouping(context, scope, grouping);
  await validateSelection(context, where, [], scope);
  if (property) await requireKnownProperties(context, [property], scope);
  const parts = await context.across(scope, (model) =>
    context.ask(model, 'totals', { where, grouping, property }),
  );
  return mergeTotals(parts.flat(), grouping);
}
