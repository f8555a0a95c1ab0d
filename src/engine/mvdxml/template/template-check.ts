import type { StepId } from '../../../ifc/values.js';
import type { Explanation, TemplateCheck, Verdict } from '../../checks/verdict.js';
import { Undecided } from '../diagnostics.js';
import { isMissing, representationsOf } from './candidates.js';
import { Collector } from './collect.js';
import { Evaluator } from './evaluator.js';
import { attributeFaults, faultsOf, sum } from './faults.js';
import { unmap } from './mapped.js';
import { decisiveRules, type Matcher } from './matcher.js';
import type { Measures } from './measures.js';
import { missingViolation } from './missing.js';
import type { CompiledTemplate } from './nodes.js';
import type { Scope } from './walker.js';
import { listed, recordLabel } from './wording.js';

/** Enough for the products of any model; other records may push older verdicts out. */
const MAX_VERDICTS = 2_000_000;

const PASS: Verdict = { status: 'PASS', reason: null };
const MISSING: Verdict = { status: 'FAIL', reason: 'MISSING' };
const INVALID: Verdict = { status: 'FAIL', reason: 'INVALID' };
const NOT_APPLICABLE: Verdict = { status: 'NOT_APPLICABLE', reason: null };
const INDETERMINATE: Verdict = { status: 'INDETERMINATE', reason: null };

const NO_GROUNDS = {
  representations: [],
  aspects: [],
  bindings: [],
  bindingCount: 0,
  violations: [],
  violationCount: 0,
} as const;

export class CompiledCheck implements TemplateCheck {
  readonly #verdicts = new Map<StepId, Verdict>();
  /** Why the check of a record stopped. */
  readonly #stops = new Map<StepId, string>();
  readonly #matcher: Matcher;

  constructor(
    private readonly compiled: CompiledTemplate,
    measures: Measures,
    followMappedItems: boolean,
  ) {
    this.#matcher = new Evaluator(measures, [compiled], followMappedItems).matcher;
  }

  verdict(id: StepId): Verdict {
    let verdict = this.#verdicts.get(id);
    if (verdict) return verdict;
    if (this.#verdicts.size >= MAX_VERDICTS) {
      this.#verdicts.clear();
      this.#stops.clear();
    }
    verdict = this.decide(id);
    this.#verdicts.set(id, verdict);
    return verdict;
  }

  /** As `verdict`, for a caller that keeps its own results. */
  decide(id: StepId): Verdict {
    const root = this.#root(id);
    if (!root) return this.compiled.applicabilityIsKnown ? NOT_APPLICABLE : INDETERMINATE;
    if (this.compiled.problems.length > 0) return INDETERMINATE;
    try {
      if (this.#matcher.passes(root)) return PASS;
      return isMissing(this.#matcher, root) ? MISSING : INVALID;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.#stops.set(id, error.message);
      return INDETERMINATE;
    }
  }

  explain(id: StepId): Explanation {
    const verdict = this.verdict(id);
    const { problems, notes } = this.compiled;
    const root = this.#root(id);
    const noting = (more: readonly string[]): Explanation => ({
      ...verdict,
      ...NO_GROUNDS,
      notes: [...more, ...(problems.length > 0 ? [] : notes)],
    });
    const stop = this.#stops.get(id);
    if (verdict === INDETERMINATE) return noting(stop === undefined ? problems : [stop]);
    if (!root) return noting([this.#whyNotApplicable(id)]);
    try {
      return { ...noting(this.#mappings(root)), ...this.#grounds(verdict, root) };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      return noting([`The verdict stands, but its details are missing. ${error.message}`]);
    }
  }

  /** Undefined if the template does not apply. */
  #root(id: StepId): Scope | undefined {
    const { walker } = this.#matcher;
    const entity = walker.model.entityOf(id);
    if (!entity || !this.compiled.applicable.has(entity)) return undefined;
    return walker.start(id, entity, this.compiled.root);
  }

  #grounds(verdict: Verdict, root: Scope): Partial<Explanation> {
    const matcher = this.#matcher;
    if (verdict === MISSING) {
      return { violations: [missingViolation(matcher.walker, root)], violationCount: 1 };
    }
    if (verdict === PASS) {
      const { representations, aspects, bindings, bindingCount } = new Collector(matcher, root);
      return { representations: [...representations], aspects, bindings, bindingCount };
    }
    // Where no rule fails, an inverse has values and none of them matches.
    const { violations, count } = matcher.holds(root)
      ? sum(decisiveRules(root.node).map((node) => attributeFaults(matcher, node, root)))
      : faultsOf(matcher, root);
    return { violations: violations.map((word) => word()), violationCount: count };
  }

  #mappings(root: Scope): string[] {
    const { walker } = this.#matcher;
    if (!walker.followMappedItems) return [];
    return representationsOf(walker, root).flatMap((id) => {
      const sources = unmap(walker.model, id)?.sources.filter((source) => source !== id) ?? [];
      if (sources.length === 0) return [];
      const targets = listed(
        sources.map((source) => `#${source}`),
        'and',
      );
      return `${recordLabel(walker.model, id)} is judged by what it maps to: ${targets}.`;
    });
  }

  #whyNotApplicable(id: StepId): string {
    const entity = this.#matcher.walker.model.entityOf(id);
    if (!entity) return `#${id} is no record of an entity that the model's schema defines.`;
    const names = listed(this.compiled.template.applicableEntities, 'and');
    return `The template applies to ${names}, and not to ${entity.name}.`;
  }
}
