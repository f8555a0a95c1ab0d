import type { RecordReader } from '../../../ifc/model.js';
import type { Entity } from '../../../ifc/schema/schema.js';
import type { StepId } from '../../../ifc/values.js';
import type { MvdDiagnostic } from '../concept-template.js';
import { isError } from '../diagnostics.js';
import type { Truth } from '../expression/logic.js';
import { authorsMessage, sentences } from '../template/wording.js';
import type { PlannedRoot } from './plan.js';
import type { Occurrences } from './results.js';
import { UseCheck, type Services } from './use-check.js';

/** Which elements of a model one concept root selects. */
export class RootCheck {
  readonly #model: RecordReader;
  readonly #entity: Entity | undefined;
  readonly #problems: readonly string[];
  readonly #applicability: UseCheck | undefined;
  /** Its concepts ask about the same element one after the other. */
  #last: { readonly id: StepId; readonly selected: Truth } | undefined;

  constructor(
    private readonly planned: PlannedRoot,
    services: Services,
  ) {
    const { root, applicability, diagnostics, library } = planned;
    this.#model = services.measures.model;
    const entity = this.#model.schema.entity(root.applicableRootEntity);
    // Results are about elements, and relationships and property sets are none.
    this.#entity =
      entity?.name === 'IfcRoot' ? this.#model.schema.entity('IfcObjectDefinition') : entity;
    this.#applicability = applicability
      ? new UseCheck(applicability, services, () => this.candidates, false)
      : undefined;
    this.#problems = [
      ...problemsIn(diagnostics, library),
      ...(this.#applicability?.problems ?? []),
    ];
  }

  /** The records of its entity. */
  get candidates(): readonly StepId[] {
    return this.#entity ? this.#model.idsOf(this.#entity.name) : [];
  }

  covers(entity: Entity): boolean {
    return this.#entity !== undefined && entity.lineage.has(this.#entity.name);
  }

  /** For a record of an entity that it covers. */
  selects(id: StepId): Truth {
    if (this.#problems.length > 0) return null;
    if (!this.#applicability) return true;
    if (this.#last?.id !== id) {
      const selected = this.#applicability.holds(id);
      this.#last = { id, selected };
    }
    return this.#last.selected;
  }

  whyUndecided(id: StepId): readonly string[] {
    if (this.#problems.length > 0) return this.#problems;
    return this.#applicability?.account(id, '1').reasons ?? [];
  }

  /** Undefined if it has no bounds. */
  occurrences(): Occurrences | undefined {
    const { root, index } = this.planned;
    const {
      minOccurrence: min = null,
      maxOccurrence: max = null,
      messages = [],
    } = root.applicability ?? {};
    if (min === null && max === null) return undefined;
    const truths = this.candidates.map((id) => this.selects(id));
    const count = truths.filter((truth) => truth === true).length;
    const most = truths.filter((truth) => truth !== false).length;
    const [lower, upper] = [min ?? 0, max ?? Infinity];
    const decided =
      count > upper || most < lower ? false : (count >= lower && most <= upper) || null;
    const holds = this.#problems.length > 0 ? null : decided;
    const expected =
      min === max
        ? `exactly ${min}`
        : max === null
          ? `at least ${min}`
          : min === null
            ? `at most ${max}`
            : `${min} to ${max}`;
    const found = most > count ? `${count} to ${most}` : count;
    const own = `The root selects ${found} ${root.applicableRootEntity}; expected ${expected}.`;
    const authors = holds === null ? null : authorsMessage(messages, holds);
    return { root: index, count, holds, message: sentences([authors, own, ...this.#problems]) };
  }
}

export function problemsIn(diagnostics: readonly MvdDiagnostic[], library: string): string[] {
  return diagnostics
    .filter(isError)
    .map(({ line, message }) => `${library}, line ${line}: ${message}`);
}
