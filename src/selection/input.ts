import { UserError } from '../common/errors.js';
import type { CheckQuery } from '../engine/checks/plan.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';

/** The shape of a GraphQL input: a field that is null counts as left out. */
export type Optional<T> = { readonly [K in keyof T]?: T[K] | null };

/** The query for an argument `template`, which can name no other kind of rule set. */
export function templateQuery(
  rules: string,
  { reading, followMappedItems }: TemplateOptions = {},
): CheckQuery {
  return { rules, kind: 'TEMPLATE', reading, followMappedItems };
}

export function invalidFilter(message: string): UserError {
  return new UserError('INVALID_FILTER', message);
}
