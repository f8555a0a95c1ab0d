import type { TemplateQuery } from '../engine/checks/verdict.js';
import type { PropertyName } from '../ifc/elements/properties/property.js';
import { validateGrouping } from '../selection/groups.js';
import { mergeSummaries, type SummaryRow } from '../selection/summary.js';
import { mergeTotals, type TotalRow } from '../selection/totals.js';
import type { GroupedSelection } from '../worker/operations/totals.js';
import type { Context, Scope } from './context.js';
import { requireKnownProperties } from './property-names.js';
import { validateSelection } from './validate-selection.js';

export async function conformanceSummary(
  context: Context,
  scope: Scope,
  selection: GroupedSelection,
  query: TemplateQuery,
): Promise<SummaryRow[]> {
  context.catalog.checkable(query.template, query.reading);
  await validate(context, scope, selection);
  const rows = await context.across(scope, (model) =>
    context.recall(model, 'summary', { ...selection, query }),
  );
  return mergeSummaries(rows.flat(), selection.grouping);
}

export async function totals(
  context: Context,
  scope: Scope,
  selection: GroupedSelection,
  property: PropertyName | null,
): Promise<TotalRow[]> {
  await validate(context, scope, selection);
  if (property) await requireKnownProperties(context, [property], scope);
  const parts = await context.across(scope, (model) =>
    context.recall(model, 'totals', { ...selection, property }),
  );
  return mergeTotals(parts.flat(), selection.grouping);
}

async function validate(
  context: Context,
  scope: Scope,
  { where, grouping }: GroupedSelection,
): Promise<void> {
  validateGrouping(grouping);
  await validateSelection(context, where, [], scope);
  if (grouping.property) await requireKnownProperties(context, [grouping.property], scope);
}
