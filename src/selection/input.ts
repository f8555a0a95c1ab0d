import type { Reading, TemplateQuery } from '../engine/verdict.js';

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

/** A property or a quantity, by its exact name. With no set, it may be in any. */
export interface PropertyName {
  readonly set?: string | null;
  readonly name: string;
}
