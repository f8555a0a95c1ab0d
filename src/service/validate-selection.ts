import type { TemplateQuery } from '../engine/checks/verdict.js';
import { propertiesAssumedBy, validateFilter, type ElementFilter } from '../selection/filter.js';
import { validateOrder, type ElementOrder } from '../selection/order.js';
import type { Context, Scope } from './context.js';
import { requireKnownProperties } from './property-names.js';

/** An unknown name is an error, even where no element would have been tested against it. */
export async function validateSelection(
  context: Context,
  where: ElementFilter | null,
  orderBy: readonly ElementOrder[] = [],
  scope?: Scope,
): Promise<void> {
  const checkTemplate = ({ template, reading }: TemplateQuery): void =>
    void context.catalog.checkable(template, reading);
  validateFilter(where, checkTemplate);
  validateOrder(orderBy, checkTemplate);
  const ordered = orderBy.flatMap(({ property }) => property ?? []);
  await requireKnownProperties(context, [...propertiesAssumedBy(where), ...ordered], scope);
}
