import { UserError } from '../common/errors.js';
import type { Reading, TemplateQuery } from '../engine/checks/verdict.js';

/** The shape of a GraphQL input: a field that is null counts as left out. */
export type Optional<T> = { readonly [K in keyof T]?: T[K] | null };

/** Throws if the template is unknown or cannot be checked. */
export type CheckTemplate = (query: TemplateQuery) => void;

export type TemplateOptions = Optional<{ reading: Reading; followMappedItems: boolean }>;

export function templateQuery(template: string, options: TemplateOptions = {}): TemplateQuery {
  return {
    template,
    reading: options.reading ?? 'DOCUMENTED',
    followMappedItems: options.followMappedItems ?? false,
  };
}

export function invalidFilter(message: string): UserError {
  return new UserError('INVALID_FILTER', message);
}
