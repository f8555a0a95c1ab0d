import type { StepId } from '../ifc/values.js';
import { identityOf } from '../ifc/elements/identity.js';
import { compareScalars, type Scalar } from './compare.js';
import { templateQuery, type CheckTemplate, type Optional, type TemplateOptions } from './input.js';
import type { Subject } from './subject.js';

export type ElementOrder = { readonly by: 'NAME' | 'IFC_TYPE' } & TemplateOptions &
  Optional<{ direction: 'ASC' | 'DESC'; template: string }>;

export type SortKey = readonly (Scalar | null)[];

export function validateOrder(
  orderBy: readonly ElementOrder[],
  checkTemplate: CheckTemplate,
): void {
  for (const order of orderBy)
    if (order.template != null) checkTemplate(templateQuery(order.template, order));
}

export function sortKeyOf(subject: Subject, orderBy: readonly ElementOrder[], id: StepId): SortKey {
  const { name, ifcType } = identityOf(subject.model, id);
  return orderBy.map(({ by }) => (by === 'NAME' ? name : ifcType));
}

export function compareSortKeys(orderBy: readonly ElementOrder[], a: SortKey, b: SortKey): number {
  for (const [index, { direction }] of orderBy.entries()) {
    const [x = null, y = null] = [a[index], b[index]];
    const order = compareScalars(x, y);
    if (order !== 0) return direction === 'DESC' && x !== null && y !== null ? -order : order;
  }
  return 0;
}
