import { cached } from '../../../common/cached.js';
import { quoted } from '../../../common/wording.js';
import { distinct } from '../../../ifc/elements/records.js';
import { namesInSchema } from '../../../ifc/schema/renamed.js';
import { findEntity, type Entity, type IfcSchema } from '../../../ifc/schema/schema.js';
import type { StepId } from '../../../ifc/values.js';
import type { BoundCheck, Result } from '../../checks/rule-set.js';
import { combine, not, type Truth } from '../../checks/truth.js';
import type { Cause, Evidence } from '../../checks/verdict.js';
import { errorsIn } from '../../checks/diagnostics.js';
import type { Lenses } from '../likeness/lenses.js';
import type { Resolver } from '../resolver.js';
import type { Measures } from '../template/measures.js';
import type { CompiledTemplate } from '../template/nodes.js';
import { TemplateCheck } from '../template/template-check.js';
import { nounOf, sentences } from '../template/wording.js';
import { entitiesOf } from '../type-names.js';
import type { PlannedConcept, PlannedRoot, ViewPlan } from './plan.js';
import { RootCheck } from './root-check.js';
import { accountOf, deciding } from './use-account.js';
import { causeOfUse } from './use-cause.js';
import { UseCheck, type Services } from './use-check.js';

const MAX_REASONS = 3;

interface ConceptCheck {
  readonly uses: readonly UseCheck[];
  /** Why it is undecided for every element; empty if it is not. */
  readonly problems: readonly string[];
  readonly holding: Result;
  readonly failing: Result;
  readonly undecided: Result;
}

/** A concept with those of its roots that cover one entity. */
interface Reach {
  readonly concept: PlannedConcept;
  readonly selectors: readonly RootCheck[];
  readonly overriders: readonly RootCheck[];
  /** It applies to every record of the entity. */
  readonly isUnconditional: boolean;
  check: ConceptCheck | undefined;
}

/** One model view on one model revision. */
export class ViewCheck implements BoundCheck {
  readonly #roots = new Map<PlannedRoot, RootCheck>();
  readonly #concepts = new Map<PlannedConcept, ConceptCheck>();
  readonly #reaches = new Map<Entity, readonly Reach[]>();
  readonly #services: Services;

  constructor(
    private readonly plan: ViewPlan,
    resolver: Resolver,
    measures: Measures,
    lenses: Lenses,
  ) {
    const checks = new Map<CompiledTemplate, TemplateCheck>();
    const templateCheck = (compiled: CompiledTemplate): TemplateCheck =>
      cached(
        checks,
        compiled,
        () =>
          new TemplateCheck(withRenamedEntities(compiled, measures.model.schema), measures, false),
      );
    this.#services = { resolver, measures, lenses, templateCheck };
  }

