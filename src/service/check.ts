import { groupBy } from '../common/cached.js';
import { UserError } from '../common/errors.js';
import { counted, listed, quoted } from '../common/wording.js';
import type { Catalog } from '../engine/catalog.js';
import {
  isWanted,
  validateKeys,
  type CheckPlan,
  type FindingFilter,
  type WeighedRequirement,
} from '../engine/checks/plan.js';
import {
  outcomeOf,
  sumCounts,
  sumTallies,
  totalOf,
  type CountedCause,
  type Counts,
  type Outcome,
  type Tally,
} from '../engine/checks/tally.js';
import { SEVERITIES } from '../engine/checks/verdict.js';
import { distinct } from '../ifc/elements/records.js';
import { compareCodeUnits } from '../selection/compare.js';
import type { ElementFilter } from '../selection/filter.js';
import type { Grouping } from '../selection/groups.js';
import { mergeSummaries, type SummaryRow } from '../selection/summary.js';
import type { ServedModel } from '../store/live-models.js';
import type { CheckRequest } from '../worker/findings.js';
import type { FindingsRequest, ListedFinding } from '../worker/operations/findings.js';
import type { Slice } from '../worker/slices.js';
import type { Context, ModelScope } from './context.js';
import { planOf, warningsOf, type RulesChoice } from './plans.js';
import { validateGrouping, validateSelection } from './validate-selection.js';

export type FindingOptions = Omit<FindingsRequest, keyof CheckRequest>;

export interface GroupResult extends Counts {
  readonly name: string;
  readonly outcome: Outcome;
}

export interface CheckResult {
  readonly outcome: Outcome;
  readonly warnings: readonly string[];
  readonly groups: readonly GroupResult[];
}

/** One rule set on some models. Every output is a view of this. It is lazy. */
export class Check {
  readonly request: CheckRequest;

  /** `where` must be valid; `Check.of` sees to that. */
  constructor(
    readonly context: Context,
    readonly plan: CheckPlan,
    readonly scope: ModelScope,
    where: ElementFilter | null = null,
    filter: FindingFilter = {},
  ) {
    this.request = { query: plan.query, where, filter };
  }

  static async of(
    context: Context,
    scope: ModelScope,
    args: RulesChoice & { readonly where?: ElementFilter | null },
  ): Promise<Check> {
    const plan = planOf(context, args);
    await validateSelection(context, args.where ?? null, [], scope);
    return new Check(context, plan, scope, args.where);
  }

  get catalog(): Catalog {
    return this.context.drafts.catalogOf(this.plan.ruleSet);
  }

  narrowed(filter: FindingFilter): Check {
    validateKeys([this.plan], filter);
    return new Check(this.context, this.plan, this.scope, this.request.where, {
      ...this.request.filter,
      ...filter,
    });
  }

  /** With no `from`, all of the model's findings. */
  findingsIn(
    model: ServedModel,
    options: FindingOptions = {},
    context = this.context,
  ): Promise<Slice<ListedFinding>> {
    return context.ask(model, 'findings', { ...this.request, ...options }, this.catalog);
  }

  /** The tally of each model that can be read. */
  tallies(withCauses = false): Promise<(Tally & { readonly model: ServedModel })[]> {
    return this.context.across(this.scope, async (model) => ({
      ...(await this.tallyIn(model, withCauses)),
      model,
    }));
  }

  async tallyIn(model: ServedModel, withCauses: boolean, context = this.context): Promise<Tally> {
    return sumTallies(
      (await context.ask(model, 'tally', { ...this.request, withCauses }, this.catalog)).items,
    );
  }

  /** The number of findings of each wanted requirement, whether it has any or not. */
  requirementsIn(tally: Tally): (WeighedRequirement & Counts)[] {
    const counts = new Map(tally.requirements);
    return this.plan.requirements
      .filter((each) => isWanted(each, this.request.filter ?? {}))
      .map((each) => ({ ...each, ...(counts.get(each.index) ?? sumCounts([])) }));
  }

  async requirements(): Promise<(WeighedRequirement & Counts)[]> {
    return this.requirementsIn(sumTallies(await this.tallies()));
  }

  async count(): Promise<number> {
    return totalOf(sumCounts(await this.requirements()));
  }

  async causes(): Promise<CountedCause[]> {
    return byUrgency(this.plan, sumTallies(await this.tallies(true)).causes);
  }

