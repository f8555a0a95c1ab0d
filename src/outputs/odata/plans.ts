// Which rule sets, under which exchanges, a $filter asks to have checked.
import { UserError } from '../../common/errors.js';
import { listed, quoted } from '../../common/wording.js';
import { isNamed, type CheckPlan } from '../../engine/checks/plan.js';
import { distinct } from '../../ifc/elements/records.js';
import type { Context } from '../../service/context.js';
import { planOf, unreadLibraries } from '../../service/plans.js';
import type { Parameters } from '../parameters.js';
import { everyExchangeOf, rulesOf, templatesOf } from '../selection.js';
import { viewsOf } from '../tables/definitions/concepts.js';
import type { Table } from '../tables/table.js';
import { badQuery } from './errors.js';
import { unlessUnknown, type NamedFilter } from './named-filter.js';

type Choose = (context: Context, parameters: Parameters, filter: NamedFilter) => CheckPlan[];

/** How to choose, by the column that names a table's rule sets. */
const CHOOSERS: Record<string, Choose> = { template: templates, view: views, rules: ruleSets };

/** Undefined if the filter leaves the choice to the parameters, and needs no requirement's key. */
export function plansFor(
  context: Context,
  { columns }: Table,
  parameters: Parameters,
  filter: NamedFilter,
): CheckPlan[] | undefined {
  const [column, choose] =
    Object.entries(CHOOSERS).find(([each]) => columns.some(({ name }) => name === each)) ?? [];
  if (!column || !choose) return undefined;
  if (![column, 'exchange', 'requirementKey', 'causeKey'].some((each) => filter.mentions(each)))
    return undefined;
  if (filter.mentions('exchange')) {
    const all = context.catalog.ruleSets.flatMap(({ exchanges = [] }) => exchanges);
    filter.resolve('exchange', {
      names: all.map(({ name }) => name),
      spell: (text) => all.filter((each) => isNamed(each, text)).map(({ name }) => name),
      unread: unreadLibraries(context),
    });
  }
  const plans = choose(context, parameters, filter);
  if (plans.length > 0 || !filter.allows()()) return plans;
  const message = `An empty answer would look like a pass. $filter leaves nothing to check against: see what it says of "${column}"${filter.mentions('exchange') ? ' and "exchange"' : ''}.`;
  throw new UserError('NOTHING_CHECKED', [message, ...unreadLibraries(context)].join(' '));
}

/** The refs that the filter allows of those that are given; or else of all, and those that it names. */
function allowedRefs(
  context: Context,
  filter: NamedFilter,
  column: string,
  given: readonly string[] | undefined,
  refsOf: (given?: readonly string[]) => string[],
): string[] {
  const allowed = filter.resolve(column, {
    names: refsOf(),
    spell: (text) => unlessUnknown(() => refsOf([text])),
    unread: unreadLibraries(context),
  });
  return given ? refsOf(given).filter((ref) => filter.allows(column)(ref)) : allowed;
}

function templates(context: Context, parameters: Parameters, filter: NamedFilter): CheckPlan[] {
  const template = allowedRefs(context, filter, 'template', parameters.template, (given) =>
    templatesOf(context, { template: given }).map(({ ref }) => ref),
  );
  return templatesOf(context, { ...parameters, template });
}

function ruleSets(context: Context, parameters: Parameters, filter: NamedFilter): CheckPlan[] {
  const { catalog } = context;
  const refs = allowedRefs(context, filter, 'rules', parameters.rules, (given) =>
    (given?.map((ref) => catalog.ruleSet(ref)) ?? catalog.ruleSets).map((each) =>
      catalog.refOfRuleSet(each),
    ),
  );
  const isSettled = parameters.exchange !== undefined || !filter.mentions('exchange');
  const allows = filter.allows('rules', 'exchange');
  const plans = (
    parameters.rules && isSettled
      ? rulesOf(context, parameters)
      : everyExchangeOf(context, { ...parameters, rules: distinct(refs) })
  ).filter(({ ref, exchange }) => allows(ref, exchange?.name ?? null));
  // A rule set that the request names must apply to something, and `planOf` notes that it is named.
  const named = parameters.rules ? refs : filter.namesIn('rules');
  return plans.map((plan) => (named.includes(plan.ref) ? planOf(context, plan.query) : plan));
}

/** The key of `concepts` has no exchange, so each view can have its rows under one only. */
function views(context: Context, parameters: Parameters, filter: NamedFilter): CheckPlan[] {
  const refs = allowedRefs(context, filter, 'view', parameters.view, (view) =>
    viewsOf(context, { view }),
  );
  const allows = filter.allows('view', 'exchange');
  return refs.flatMap((rules) => {
    const planFor = (exchange?: string): CheckPlan =>
      context.catalog.plan({ rules, kind: 'MODEL_VIEW', exchange });
    const usual = planFor(parameters.exchange);
    const others = usual.exchange ? [] : (usual.ruleSet.exchanges ?? []);
    const named = filter.namesIn('exchange');
    const left = [usual, ...others.map(({ uuid }) => planFor(uuid))].filter(({ exchange }) =>
      allows(rules, exchange?.name ?? null),
    );
    const names = left.flatMap(({ exchange }) => exchange?.name ?? []);
    if (left.length <= 1) return left;
    if (left[0] === usual && !names.some((name) => named.includes(name))) return usual;
    throw badQuery(
      `"concepts" shows a view under one exchange at a time, and for ${quoted(rules)} $filter allows ${listed(
        left.map(({ exchange }) => (exchange ? quoted(exchange.name) : 'null')),
        'and',
      )}. Choose one, or read "findings", which has them all.`,
    );
  });
}
