// From parameters to the models, templates and filters that GraphQL takes.
import { UserError } from '../common/errors.js';
import { unknownName } from '../common/near-matches.js';
import {
  isNamed,
  validateKeys,
  type CheckPlan,
  type CheckQuery,
  type FindingFilter,
} from '../engine/checks/plan.js';
import { CONFORMANCE_STATUSES } from '../engine/checks/verdict.js';
import { chooseTemplates } from '../engine/template-choice.js';
import { distinct } from '../ifc/elements/records.js';
import { allOf, type ElementFilter } from '../selection/filter.js';
import { templateQuery } from '../selection/input.js';
import { Check } from '../service/check.js';
import type { Context, ModelScope } from '../service/context.js';
import { planOf, plansOf } from '../service/plans.js';
import { validateSelection } from '../service/validate-selection.js';
import type { ServedModel } from '../store/live-models.js';
import { isUnreadable } from '../store/revision.js';
import { badParameter, choose, type Parameters, type TableQuery } from './parameters.js';

export const MODEL_PARAMETERS = ['model', 'skipUnreadable'] as const;
export const ELEMENT_PARAMETERS = [...MODEL_PARAMETERS, 'ifcType', 'where'] as const;
export const VERDICT_PARAMETERS = [
  ...ELEMENT_PARAMETERS,
  ...(['template', 'reading', 'followMappedItems', 'status', 'reason'] as const),
] as const;

/** A BI tool shows rows and errors but no headers, so a table lacks a model only if told to. */
export function scopeOf(context: Context, { model, skipUnreadable }: Parameters): ModelScope {
  return { models: context.scope(model).models, unreadable: skipUnreadable ? 'skip' : 'fail' };
}

/** Opens each model that has never been open: a refusal must come before the first row. */
export function readableModels(context: Context, parameters: Parameters): Promise<ServedModel[]> {
  return context.across(scopeOf(context, parameters), async (model) => {
    await context.info(model);
    return model;
  });
}

export const RULES_PARAMETERS = [
  ...ELEMENT_PARAMETERS,
  ...(['rules', 'exchange', 'reading', 'followMappedItems', 'severity', 'requirementKey'] as const),
] as const;
export const FINDING_PARAMETERS = [...RULES_PARAMETERS, 'status', 'reason', 'causeKey'] as const;

/** The sum of the sizes of the selections, in all the models. */
export async function countOf(
  context: Context,
  models: readonly ServedModel[],
  filters: readonly (ElementFilter | null)[],
): Promise<number> {
  const counts = await context.across({ models, unreadable: 'fail' }, (model) =>
    twoAtATime(filters, (where) => context.ask(model, 'count', { where })),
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

/** The named templates, or all that can be checked. */
export function templatesOf(context: Context, parameters: Parameters): CheckPlan[] {
  const { template } = parameters;
  const queryOf = (ref: string): CheckQuery => templateQuery(ref, parameters);
  if (template) return distinct(template.map((ref) => planOf(context, queryOf(ref))));
  return chooseTemplates(context.catalog, {}).map((ref) => context.catalog.plan(queryOf(ref)));
}

/** The named rule sets, or else all, each with every exchange that `exchange` allows. */
export function rulesOf(
  context: Context,
  { rules, everyExchange, exchange, reading, followMappedItems }: TableQuery,
): CheckPlan[] {
  if (rules && !everyExchange)
    return plansOf(context, rules, { exchange, reading, followMappedItems });
  const { catalog } = context;
  const plans = (rules?.map((ref) => catalog.ruleSet(ref)) ?? catalog.ruleSets).flatMap(
    (ruleSet) => {
      const exchanges = ruleSet.exchanges?.length ? ruleSet.exchanges : [null];
      return exchanges
        .filter((each) => exchange === undefined || (each && isNamed(each, exchange)))
        .map((each) =>
          catalog.plan({
            rules: catalog.refOfRuleSet(ruleSet),
            exchange: each?.uuid,
            reading,
            followMappedItems,
          }),
        );
    },
  );
  if (plans.length > 0 || exchange === undefined) return plans;
  throw unknownName(
    'UNKNOWN_EXCHANGE',
    'exchange requirement',
    exchange,
    catalog.ruleSets.flatMap(({ exchanges = [] }) => exchanges.map(({ name }) => name)),
  );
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

/** The elements that have the wanted verdict, among them the types that the rules are for. */
function verdictFilterOf(query: CheckQuery, parameters: Parameters): ElementFilter {
  const { status, reason, ...narrowing } = findingFilterOf(parameters);
  const check = { ...query, ...narrowing, status };
  return reason ? { or: reason.map((each) => ({ check: { ...check, reason: each } })) } : { check };
}

function findingFilterOf({
  status,
  reason,
  severity,
  requirementKey,
  causeKey,
}: Parameters): FindingFilter {
  return {
    status: status?.map((each) => choose('status', each, CONFORMANCE_STATUSES)),
    reason,
    severity,
    requirements: requirementKey,
    causes: causeKey,
  };
}

/** For a table with a template column: each template, on the elements that have the wanted verdicts. */
export async function templateChecksOf(context: Context, parameters: Parameters): Promise<Check[]> {
  const plans = templatesOf(context, parameters);
  const where = await elementFilterOf(context, parameters);
  return plans.map(
    (plan) =>
      new Check(
        context,
        plan,
        scopeOf(context, parameters),
        allOf(where, verdictFilterOf(plan.query, parameters)),
      ),
  );
}

/** For findings of any rule set. A key narrows every rule set, and must be of one of them. */
export async function checksOf(
  context: Context,
  parameters: Parameters,
  plans = rulesOf(context, parameters),
): Promise<Check[]> {
  const filter = findingFilterOf(parameters);
  validateKeys(plans, filter);
  const where = await elementFilterOf(context, parameters);
  return plans.map((plan) => new Check(context, plan, scopeOf(context, parameters), where, filter));
}

/** For a table of elements: those that have the wanted verdict for any of the templates or rule sets. */
export async function selectionOf(
  context: Context,
  parameters: TableQuery,
): Promise<ElementFilter | null> {
  const { template, rules, reading, followMappedItems, status, reason, among = [] } = parameters;
  const { exchange, severity, requirementKey, causeKey } = parameters;
  if (!rules && (exchange ?? severity ?? requirementKey ?? causeKey))
    throw badParameter('To choose elements by their findings, give "rules".');
  if (
    (template ?? (rules ? undefined : (reading ?? followMappedItems ?? status ?? reason))) !==
      undefined &&
    !(template && (status ?? reason))
  ) {
    throw badParameter(
      'To choose elements by their verdict, give "template" with "status" or "reason". The verdicts themselves are in the table "conformance".',
    );
  }
  const plans = [
    ...(template ? templatesOf(context, parameters) : []),
    ...(rules ? rulesOf(context, parameters) : []),
  ];
  validateKeys(plans, findingFilterOf(parameters));
  const verdicts = [
    ...plans.map(({ query }) => verdictFilterOf(query, parameters)),
    ...among.map((check) => ({ check })),
  ];
  return allOf(
    await elementFilterOf(context, parameters),
    verdicts.length > 0 ? { or: verdicts } : null,
  );
}
