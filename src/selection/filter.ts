import type { ConformanceStatus, FailureReason } from '../engine/verdict.js';
import { entityName } from '../ifc/schema/schema.js';
import type { StepId } from '../ifc/values.js';
import { templateQuery, type CheckTemplate, type Optional, type TemplateOptions } from './input.js';

export type TextFilter = Optional<{
  exists: boolean;
  equals: string;
  in: readonly string[];
  contains: string;
  startsWith: string;
  matches: string;
  ignoreCase: boolean;
}>;

export type ConformanceFilter = { readonly template: string } & TemplateOptions &
  Optional<{ status: readonly ConformanceStatus[]; reason: FailureReason }>;

/** All given fields must hold. */
export type ElementFilter = Optional<{
  ifcTypes: readonly string[];
  globalIds: readonly string[];
  expressIds: readonly StepId[];
  failing: string;
  passing: string;
  conformance: ConformanceFilter;
  and: readonly ElementFilter[];
  or: readonly ElementFilter[];
  not: ElementFilter;
}>;

/** Throws on what no model could answer. It needs no model, so it runs before any is opened. */
export function validateFilter(filter: ElementFilter | null, checkTemplate: CheckTemplate): void {
  if (!filter) return;
  filter.ifcTypes?.forEach(entityName);
  for (const each of conformanceFiltersOf(filter))
    checkTemplate(templateQuery(each.template, each));
  for (const part of [...(filter.and ?? []), ...(filter.or ?? []), filter.not ?? null]) {
    validateFilter(part, checkTemplate);
  }
}

/** `conformance`, and its two short forms written out. */
export function conformanceFiltersOf(filter: ElementFilter): ConformanceFilter[] {
  const filters = filter.conformance ? [filter.conformance] : [];
  if (filter.failing != null) filters.push({ template: filter.failing, status: ['FAIL'] });
  if (filter.passing != null) filters.push({ template: filter.passing, status: ['PASS'] });
  return filters;
}
