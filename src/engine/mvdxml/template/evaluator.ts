import { cached } from '../../../common/cached.js';
import type { RecordReader } from '../../../ifc/model.js';
import type { StepId } from '../../../ifc/values.js';
import { asksUnique } from '../expression/condition.js';
import { Branches } from './branches.js';
import { ConditionCheck, type Occurrence } from './condition-check.js';
import { Matcher, type Judge } from './matcher.js';
import type { Measures } from './measures.js';
import type { CompiledConstraint, CompiledTemplate } from './nodes.js';
import { PathSearch } from './paths.js';
import { Walker, type Member, type Scope } from './walker.js';

/** Evaluates the rules and constraints of some compiled templates on one model. */
export class Evaluator {
  readonly matcher: Matcher;
  readonly #conditionChecks = new Map<CompiledConstraint, ConditionCheck>();
  readonly #searches = new Map<CompiledConstraint, PathSearch>();

  constructor(
    private readonly measures: Measures,
    private readonly templates: readonly CompiledTemplate[],
    private readonly followMappedItems: boolean,
  ) {
    this.matcher = new Matcher(new Walker(measures.model, followMappedItems), this.#judge);
  }

  readonly #judge: Judge = (constraint, member, scope) => {
    const conditionCheck = this.#conditionCheck(constraint);
    if (!constraint.anchor) return conditionCheck.holds([], member);
    // A mapped item is judged by the type of the representation that holds it.
    const source =
      member && scope.node === constraint.anchor ? this.matcher.walker.sourceOf(member) : undefined;
    let anchor: Scope = source === undefined ? scope : { ...scope, id: source };
    const pinned: Member[] = member
      ? [source === undefined ? member : { ...member, owner: source }]
      : [];
    while (anchor.node !== constraint.anchor && anchor.via) {
      pinned.push(anchor.via);
      anchor = anchor.via.scope;
    }
    const search = cached(this.#searches, constraint, () => {
      const branches = new Branches([{ node: anchor.node, prefix: '' }], constraint.ruleIds);
      const matcher = this.#plainMatcher(this.matcher.walker);
      return new PathSearch(matcher, branches, conditionCheck.keyOf);
    });
    return search.rowsThrough(anchor, pinned).some((row) => conditionCheck.holds(row, member));
  };

  #conditionCheck(constraint: CompiledConstraint): ConditionCheck {
    return cached(
      this.#conditionChecks,
      constraint,
      () => new ConditionCheck(constraint, this.measures, () => this.#occurrences(constraint)),
    );
  }

  /** Heeds only constraints on a value alone, so that no constraint waits for its own result. */
  #plainMatcher(walker: Walker): Matcher {
    return new Matcher(
      walker,
      (constraint, member, scope) =>
        constraint.anchor !== undefined ||
        constraint.terms.some(asksUnique) ||
        this.#judge(constraint, member, scope),
    );
  }

  /** The values that a constraint stands on, over all the records that its template applies to. */
  *#occurrences(constraint: CompiledConstraint): Iterable<Occurrence> {
    const { model } = this.measures;
    const walker = new Walker(model, this.followMappedItems);
    const { keyOf } = this.#conditionCheck(constraint);
    const targets = [...constraint.ruleIds, constraint.attribute];
    for (const compiled of this.templates) {
      const { root: node } = compiled;
      const branches = new Branches([{ node, prefix: '' }], targets);
      const search = new PathSearch(this.#plainMatcher(walker), branches, keyOf);
      for (const id of populationOf(compiled, model)) {
        const entity = model.entityOf(id);
        if (!entity) continue;
        for (const row of search.rows([walker.start(id, entity, node)])) {
          yield { id, row, self: row[targets.length - 1]?.bound };
        }
      }
    }
  }
}

function populationOf({ applicable }: CompiledTemplate, model: RecordReader): StepId[] {
  return [...applicable]
    .filter(({ supertype }) => !supertype || !applicable.has(supertype))
    .flatMap(({ name }) => model.idsOf(name));
}
