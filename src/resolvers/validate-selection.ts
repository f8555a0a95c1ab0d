import type { TemplateQuery } from '../engine/verdict.js';
import { validateFilter, type ElementFilter } from '../selection/filter.js';
import { validateOrder, type ElementOrder } from '../selection/order.js';
import type { Context } from './context.js';

/** An unknown name is an error, even where no element would have been tested against it. */
export function validateSelection(
  context: Context,
  where: ElementFilter | null,
  orderBy: readonly ElementOrder[] = [],
): Promise<void> {
  const checkTemplate = ({ template, reading }: TemplateQuery): void =>
    void context.catalog.checkable(template, reading);
  validateFilter(where, checkTemplate);
  validateOrder(orderBy, checkTemplate);
  return Promise.resolve();
}