  /** The verdicts of the records, one row for each group. */
  async counts(grouping: Grouping): Promise<SummaryRow[]> {
    const { context, scope } = this;
    await validateGrouping(context, scope, grouping);
    const parts = await context.across(scope, (model) =>
      context.ask(model, 'summary', { ...this.request, grouping }, this.catalog),
    );
    return mergeSummaries(
      parts.flatMap(({ items }) => items),
      grouping,
    );
  }

  /** A caller that needs the causes too says so, and the models are gone through once. */
  async result(withCauses = false): Promise<CheckResult> {
    const { context, plan, scope, request } = this;
    const tallies = await this.tallies(withCauses);
    const total = sumTallies(tallies);
    const requirements = this.requirementsIn(total);
    const decisive = (all: readonly (WeighedRequirement & Counts)[]): Counts =>
      sumCounts(all.filter(({ severity }) => severity === 'ERROR'));
    const unread = scope.models.flatMap(({ id }) => context.unreadable.get(id) ?? []);
    const outcome = outcomeOf(
      decisive(requirements),
      unread.length + (plan.ruleSet.omissions?.length ?? 0) > 0,
    );

    const { indeterminate } = sumCounts(requirements);
    const untouched = tallies
      .filter((each) => totalOf(decisive(this.requirementsIn(each))) === 0)
      .map(({ model }) => model.id);
    const canFail = plan.requirements.some(({ severity }) => severity === 'ERROR');
    const warnings = [
      ...warningsOf(context, plan, scope.models),
      ...unread.map(({ id, error }) => `${id} cannot be read: ${error}`),
      ...scope.models.flatMap(({ id, updateError }) =>
        updateError ? `${id}: an earlier revision answers. ${updateError}` : [],
      ),
      scope.models.length === 0 && 'There is no model to check.',
      canFail &&
        untouched.length > 0 &&
        `Nothing that ${quoted(plan.ruleSet.name)} requires applies to ${request.where ? 'the chosen elements of ' : ''}${listed(untouched, 'or')}.`,
      indeterminate > 0 &&
        `${counted(indeterminate, 'result')} could not be decided. ${total.doubt ?? ''}`.trim(),
      request.where &&
        plan.requirements.some(({ isAboutModel }) => isAboutModel) &&
        'Requirements on the model as a whole are not checked on a selection of elements.',
    ];
    const records = new Map(total.groups);
    const groups = [...groupBy(requirements, ({ group }) => group)].map(([name, own]) => ({
      name,
      outcome: outcomeOf(decisive(own)),
      ...(records.get(name) ?? sumCounts([])),
    }));
    return { outcome, groups, warnings: warnings.filter((each) => typeof each === 'string') };
  }
}

/**
 * For an output with no rows. A BI tool shows rows and errors, and no warnings, so it must not be
 * empty only because nothing could be checked.
 */
export async function requireChecked(context: Context, checks: readonly Check[]): Promise<void> {
  for (const { plan, scope } of checks) {
    // `template` and `view` may apply to nothing, and only their errors are refused.
    const isBroken =
      plan.requirements.length === 0 ||
      Boolean(plan.ruleSet.errors?.length || plan.ruleSet.omissions?.length);
    if (plan.query.kind && !isBroken) continue;
    const check = new Check(context, plan, { ...scope, unreadable: 'skip' });
    const { outcome, warnings } = await check.result();
    const { passed, failed, indeterminate } = sumCounts(await check.requirements());
    const isUndecided =
      failed === 0 &&
      (indeterminate > 0 || passed === 0 || Boolean(plan.ruleSet.omissions?.length));
    if (isUndecided || (outcome === 'NOTHING_CHECKED' && !plan.query.kind)) {
      throw nothingChecked(distinct([...plan.warnings, ...warnings]));
    }
  }
}

export function nothingChecked(causes: readonly string[]): UserError {
  return new UserError(
    'NOTHING_CHECKED',
    ['An empty answer would look like a pass.', ...causes].join(' '),
  );
}

/** Errors come first, then the commonest. */
export function byUrgency<T extends Pick<CountedCause, 'requirement' | 'count' | 'title'>>(
  plan: CheckPlan,
  causes: readonly T[],
): T[] {
  const rank = ({ requirement }: T): number =>
    SEVERITIES.indexOf(plan.requirement(requirement).severity);
  return causes.toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      b.count - a.count ||
      a.requirement - b.requirement ||
      compareCodeUnits(a.title, b.title),
  );
}
