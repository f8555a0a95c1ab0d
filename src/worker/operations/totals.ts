import type { TemplateQuery } from '../../engine/checks/verdict.js';
import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { Grouping } from '../../selection/groups.js';
import { summarize, type SummaryRow } from '../../selection/summary.js';
import { subtotals, type Subtotal } from '../../selection/totals.js';
import type { OpenModel } from '../open-model.js';

export interface GroupedSelection {
  readonly where: ElementFilter | null;
  readonly grouping: Grouping;
}

export function summary(
  open: OpenModel,
  { where, grouping, query }: GroupedSelection & { readonly query: TemplateQuery },
): SummaryRow[] {
  return summarize(open, open.select(where), query, grouping);
}

export function totals(
  open: OpenModel,
  { where, grouping, property }: GroupedSelection & { readonly property: PropertyName | null },
): Subtotal[] {
  return subtotals(open, open.select(where), property, grouping);
}
