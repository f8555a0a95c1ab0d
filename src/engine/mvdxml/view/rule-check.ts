import { listed } from '../../../common/wording.js';
import { isReference, type StepId } from '../../../ifc/values.js';
import type { Binding } from '../../checks/verdict.js';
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
import { jsonOfBound, insteadHint, sentences, valueLabel } from '../template/wording.js';
import {
  closestOf,
  excessOf,
  labelOf,
  shortfallOf,
  waysOf,
  type RulePart,
  type Shortfall,
} from './rule-parts.js';

const MAX_FOUND = 50;

export interface RuleContext {
  readonly measures: Measures;
  readonly matcher: Matcher;
  readonly starts: readonly Start[];
  /** The elements among which a value may have to be unique. */
  readonly population: () => Iterable<StepId>;
}

interface Description {
  readonly text: string;
  /** A sentence to stand in for the rule and the text, if something is simply not there. */
  readonly absence?: string;
  readonly found: readonly Binding[];
}

/** How far a record gets on one way to meet a rule. */
interface Attempt {
  /** The parts that hold on the closest paths, then the first that does not. */
  readonly parts: readonly RulePart[];
  readonly closest: readonly Row[];
  readonly shortfall: Shortfall;
}

/** One TemplateRule on one model: is there a path through the templates that satisfies it? */
export class RuleCheck {
  readonly #conditionCheck: ConditionCheck;
  readonly #branches: Branches;
  readonly #search: PathSearch;
  readonly #ways: readonly (readonly RulePart[])[];

  constructor(
    private readonly condition: Condition,
    private readonly context: RuleContext,
  ) {
    this.#conditionCheck = new ConditionCheck(condition, context.measures, () =>
      this.#occurrences(),
    );
    this.#branches = new Branches(context.starts, condition.ruleIds);
    this.#search = new PathSearch(context.matcher, this.#branches, this.#conditionCheck.keyOf);
    this.#ways = waysOf(condition, this.#branches);
  }

  holds(id: StepId): boolean {
    const self = this.#self(id);
    return this.#search.rows(this.#roots(id)).some((row) => this.#conditionCheck.holds(row, self));
  }

  /** Whether the rule asks for named records alone, so that nothing can be there and wrong. */
  get onlyPicks(): boolean {
    return this.#ways.flat().every(({ names }) => names);
  }

  /** Why the rule does not hold for a record, which is called `whole`. */
  shortfall(id: StepId, whole: string): Shortfall {
    return closestOf(this.#attempts(this.#search, id, whole).map(({ shortfall }) => shortfall));
  }

  /** What a record has, for which the rule holds; undefined if there are no plain words for it. */
  excess(whole: string): string | undefined {
    const [parts = [], ...others] = this.#ways;
    return others.length === 0 ? excessOf(parts, whole) : undefined;
  }

  /** The values on a path that satisfies the rule; else those at which the closest paths go wrong. */
  describe(id: StepId, whole: string): Description {
    const conditionCheck = this.#conditionCheck;
    const self = this.#self(id);
    const satisfying = this.#search
      .rows(this.#roots(id))
      .find((row) => conditionCheck.holds(row, self));
    if (satisfying)
      return this.#describe(this.condition.terms.flatMap(operandsOf), [satisfying], self);
    const attempts = this.#attempts(this.#search, id, whole);
    const { title, isAbsence } = closestOf(attempts.map(({ shortfall }) => shortfall));
    const index = attempts.findIndex(({ shortfall }) => title.startsWith(shortfall.title));
    const { parts = [] } = attempts[Math.max(index, 0)] ?? {};
    const part = parts.at(-1);
    if (!part) return { text: 'the element breaks a constraint of the template', found: [] };

    // The first search merged the values that the rule cannot tell apart. This one keeps them.
    const everyValue = new PathSearch(
      this.context.matcher,
      this.#branches,
      (slot, bound) =>
        conditionCheck.keyOf(slot, bound) + (slot === part.slot ? ` ${valueKey(bound)}` : ''),
    );
    const { closest = [] } = this.#attempts(everyValue, id, whole)[Math.max(index, 0)] ?? {};
    const shown = parts.flatMap(({ logic }) => termsOf(logic)).flatMap(operandsOf);
    const description = this.#describe(shown, closest, self);
    if (!isAbsence) return description;
    const names = closest
      .map((row) => plain(row[part.slot]?.bound.value ?? null))
      .filter((value) => typeof value === 'string');
    const hint = insteadHint(part.place?.attribute.parent.noun ?? '', part.names ?? [], names);
    return { ...description, absence: sentences([title, hint]) };
  }

  #attempts(search: PathSearch, id: StepId, whole: string): Attempt[] {
    const [rows, self] = [search.rows(this.#roots(id)), this.#self(id)];
    return this.#ways.map((way) => {
      const progress = rows.map((row) =>
        way.findIndex(({ logic }) => !this.#conditionCheck.holds(row, self, logic)),
      );
      const best = progress.reduce((most, each) => Math.max(most, each), -1);
      const closest = rows.filter((_, index) => progress[index] === best);
      const [part, { schema }] = [way[best], this.context.measures.model];
      const title = `${whole} breaks a constraint of the template`;
      const shortfall: Shortfall = part
        ? shortfallOf(part, way.slice(0, best), closest, whole, schema)
        : { title, advice: null, reason: 'INVALID', identity: 'CONSTRAINT' };
      return { parts: way.slice(0, best + 1), closest, shortfall };
    });
  }

  #describe(operands: readonly Operand[], rows: readonly Row[], self: Bound): Description {
    const found = new Map<string, Binding>();
    const texts = operands.map((operand) => {
      const { slot, metric } = operand;
      const ruleId = this.condition.ruleIds[slot] ?? 'SELF';
      const bounds = slot === SELF ? [self] : rows.flatMap((row) => row[slot]?.bound ?? []);
      for (const bound of bounds.slice(0, MAX_FOUND)) {
        const expressId = isReference(bound.value) ? bound.value.id : bound.owner;
        const binding = { ruleId, value: jsonOfBound(bound), expressId };
        found.set(`${slot} ${expressId} ${valueKey(bound)}`, binding);
      }
      const place = bounds.length === 0 ? this.#branches.placeOf(slot) : undefined;
      if (bounds.length === 0) return `there is no ${place ? labelOf(place) : ruleId}`;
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
