import { cached } from '../common/cached.js';
import type { Elements } from '../ifc/elements/elements.js';
import type { Catalog } from './catalog.js';
import { ModelCheck } from './checks/model-check.js';
import type { CheckPlan, CheckQuery, FindingFilter } from './checks/plan.js';
import { ResultTable, type ResultStore } from './checks/result-table.js';
import type { RuleSet, Shared } from './checks/rule-set.js';

/** Checks one model revision against one catalog, and owns every result that is kept. */
export class Checker {
  readonly #tables = new Map<RuleSet, ResultTable>();
  readonly #instances = new Map<unknown, unknown>();

  constructor(
    private readonly elements: Elements,
    private readonly catalog: Catalog,
    private readonly storeOf?: (plan: CheckPlan) => ResultStore,
  ) {}

  readonly #shared: Shared = (Class) =>
    cached(this.#instances, Class, () => new Class(this.elements.model)) as InstanceType<
      typeof Class
    >;

  /** Throws a UserError for a name that is unknown or ambiguous, and for a heading. */
  check(query: CheckQuery, filter: FindingFilter = {}): ModelCheck {
    const plan = this.catalog.plan(query);
    const { ruleSet } = plan;
    const { model } = this.elements;
    const table = cached(
      this.#tables,
      ruleSet,
      () =>
        new ResultTable(
          ruleSet,
          ruleSet.bind(model, this.elements, this.#shared),
          model,
          this.storeOf?.(plan),
        ),
    );
    return new ModelCheck(plan, table, filter);
  }
}
