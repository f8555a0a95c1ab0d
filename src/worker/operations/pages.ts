import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import type { StepId } from '../../ifc/values.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { Grouping } from '../../selection/groups.js';
import {
  compareSortKeys,
  sortKeyOf,
  type ElementOrder,
  type SortKey,
} from '../../selection/order.js';
import { subtotals, type Subtotal } from '../../selection/totals.js';
import type { ValueName } from '../../selection/values.js';
import type { OpenModel } from '../open-model.js';

/** A place in the order, which need not be in this model. */
export interface Position {
  readonly key: SortKey;
  /** Of the elements with that very key, those with a higher record number come after it. */
  readonly expressId: number;
}

export interface PageRequest {
  readonly where: ElementFilter | null;
  readonly orderBy: readonly ElementOrder[];
  readonly after: Position | null;
  readonly limit: number;
}

export interface PageEntry {
  readonly element: ElementIdentity;
  readonly key: SortKey;
}

export function count(open: OpenModel, { where }: { where: ElementFilter | null }): number {
  return open.select(where).length;
}

export function page(open: OpenModel, { where, orderBy, after, limit }: PageRequest): PageEntry[] {
  const ids = open.select(where, orderBy);
  const keyOf = (id: StepId): SortKey => sortKeyOf(open, orderBy, id);
  const isAfter = (id: StepId): boolean =>
    !after || (compareSortKeys(orderBy, keyOf(id), after.key) || id - after.expressId) > 0;
  const start = after ? firstWhere(ids, isAfter) : 0;
  return ids
    .slice(start, start + limit)
    .map((id) => ({ element: identityOf(open.model, id), key: keyOf(id) }));
}

/** The key is null if there is no such record. */
export function sortKey(
  open: OpenModel,
  { orderBy, expressId }: { orderBy: readonly ElementOrder[]; expressId: StepId },
): SortKey | null {
  return open.model.entityOf(expressId) ? sortKeyOf(open, orderBy, expressId) : null;
}

/** The search is by bisection, so that a late page costs no more than the first. */
function firstWhere(ids: readonly StepId[], holds: (id: StepId) => boolean): number {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(ids[middle] ?? 0)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function totals(
  open: OpenModel,
  request: { where: ElementFilter | null; grouping: Grouping; property: ValueName | null },
): Subtotal[] {
  return subtotals(open, open.select(request.where), request.property, request.grouping);
}
