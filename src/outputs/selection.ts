// From parameters to the models, templates and filters that GraphQL takes.
import { UserError } from '../common/errors.js';
import type { TemplateQuery } from '../engine/checks/verdict.js';
import { chooseTemplates } from '../engine/template-choice.js';
import type { ElementFilter } from '../selection/filter.js';
import { templateQuery } from '../selection/input.js';
import type { Context, Scope } from '../service/context.js';
import { validateSelection } from '../service/validate-selection.js';
import type { ServedModel } from '../store/live-models.js';
import { isUnreadable } from '../store/revision.js';
import { badParameter, choose, CONFORMANCE_STATUSES, type Parameters } from './parameters.js';

export const MODEL_PARAMETERS = ['model', 'skipUnreadable'] as const;
export const ELEMENT_PARAMETERS = [...MODEL_PARAMETERS, 'ifcType', 'where'] as const;
export const VERDICT_PARAMETERS = [
  ...ELEMENT_PARAMETERS,
  ...(['template', 'reading', 'followMappedItems', 'status', 'reason'] as const),
] as const;

/** A BI tool shows rows and errors but no headers, so a table lacks a model only if told to. */
export function scopeOf(context: Context, { model, skipUnreadable }: Parameters): Scope {
  return { models: context.scope(model).models, unreadable: skipUnreadable ? 'skip' : 'fail' };
}

/** Opens each model that has never been open: a refusal must come before the first row. */
export function readableModels(context: Context, parameters: Parameters): Promise<ServedModel[]> {
  return context.across(scopeOf(context, parameters), async (model) => {
    await context.info(model);
    return model;
  });
}

/** The sum of the sizes of the selections, in all the models. */
export async function countOf(
  context: Context,
  models: readonly ServedModel[],
  filters: readonly (ElementFilter | null)[],
): Promise<number> {
  const counts = await context.across({ models, unreadable: 'fail' }, (model) =>
    twoAtATime(filters, (where) => context.recall(model, 'count', { where })),
  );
  return counts.flat().reduce((sum, count) => sum + count, 0);
}

/** All at once would keep other queries waiting; one at a time would let the model close between. */
export async function twoAtATime<T, R>(
  items: readonly T[],
  ask: (item: T) => Promise<R>,
): Promise<R[]> {
  const answers: R[] = [];
  const queue = items.entries();
  async function lane(): Promise<void> {
    for (const [index, item] of queue) answers[index] = await ask(item);
  }
  await Promise.all([lane(), lane()]);
  return answers;
}

/** Adds the way out to the error of a model that cannot be read. */
export function withAdvice(error: unknown, advice: string): unknown {
  if (!isUnreadable(error)) return error;
  return new UserError(error.code, `${error.message} ${advice}`, error.details);
}

/** The named templates, or all that can be checked, each under its plainest name. */
export function templatesOf({ catalog }: Context, parameters: Parameters): TemplateQuery[] {
  const options = templateQuery('', parameters);
  const refs =
    parameters.template?.map((name) => catalog.refOf(catalog.checkable(name, options.reading))) ??
    chooseTemplates(catalog, { ...options, under: null, library: null });
  return [...new Set(refs)].map((template) => ({ ...options, template }));
}

/** `where` and `ifcType`, with their names checked. */
export async function elementFilterOf(
  context: Context,
  parameters: Parameters,
): Promise<ElementFilter | null> {
  const { where, ifcType } = parameters;
  const filter = allOf(where, ifcType && { ifcTypes: ifcType });
  await validateSelection(context, filter, [], scopeOf(context, parameters));
  return filter;
}

/** `status` and `reason`, for one template. */
export function verdictFilterOf(
  query: TemplateQuery,
  parameters: Parameters,
): ElementFilter | null {
  const status = parameters.status?.map((each) => choose('status', each, CONFORMANCE_STATUSES));
  const conformance = { ...query, status };
  if (!parameters.reason) return status ? { conformance } : null;
  return { or: parameters.reason.map((reason) => ({ conformance: { ...conformance, reason } })) };
}

/** A template, and the elements to check against it. */
export interface Check {
  readonly query: TemplateQuery;
  readonly where: ElementFilter | null;
}

/** For a table with a template column. */
export async function checksOf(context: Context, parameters: Parameters): Promise<Check[]> {
  const queries = templatesOf(context, parameters);
  const filter = await elementFilterOf(context, parameters);
  return queries.map((query) => ({
    query,
    where: allOf(filter, verdictFilterOf(query, parameters)),
  }));
}

/** For a table with no template column: the elements that have the verdict for any template. */
export async function selectionOf(
  context: Context,
  parameters: Parameters,
): Promise<ElementFilter | null> {
  const { template, reading, followMappedItems, status, reason } = parameters;
  if ((template ?? reading ?? followMappedItems ?? status ?? reason) === undefined) {
    return elementFilterOf(context, parameters);
  }
  if (!template || !(status ?? reason)) {
    throw badParameter(
      'To choose elements by their verdict, give "template" with "status" or "reason". The verdicts themselves are in the table "conformance".',
    );
  }
  const verdicts = templatesOf(context, parameters).flatMap(
    (query) => verdictFilterOf(query, parameters) ?? [],
  );
  return allOf(await elementFilterOf(context, parameters), { or: verdicts });
}

export function allOf(...filters: (ElementFilter | null | undefined)[]): ElementFilter | null {
  const given = filters.filter((filter) => filter != null);
  return given.length > 1 ? { and: given } : (given[0] ?? null);
}