  candidates(): StepId[] {
    const roots = this.plan.concepts.flatMap(({ selectors }) => selectors);
    return distinct(roots.map((root) => this.#root(root).candidates)).flat();
  }

  resultsOf(id: StepId): Result[] {
    const results: Result[] = [];
    const holdsFor = (use: UseCheck): Truth => use.holds(id);
    for (const reach of this.#reachesOf(id)) {
      const applies = reach.isUnconditional || appliesTo(reach, id);
      if (applies === false) continue;
      const { uses, problems, holding, failing, undecided } = (reach.check ??= this.#concept(
        reach.concept,
      ));
      const isDecidable = applies !== null && problems.length === 0;
      const holds = isDecidable ? combine('and', uses, holdsFor) : null;
      results.push(holds === null ? undecided : holds ? holding : failing);
    }
    return results;
  }

  modelResults(): Result[] {
    const { concepts, boundedRoots } = this.plan;
    return boundedRoots.map((root, index) => ({
      requirement: concepts.length + index,
      holds: this.#root(root).occurrences().holds,
    }));
  }

  /** A concept's cause is that of the first of its uses that fails. */
  likenessOf(id: StepId, requirement: number): object | null {
    const use = this.#failingUse(id, requirement);
    // Two uses may share a lens, and so a likeness.
    return use.likenessOf(id)?.with(use) ?? null;
  }

  causeOf(id: StepId | null, { requirement }: Result): Cause {
    if (id === null) return this.#boundedRoot(requirement).occurrences().cause;
    return causeOfUse(this.#failingUse(id, requirement), id);
  }

  #failingUse(id: StepId, requirement: number): UseCheck {
    const concept = this.plan.concepts[requirement];
    const uses = concept ? this.#concept(concept).uses : [];
    const use = uses.find((each) => uses.length === 1 || each.holds(id) === false);
    if (!use) throw new Error(`Concept ${requirement} does not fail for #${id}.`);
    return use;
  }

  explain(id: StepId | null, requirement: number): Partial<Evidence> {
    if (id === null) return this.#boundedRoot(requirement).occurrences().evidence;
    const reach = this.#reach(id, requirement);
    const { uses, problems } = this.#concept(reach.concept);
    const accounts = uses.map((use, index) => accountOf(use, id, String(index + 1)));
    const holds = combine('and', accounts, (account) => account.holds);
    const errors =
      holds === null || problems.length > 0
        ? [...problems, ...uses.flatMap((use) => use.problems)]
        : [];
    const doubts = appliesTo(reach, id) === null ? doubtsOf(reach, id) : errors;
    const reasons =
      doubts.length > 0 ? doubts : deciding('and', holds, accounts).flatMap((each) => each.reasons);
    const all = [...new Set(reasons)];
    const rest = all.length > MAX_REASONS ? `And ${all.length - MAX_REASONS} more.` : null;
    const violations = accounts.flatMap((each) => each.violations);
    return {
      message: sentences([...all.slice(0, MAX_REASONS), rest]),
      rules: accounts.flatMap(({ rules }) => rules),
      violations,
      violationCount: violations.length,
      representations: distinct(accounts.flatMap((each) => each.representations ?? [])),
      aspects: distinct(accounts.flatMap((each) => each.aspects ?? [])),
      notes: [...new Set([...doubts, ...uses.flatMap(({ notes }) => notes)])],
    };
  }

  #reach(id: StepId, requirement: number): Reach {
    const reach = this.#reachesOf(id).find(({ concept }) => concept.index === requirement);
    if (!reach) throw new Error(`Concept ${requirement} does not apply to #${id}.`);
    return reach;
  }

  #boundedRoot(requirement: number): RootCheck {
    const root = this.plan.boundedRoots[requirement - this.plan.concepts.length];
    if (!root) throw new Error(`Requirement ${requirement} is not about the model.`);
    return this.#root(root);
  }

  #root(root: PlannedRoot): RootCheck {
    return cached(this.#roots, root, () => new RootCheck(root, this.#services));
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
      const noun = nounOf(concept.root.root.applicableRootEntity);
      // A template that does not apply to an element says nothing about it.
      const selection = { population, notApplicable: null, noun };
      const uses = concept.uses.map((use) => new UseCheck(use, this.#services, selection));
      const resultOf = (holds: Truth): Result => ({ requirement: concept.index, holds });
      return {
        uses,
        problems: errorsIn(concept.diagnostics, concept.root.library),
        holding: resultOf(true),
        failing: resultOf(false),
        undecided: resultOf(null),
      };
    });
  }

  #reachesOf(id: StepId): readonly Reach[] {
    const entity = this.#services.measures.model.entityOf(id);
    if (!entity) return [];
    return cached(this.#reaches, entity, () => {
      const covering = (roots: readonly PlannedRoot[]): RootCheck[] =>
        roots.map((root) => this.#root(root)).filter((root) => root.covers(entity));
      return this.plan.concepts.flatMap((concept) => {
        const selectors = covering(concept.selectors);
        if (selectors.length === 0) return [];
        const overriders = covering(concept.overriders);
        const isUnconditional =
          overriders.length === 0 && selectors.some((root) => root.selectsAll);
        return { concept, selectors, overriders, isUnconditional, check: undefined };
      });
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

/** A root selects IfcBuiltElement for IfcBuildingElement, so its concepts' templates must follow. */
function withRenamedEntities(compiled: CompiledTemplate, schema: IfcSchema): CompiledTemplate {
  const names = compiled.template.applicableEntities.filter((name) => findEntity(name));
  const renamed = namesInSchema(schema, names).flatMap((name) => entitiesOf(name, schema));
  return { ...compiled, applicable: new Set([...compiled.applicable, ...renamed]) };
}
