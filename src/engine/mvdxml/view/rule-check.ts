import { isReference, type StepId } from '../../../ifc/values.js';
import type { Binding } from '../../checks/verdict.js';
import { identityOf, sizeOf, type Bound } from '../expression/compare.js';
import { operandsOf, SELF, type Condition, type Operand } from '../expression/condition.js';
import { isConjunction } from '../expression/logic.js';
import { Branches, type Start } from '../template/branches.js';
import { ConditionCheck, type Occurrence } from '../template/condition-check.js';
import type { Matcher } from '../template/matcher.js';
import type { Measures } from '../template/measures.js';
import { PathSearch } from '../template/paths.js';
import type { Row } from '../template/rows.js';
import type { Scope } from '../template/walker.js';
import { jsonOfBound, listed, valueLabel } from '../template/wording.js';

const MAX_FOUND = 50;

export interface RuleContext {
  readonly measures: Measures;
  readonly matcher: Matcher;
  readonly starts: readonly Start[];
  /** The elements among which a value may have to be unique. */
  population(): Iterable<StepId>;
}

export interface Finding {
  readonly text: string;
  readonly found: readonly Binding[];
}

/** One TemplateRule on one model: is there a path through the templates that satisfies it? */
export class RuleCheck {
  readonly #conditionCheck: ConditionCheck;
  readonly #branches: Branches;
  readonly #search: PathSearch;

  constructor(
    private readonly condition: Condition,
    private readonly context: RuleContext,
  ) {
    this.#conditionCheck = new ConditionCheck(condition, context.measures, () =>
      this.#occurrences(),
    );
    this.#branches = new Branches(context.starts, condition.ruleIds);
    this.#search = new PathSearch(context.matcher, this.#branches, this.#conditionCheck.keyOf);
  }

  holds(id: StepId): boolean {
    const self = this.#self(id);
    return this.#search.rows(this.#roots(id)).some((row) => this.#conditionCheck.holds(row, self));
  }

  /** The values on a path that satisfies it; else those at which the closest paths go wrong. */
  find(id: StepId): Finding {
    const conditionCheck = this.#conditionCheck;
    const { terms } = this.condition;
    const self = this.#self(id);
    const rows = this.#search.rows(this.#roots(id));
    if (rows.length === 0)
      return { text: 'the element breaks a constraint of the template', found: [] };
    const satisfying = rows.find((row) => conditionCheck.holds(row, self));
    if (satisfying) return this.#describe(terms.flatMap(operandsOf), [satisfying], self);

    // How many comparisons hold before the first that does not.
    const progress = (row: Row): number => {
      const stop = terms.findIndex((term) => !conditionCheck.termHolds(term, row, self));
      return stop < 0 ? terms.length : stop;
    };
    const best = rows.reduce((most, row) => Math.max(most, progress(row)), 0);
    const open = terms[best]?.left.slot;
    const everyValue = new PathSearch(this.context.matcher, this.#branches, (slot, bound) =>
      slot === open
        ? `${conditionCheck.keyOf(slot, bound)} ${identityOf(bound)}`
        : conditionCheck.keyOf(slot, bound),
    );
    const closest = everyValue.rows(this.#roots(id)).filter((row) => progress(row) === best);
    const shown = isConjunction(this.condition.logic) ? terms.slice(0, best + 1) : terms;
    return this.#describe(shown.flatMap(operandsOf), closest, self);
  }

  #describe(operands: readonly Operand[], rows: readonly Row[], self: Bound): Finding {
    const found = new Map<string, Binding>();
    const texts = operands.map((operand) => {
      const { slot, metric } = operand;
      const ruleId = this.condition.ruleIds[slot] ?? 'SELF';
      const bounds = slot === SELF ? [self] : rows.flatMap((row) => row[slot]?.bound ?? []);
      for (const bound of bounds.slice(0, MAX_FOUND)) {
        const expressId = isReference(bound.value) ? bound.value.id : bound.owner;
        found.set(`${slot} ${expressId} ${identityOf(bound)}`, {
          ruleId,
          value: jsonOfBound(bound),
          expressId,
        });
      }
      if (bounds.length === 0) return `${ruleId} is not set`;
      if (metric === 'Size')
        return `${ruleId} has size ${listed(bounds.map(sizeOf).map(String), 'or')}`;
      const labels = bounds.map((bound) => {
        if (metric === 'Type' && !bound.entity) return `${bound.type} ${valueLabel(bound)}`;
        const repeats = metric === 'Unique' && !this.#conditionCheck.isUnique(slot, bound);
        return repeats ? `${valueLabel(bound)} (repeated)` : valueLabel(bound);
      });
      return `${ruleId} is ${listed(labels, 'or')}`;
    });
    return { text: [...new Set(texts)].join('; '), found: [...found.values()] };
  }

  #roots(id: StepId): Scope[] {
    const { matcher, starts } = this.context;
    const entity = matcher.walker.model.entityOf(id);
    return entity
      ? starts.map(({ node, prefix }) => matcher.walker.start(id, entity, node, prefix))
      : [];
  }

  #self(id: StepId): Bound {
    const entity = this.context.measures.model.entityOf(id);
    const value = { kind: 'reference', id } as const;
    return { value, type: entity?.name ?? '', entity, owner: id, count: undefined };
  }

  *#occurrences(): Iterable<Occurrence> {
    for (const id of this.context.population()) {
      for (const row of this.#search.rows(this.#roots(id))) yield { id, row, self: this.#self(id) };
    }
  }
}
