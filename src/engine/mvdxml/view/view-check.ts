import { cached } from '../../../common/cached.js';
import type { Entity } from '../../../ifc/schema/schema.js';
import type { StepId } from '../../../ifc/values.js';
import { quoted } from '../diagnostics.js';
import { combine, not, type Truth } from '../expression/logic.js';
import { sentences } from '../template/wording.js';
import { ConceptTable, type Cell } from './concept-table.js';
import type { PlannedConcept, PlannedRoot, ViewPlan } from './plan.js';
import type { ConceptExplanation, Occurrences } from './results.js';
import { problemsIn, RootCheck } from './root-check.js';
import { deciding, UseCheck, type Services } from './use-check.js';

const MAX_REASONS = 3;

interface ConceptCheck {
  readonly uses: readonly UseCheck[];
  /** Why it is undecided for every element; empty if it is not. */
  readonly problems: readonly string[];
}

/** A concept with those of its roots that cover one entity. */
interface Reach {
  readonly concept: PlannedConcept;
  readonly selectors: readonly RootCheck[];
  readonly overriders: readonly RootCheck[];
}

/** One model view on one model revision. */
export class ViewCheck {
  readonly #roots = new Map<PlannedRoot, RootCheck>();
  readonly #concepts = new Map<PlannedConcept, ConceptCheck>();
  readonly #reaches = new Map<Entity, readonly Reach[]>();
  #whole: ConceptTable | undefined;
  /** For the last small selection, which is not worth evaluating the whole model for. */
  #part: { readonly elements: readonly StepId[]; readonly table: ConceptTable } | undefined;
  #occurrences: readonly Occurrences[] | undefined;

  constructor(
    readonly plan: ViewPlan,
    private readonly services: Services,
  ) {}

  /**
   * A table that covers the given elements, or all. It is filled one element at a time, so that an
   * element's records are read once. `checkpoint` may throw; the work so far is kept.
   */
  table(elements: readonly StepId[] | null, checkpoint: () => void): ConceptTable {
    let table = (this.#whole ??= new ConceptTable(this.#candidates()));
    if (elements && !table.isComplete && elements.length < table.elementCount / 2) {
      if (this.#part?.elements !== elements) {
        this.#part = { elements, table: new ConceptTable(Float64Array.from(elements)) };
      }
      table = this.#part.table;
    }
    return table.fill((id) => {
      checkpoint();
      return this.cellsOf(id);
    });
  }

  /** The results of one element, without evaluating any other. */
  cellsOf(id: StepId): Cell[] {
    const cells: Cell[] = [];
    for (const reach of this.#reachesOf(id)) {
      const applies = appliesTo(reach, id);
      if (applies === false) continue;
      const { uses, problems } = this.#concept(reach.concept);
      const isDecidable = applies !== null && problems.length === 0;
      const holds = isDecidable ? combine('and', uses, (use) => use.holds(id)) : null;
      cells.push({ id, concept: reach.concept.index, holds });
    }
    return cells;
  }

  /** Built on every call. */
  explain(id: StepId, concept: number): ConceptExplanation {
    const reach = this.#reachesOf(id).find((each) => each.concept.index === concept);
    if (!reach) throw new Error(`Concept ${concept} does not apply to #${id}.`);
    const { uses, problems } = this.#concept(reach.concept);
    const accounts = uses.map((use, index) => use.account(id, String(index + 1)));
    const doubts = appliesTo(reach, id) === null ? doubtsOf(reach, id) : problems;
    const holds = combine('and', accounts, (account) => account.holds);
    const reasons =
      doubts.length > 0 ? doubts : deciding('and', holds, accounts).flatMap((each) => each.reasons);
    const all = [...new Set(reasons)];
    const rest = all.length > MAX_REASONS ? `And ${all.length - MAX_REASONS} more.` : null;
    return {
      message: sentences([...all.slice(0, MAX_REASONS), rest]),
      rules: accounts.flatMap(({ rules }) => rules),
      violations: accounts.flatMap(({ violations }) => violations),
      notes: [...new Set([...doubts, ...uses.flatMap(({ notes }) => notes)])],
    };
  }

  /** For the roots that bound how many elements they may select. */
  occurrences(): readonly Occurrences[] {
    this.#occurrences ??= this.plan.roots.flatMap((root) => this.#root(root).occurrences() ?? []);
    return this.#occurrences;
  }

  #candidates(): Float64Array {
    const ids = new Set<StepId>();
    const roots = this.plan.concepts.flatMap(({ selectors }) => selectors);
    for (const candidates of new Set(roots.map((root) => this.#root(root).candidates))) {
      for (const id of candidates) ids.add(id);
    }
    return Float64Array.from(ids).sort();
  }

  #root(root: PlannedRoot): RootCheck {
    return cached(this.#roots, root, () => new RootCheck(root, this.services));
  }

  #concept(concept: PlannedConcept): ConceptCheck {
    return cached(this.#concepts, concept, () => {
      const population = (): StepId[] =>
        [...new Set(concept.selectors.flatMap((root) => this.#root(root).candidates))].filter(
          (id) =>
            this.#reachesOf(id).some(
              (reach) => reach.concept === concept && appliesTo(reach, id) !== false,
            ),
        );
      // A template that does not apply to an element says nothing about it.
      const uses = concept.uses.map((use) => new UseCheck(use, this.services, population, null));
      const own = problemsIn(concept.diagnostics, concept.root.library);
      return { uses, problems: [...own, ...uses.flatMap(({ problems }) => problems)] };
    });
  }

  #reachesOf(id: StepId): readonly Reach[] {
    const entity = this.services.measures.model.entityOf(id);
    if (!entity) return [];
    return cached(this.#reaches, entity, () => {
      const covering = (roots: readonly PlannedRoot[]): RootCheck[] =>
        roots.map((root) => this.#root(root)).filter((root) => root.covers(entity));
      return this.plan.concepts
        .map((concept) => ({
          concept,
          selectors: covering(concept.selectors),
          overriders: covering(concept.overriders),
        }))
        .filter(({ selectors }) => selectors.length > 0);
    });
  }
}

function appliesTo({ selectors, overriders }: Reach, id: StepId): Truth {
  const selects = (root: RootCheck): Truth => root.selects(id);
  const selected = combine('or', selectors, selects);
  if (selected === false || overriders.length === 0) return selected;
  const kept = not(combine('or', overriders, selects));
  return kept === true ? selected : kept;
}

function doubtsOf({ concept, selectors, overriders }: Reach, id: StepId): string[] {
  const undecided = [...selectors, ...overriders].filter((root) => root.selects(id) === null);
  return [
    `It is undecided whether ${quoted(concept.concept.name)} applies to this element.`,
    ...undecided.flatMap((root) => root.whyUndecided(id)),
  ];
}
