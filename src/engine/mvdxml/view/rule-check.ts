import { listed } from '../../../common/wording.js';
import { isReference, type StepId } from '../../../ifc/values.js';
import type { Binding, Cause } from '../../checks/verdict.js';
import { valueKey, plain, sizeOf, type Bound } from '../expression/compare.js';
import { operandsOf, SELF, type Condition, type Operand } from '../expression/condition.js';
import { termsOf } from '../expression/logic.js';
import { Branches, type Start } from '../template/branches.js';
import { ConditionCheck, type Occurrence } from '../template/condition-check.js';
import type { Matcher } from '../template/matcher.js';
import type { Measures } from '../template/measures.js';
import { PathSearch } from '../template/paths.js';
import type { Row } from '../template/rows.js';
import type { Scope } from '../template/walker.js';
import { jsonOfBound, sentences, slipHint, valueLabel } from '../template/wording.js';
import { faultOf, labelOf, partsOf, type RulePart } from './rule-parts.js';

const MAX_FOUND = 50;

export interface RuleContext {
  readonly measures: Measures;
  readonly matcher: Matcher;
  readonly starts: readonly Start[];
  /** The elements among which a value may have to be unique. */
  readonly population: () => Iterable<StepId>;
  /** What those elements are called: `wall`. */
  readonly noun: string;
}

export interface Description {
  readonly text: string;
  /** A sentence to stand in for the rule and the text, if something is simply not there. */
  readonly absence?: string;
  readonly found: readonly Binding[];
}

/** One TemplateRule on one model: is there a path through the templates that satisfies it? */
export class RuleCheck {
  readonly #conditionCheck: ConditionCheck;
  readonly #branches: Branches;
  readonly #search: PathSearch;
  readonly #parts: readonly RulePart[];

  constructor(
    private readonly condition: Condition,
    private readonly context: RuleContext,
  ) {
    this.#conditionCheck = new ConditionCheck(condition, context.measures, () =>
      this.#occurrences(),
    );
    this.#branches = new Branches(context.starts, condition.ruleIds);
    this.#search = new PathSearch(context.matcher, this.#branches, this.#conditionCheck.keyOf);
    this.#parts = partsOf(condition, this.#branches);
  }

  holds(id: StepId): boolean {
    const self = this.#self(id);
    return this.#search.rows(this.#roots(id)).some((row) => this.#conditionCheck.holds(row, self));
  }

  /** The cause for a record of which it does not hold. */
  causeOf(id: StepId): Cause {
    const { part, closest } = this.#closest(this.#search.rows(this.#roots(id)), this.#self(id));
    const identity = this.condition.source.text;
    if (!part)
      return {
        title: `The ${this.context.noun} breaks a constraint of the template`,
        advice: null,
        reason: 'INVALID',
        identity,
      };
    const { title, reason } = faultOf(part, this.#parts, closest, this.context.noun);
    return { title, advice: null, reason, identity: [identity, this.#parts.indexOf(part), reason] };
  }

  /** The values on a path that satisfies it; else those at which the closest paths go wrong. */
  describe(id: StepId): Description {
    const conditionCheck = this.#conditionCheck;
    const self = this.#self(id);
    const rows = this.#search.rows(this.#roots(id));
    const satisfying = rows.find((row) => conditionCheck.holds(row, self));
    if (satisfying)
      return this.#describe(this.condition.terms.flatMap(operandsOf), [satisfying], self);
    const { part } = this.#closest(rows, self);
    if (!part) return { text: 'the element breaks a constraint of the template', found: [] };

    // The first search merged the values that the rule cannot tell apart. This one keeps them.
    const everyValue = new PathSearch(
      this.context.matcher,
      this.#branches,
      (slot, bound) =>
        conditionCheck.keyOf(slot, bound) + (slot === part.slot ? ` ${valueKey(bound)}` : ''),
    );
    const { closest } = this.#closest(everyValue.rows(this.#roots(id)), self);
    const shown = this.#parts
      .slice(0, this.#parts.indexOf(part) + 1)
      .flatMap(({ logic }) => termsOf(logic));
    const description = this.#describe(shown.flatMap(operandsOf), closest, self);
    const { title, reason } = faultOf(part, this.#parts, closest, this.context.noun);
    if (reason === 'INVALID') return description;
    const names = closest
      .map((row) => plain(row[part.slot]?.bound.value ?? null))
      .filter((value) => typeof value === 'string');
    return { ...description, absence: sentences([title, slipHint(part.names ?? [], names)]) };
  }

  /** The paths on which most parts hold, and the first part that fails on them. */
  #closest(rows: readonly Row[], self: Bound): { part: RulePart | undefined; closest: Row[] } {
    const progress = rows.map((row) =>
      this.#parts.findIndex(({ logic }) => !this.#conditionCheck.partHolds(logic, row, self)),
    );
    const best = progress.reduce((most, each) => Math.max(most, each), -1);
    return {
      part: this.#parts[best],
      closest: rows.filter((_, index) => progress[index] === best),
    };
  }

  #describe(operands: readonly Operand[], rows: readonly Row[], self: Bound): Description {
    const found = new Map<string, Binding>();
    const texts = operands.map((operand) => {
      const { slot, metric } = operand;
      const ruleId = this.condition.ruleIds[slot] ?? 'SELF';
      const bounds = slot === SELF ? [self] : rows.flatMap((row) => row[slot]?.bound ?? []);
      for (const bound of bounds.slice(0, MAX_FOUND)) {
        const expressId = isReference(bound.value) ? bound.value.id : bound.owner;
        found.set(`${slot} ${expressId} ${valueKey(bound)}`, {
          ruleId,
          value: jsonOfBound(bound),
          expressId,
        });
      }
      if (bounds.length === 0)
        return `there is no ${labelOf(this.#branches.placeOf(slot)) ?? ruleId}`;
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
