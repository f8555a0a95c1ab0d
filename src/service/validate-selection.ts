import { UserError } from '../common/errors.js';
import { validateKeys, type CheckPlan } from '../engine/checks/plan.js';
import { attributeName } from '../ifc/elements/attributes.js';
import {
  propertiesAssumedBy,
  validateFilter,
  type CheckFilter,
  type ElementFilter,
} from '../selection/filter.js';
import type { Grouping } from '../selection/groups.js';
import { validateOrder, type ElementOrder } from '../selection/order.js';
import type { Context, ModelScope } from './context.js';
import { planOf } from './plans.js';
import { requireKnownProperties } from './property-names.js';
import { warnOfWrongKinds } from './value-kinds.js';

/** An unknown name is an error, even where no element would have been tested against it. */
export async function validateSelection(
  context: Context,
  where: ElementFilter | null,
  orderBy: readonly ElementOrder[] = [],
  scope?: ModelScope,
): Promise<void> {
  validateRules(context, where, orderBy);
  const ordered = orderBy.flatMap(({ property }) => property ?? []);
  await requireKnownProperties(context, [...propertiesAssumedBy(where), ...ordered], scope);
  await warnOfWrongKinds(context, where, scope?.models ?? context.models);
}

/** Validates what needs no model, and gives the rules that the filter and the order name. */
export function validateRules(
  context: Context,
  where: ElementFilter | null,
  orderBy: readonly ElementOrder[] = [],
): CheckPlan[] {
  const plans: CheckPlan[] = [];
  const validateCheck = (filter: CheckFilter): void => {
    plans.push(planOf(context, filter));
    validateKeys(plans.slice(-1), filter);
  };
  validateFilter(where, validateCheck);
  validateOrder(orderBy, validateCheck);
  return plans;
}

export async function validateGrouping(
  context: Context,
  scope: ModelScope,
  { by, property, attribute }: Grouping,
): Promise<void> {
  if (by.includes('PROPERTY') !== (property != null)) {
    throw new UserError(
      'INVALID_GROUPING',
      'To group by a property, put PROPERTY in groupBy and name the property in groupByProperty.',
    );
  }
  if (by.includes('ATTRIBUTE') !== (attribute != null)) {
    throw new UserError(
      'INVALID_GROUPING',
      'To group by an attribute, put ATTRIBUTE in groupBy and name the attribute in groupByAttribute.',
    );
  }
  if (attribute != null) attributeName(attribute);
  if (property) await requireKnownProperties(context, [property], scope);
}
