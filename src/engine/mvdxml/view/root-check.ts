import { plural, quoted } from '../../../common/wording.js';
import type { RecordReader } from '../../../ifc/model.js';
import { namesInSchema } from '../../../ifc/schema/renamed.js';
import { findEntity, type Entity } from '../../../ifc/schema/schema.js';
import type { StepId } from '../../../ifc/values.js';
import type { Truth } from '../../checks/truth.js';
import type { Cause, Evidence } from '../../checks/verdict.js';
import { errorsIn } from '../../checks/diagnostics.js';
import { authorsMessage, nounOf, sentences } from '../template/wording.js';
import type { PlannedRoot } from './plan.js';
import { accountOf } from './use-account.js';
import { UseCheck, type Services } from './use-check.js';

/** Which elements of a model one concept root selects. */
export class RootCheck {
  readonly #model: RecordReader;
  readonly #entity: Entity | undefined;
  readonly #problems: readonly string[];
  readonly #applicability: UseCheck | undefined;
  /** The root's concepts ask about the same element one after the other. */
  #last: { readonly id: StepId; readonly selected: Truth } | undefined;

  constructor(
    private readonly planned: PlannedRoot,
    services: Services,
  ) {
    const { root, applicability, diagnostics, library } = planned;
    this.#model = services.measures.model;
    const { schema } = this.#model;
    const [name = ''] = findEntity(root.applicableRootEntity)
      ? namesInSchema(schema, [root.applicableRootEntity])
      : [];
    // Results are about elements, and relationships and property sets are none.
    this.#entity = schema.entity(name === 'IfcRoot' ? 'IfcObjectDefinition' : name);
    this.#applicability = applicability
      ? new UseCheck(applicability, services, {
          population: () => this.candidates,
          notApplicable: false,
          noun: nounOf(root.applicableRootEntity),
        })
      : undefined;
    this.#problems = errorsIn(diagnostics, library);
  }

  /** The records of its entity. */
  get candidates(): readonly StepId[] {
    return this.#entity ? this.#model.idsOf(this.#entity.name) : [];
  }

  covers(entity: Entity): boolean {
    return this.#entity !== undefined && entity.lineage.has(this.#entity.name);
  }

  get selectsAll(): boolean {
    return this.#problems.length === 0 && !this.#applicability;
  }

  /** Whether it selects a record of an entity that it covers. */
  selects(id: StepId): Truth {
    if (this.#problems.length > 0) return null;
    if (!this.#applicability) return true;
    if (this.#last?.id !== id) this.#last = { id, selected: this.#applicability.holds(id) };
    return this.#last.selected;
  }

  whyUndecided(id: StepId): readonly string[] {
    if (this.#doubts.length > 0) return this.#doubts;
    return this.#applicability ? accountOf(this.#applicability, id, '1').reasons : [];
  }

  get #doubts(): string[] {
    return [...this.#problems, ...(this.#applicability?.problems ?? [])];
  }

  /** Whether it selects as many records as its bounds allow. */
  occurrences(): { holds: Truth; cause: Cause; evidence: Partial<Evidence> } {
    const { root } = this.planned;
    const min = root.applicability?.minOccurrence ?? null;
    const max = root.applicability?.maxOccurrence ?? null;
    const truths = this.candidates.map((id) => this.selects(id));
    const count = truths.filter((truth) => truth === true).length;
    const most = truths.filter((truth) => truth !== false).length;
    const [lower, upper] = [min ?? 0, max ?? Infinity];
    const decided =
      count > upper || most < lower ? false : (count >= lower && most <= upper) || null;
    const holds = this.#problems.length > 0 ? null : decided;
    const expected = rangeLabel(min, max);
    const found = most > count ? `${count} to ${most}` : count;
    const own = `The model has ${found} ${this.#selected(found === 1)}; expected ${expected}.`;
    const authors =
      holds === null ? null : authorsMessage(root.applicability?.messages ?? [], holds);
    const reason = count > upper ? 'INVALID' : 'MISSING';
    const title = `The model has too ${count > upper ? 'many' : 'few'} ${this.#selected(false)}; expected ${expected}`;
    const evidence = {
      count,
      message: sentences([authors, own, ...(holds === null ? this.#doubts : [])]),
    };
    return { holds, evidence, cause: { title, advice: authors, reason, identity: reason } };
  }

  /** `spaces`, or `walls that count as "Fire walls"` if it selects only some. */
  #selected(isOne: boolean): string {
    const { root, applicability } = this.planned;
    const noun = nounOf(root.applicableRootEntity);
    const isNarrowed = applicability?.rules != null || Boolean(applicability?.templates.length);
    const clause = isNarrowed ? ` that ${isOne ? 'counts' : 'count'} as ${quoted(root.name)}` : '';
    return (isOne ? noun : plural(noun)) + clause;
  }
}

function rangeLabel(min: number | null, max: number | null): string {
  if (min === max) return `exactly ${min}`;
  if (max === null) return `at least ${min}`;
  return min === null ? `at most ${max}` : `${min} to ${max}`;
}
