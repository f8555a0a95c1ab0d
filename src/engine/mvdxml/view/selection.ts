import { cached } from '../../../common/cached.js';
import { unknownName } from '../../../common/near-matches.js';
import type { Identity } from '../concept-template.js';
import type { Truth } from '../expression/logic.js';
import { kindOf, TRUTHS } from './concept-table.js';
import type { PlannedConcept, ViewPlan } from './plan.js';
import {
  chooseExchange,
  isNamed,
  statusOf,
  weightOf,
  type ConceptStatus,
  type Severity,
  type Weight,
} from './requirement.js';

/** Which results of a view are wanted. What is left out or null does not restrict. */
export interface ConceptQuery {
  /** A uuid, a name in any letter case, or `library:name`. */
  readonly view: string;
  readonly exchange?: string | null;
  /** By uuid or by name. */
  readonly concepts?: readonly string[] | null;
  readonly holds?: boolean | null;
  readonly status?: readonly ConceptStatus[] | null;
  readonly severity?: readonly Severity[] | null;
}

export type WeightedConcept = PlannedConcept & Weight;

export interface ConceptTally {
  readonly concept: WeightedConcept;
  readonly total: number;
  readonly holds: number;
  readonly doesNotHold: number;
  readonly undecided: number;
  readonly met: number;
  readonly unmet: number;
}

/** A query's names, resolved against its view. An unknown name is a UserError. */
export class ConceptSelection {
  readonly exchange: Identity | null;
  /** A flag for each kind of cell. */
  readonly kinds: Uint8Array;
  readonly #concepts = new Map<number, WeightedConcept>();

  constructor(
    readonly plan: ViewPlan,
    private readonly query: ConceptQuery,
  ) {
    this.exchange = chooseExchange(plan, query.exchange ?? null);
    for (const ref of query.concepts ?? []) {
      if (plan.concepts.some(({ concept }) => isNamed(concept, ref))) continue;
      const names = plan.concepts.map(({ concept }) => concept.name);
      throw unknownName('UNKNOWN_CONCEPT', 'concept', ref, names);
    }
    this.kinds = this.#wantedKinds();
  }

  concept(index: number): WeightedConcept {
    return cached(this.#concepts, index, () => {
      const concept = this.plan.concepts[index];
      if (!concept) throw new Error(`The view has no concept ${index}.`);
      return { ...concept, ...weightOf(concept, this.exchange) };
    });
  }

  /** The wanted concepts. */
  get concepts(): WeightedConcept[] {
    const { concepts, severity } = this.query;
    return this.plan.concepts
      .filter(({ concept }) => concepts?.some((ref) => isNamed(concept, ref)) ?? true)
      .map(({ index }) => this.concept(index))
      .filter((concept) => severity?.includes(concept.severity) ?? true);
  }

  #wantedKinds(): Uint8Array {
    const { holds, status } = this.query;
    const kinds = new Uint8Array(this.plan.concepts.length * TRUTHS.length);
    for (const concept of this.concepts) {
      for (const truth of TRUTHS) {
        const wanted =
          (holds == null || holds === truth) &&
          (status?.includes(statusOf(truth, concept)) ?? true);
        kinds[kindOf(concept.index, truth)] = Number(wanted);
      }
    }
    return kinds;
  }

  /** Reads counts by kind, as a table gives them, of one or more models. */
  tally(counts: readonly (readonly number[])[]): ConceptTally[] {
    return this.concepts.map((concept) => {
      const count = (truth: Truth): number =>
        counts.reduce((sum, each) => sum + (each[kindOf(concept.index, truth)] ?? 0), 0);
      const [holds, doesNotHold, undecided] = [count(true), count(false), count(null)];
      const [met, unmet] = concept.unwanted ? [doesNotHold, holds] : [holds, doesNotHold];
      return { concept, holds, doesNotHold, undecided, met, unmet, total: met + unmet + undecided };
    });
  }
}
