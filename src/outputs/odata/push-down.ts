// Turns what a $filter says of models, rule sets, exchanges and statuses into the table's parameters,
// so that the rest is never opened or evaluated. The filter is still applied to every row.
import { unknownName } from '../../common/near-matches.js';
import { CONFORMANCE_STATUSES, FAILURE_REASONS, SEVERITIES } from '../../engine/checks/verdict.js';
import { allOf } from '../../selection/filter.js';
import type { Context } from '../../service/context.js';
import { explainingUnknown } from '../../service/plans.js';
import type { Cell } from '../../worker/operations/tables.js';
import { CONCEPT_STATUSES, type Parameters, type TableQuery } from '../parameters.js';
import { templatesOf } from '../selection.js';
import { viewsOf } from '../tables/definitions/concepts.js';
import { dimensionsOf } from '../tables/definitions/summary.js';
import { required, type Table } from '../tables/table.js';
import { compile } from './compile.js';
import type { Expression } from './parse.js';

export function pushDown(
  context: Context,
  table: Table,
  parameters: Parameters,
  filter: Expression,
): TableQuery {
  const has = (column: string): boolean => table.columns.some(({ name }) => name === column);
  const named = <T extends string>(
    column: string,
    values: readonly T[],
    all: readonly T[],
  ): T[] => {
    requireKnown(filter, column, [...values, ...all]);
    return values.filter((value) => mayBe(true, filter, column, value));
  };
  const narrowed: { -readonly [Name in keyof TableQuery]: TableQuery[Name] } = { ...parameters };

  // A summary's row over all models has no model, and would change if some were left out.
  if (table.name !== 'summary' || dimensionsOf(parameters).includes('MODEL')) {
    const idsOf = (ids?: readonly string[]): string[] =>
      context.scope(ids).models.map(({ id }) => id);
    narrowed.model = named('model', idsOf(parameters.model), idsOf());
  }
  if (has('template')) {
    const refsOf = (given: Parameters): string[] =>
      templatesOf(context, given).map(({ ref }) => ref);
    narrowed.template = named('template', refsOf(parameters), refsOf({}));
  }
  if (has('view'))
    narrowed.view = named('view', viewsOf(context, parameters), viewsOf(context, {}));
  if (has('exchange')) {
    const names = context.catalog.ruleSets.flatMap(({ exchanges = [] }) =>
      exchanges.map(({ name }) => name),
    );
    requireKnown(filter, 'exchange', names);
    const exchange = demanded(filter, 'exchange');
    if (typeof exchange === 'string' && parameters.exchange === undefined) {
      narrowed.exchange = exchange;
      const hasIt = (view: string): boolean =>
        context.catalog
          .ruleSet(view, 'MODEL_VIEW')
          .exchanges?.some(({ name }) => name === exchange) ?? false;
      narrowed.view &&= narrowed.view.filter(hasIt);
    }
  }
  if (has('rules')) {
    const { catalog } = context;
    const all = catalog.ruleSets.map((each) => catalog.refOfRuleSet(each));
    const given = parameters.rules?.map((ref) =>
      catalog.refOfRuleSet(explainingUnknown(context, () => catalog.ruleSet(ref))),
    );
    const rules = named('rules', given ?? all, all);
    if (given || rules.length < all.length)
      Object.assign(narrowed, { rules, everyExchange: !given });
  }
  if (has('severity')) requireKnown(filter, 'severity', SEVERITIES);
  if (has('status')) {
    const all = has('view') ? CONCEPT_STATUSES : CONFORMANCE_STATUSES;
    const status = named('status', parameters.status ?? all, all);
    if (parameters.status || status.length < all.length) narrowed.status = status;
  }
  if (has('reason')) requireKnown(filter, 'reason', FAILURE_REASONS);
  const expressId = demanded(filter, 'expressId');
  // A `where` leaves out the findings on the model as a whole, as this filter does too.
  if (has('globalId') && Number.isSafeInteger(expressId)) {
    narrowed.where = allOf(parameters.where, { expressIds: [Number(expressId)] }) ?? undefined;
  }
  return narrowed;
}

/** Whether the narrowed parameters say all that the filter does, so that it keeps every row. */
export function isPushedDownWhole(filter: Expression): boolean {
  if (filter.kind === 'call' && filter.name === 'and') {
    return filter.operands.every(isPushedDownWhole);
  }
  const columns = partsOf(filter).flatMap((part) => (part.kind === 'column' ? part.name : []));
  return ['model', 'template', 'status'].some((name) => columns.every((each) => each === name));
}

/** False only if the filter cannot be `wanted` in any row that has this value in this column. */
export function mayBe(wanted: boolean, filter: Expression, column: string, value: Cell): boolean {
  if (filter.kind === 'call') {
    const { name, operands } = filter;
    if (name === 'not') return operands.every((each) => mayBe(!wanted, each, column, value));
    if (name === 'and' || name === 'or') {
      const may = (each: Expression): boolean => mayBe(wanted, each, column, value);
      return (name === 'and') === wanted ? operands.every(may) : operands.some(may);
    }
  }
  if (partsOf(filter).some((part) => part.kind === 'column' && part.name !== column)) return true;
  return compile(filter, [required(column, 'text', '')]).read([value]) === wanted;
}

/** A misspelt template must not look like a model with no failures. */
function requireKnown(filter: Expression, column: string, known: readonly string[]): void {
  for (const value of partsOf(filter).flatMap((part) => valuesEqualTo(column, part))) {
    if (typeof value !== 'string' || known.includes(value)) continue;
    throw unknownName('UNKNOWN_VALUE', column, value, known);
  }
}

/** The one value that every row must have in a column, if the filter says so plainly. */
function demanded(filter: Expression, column: string): Cell {
  if (filter.kind === 'call' && filter.name === 'and') {
    return (
      filter.operands.map((each) => demanded(each, column)).find((value) => value !== null) ?? null
    );
  }
  const [value = null, ...others] = valuesEqualTo(column, filter);
  return others.length === 0 ? value : null;
}

/** The literals of `column eq x`, `x eq column` or `column in (x, y)`. */
function valuesEqualTo(column: string, test: Expression): Cell[] {
  if (test.kind !== 'call' || !['eq', 'in'].includes(test.name)) return [];
  if (!test.operands.some((each) => each.kind === 'column' && each.name === column)) return [];
  return test.operands.flatMap((each) => (each.kind === 'literal' ? [each.value] : []));
}

function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if (part.kind === 'call') parts.push(...part.operands);
  return parts;
}
