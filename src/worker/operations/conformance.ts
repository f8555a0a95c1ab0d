import type { Explanation, TemplateQuery, Verdict } from '../../engine/checks/verdict.js';
import {
  aspectOf,
  representationOf,
  type ShapeAspect,
  type ShapeRepresentation,
} from '../../ifc/elements/shapes.js';
import type { StepId } from '../../ifc/values.js';
import type { OpenModel } from '../open-model.js';
import { batched } from './batch.js';

export interface ConformanceKey {
  readonly expressId: StepId;
  readonly explain: boolean;
}

/** An explanation with its shapes looked up, which saves a second trip to the worker. */
export interface Grounds extends Omit<Explanation, 'representations' | 'aspects'> {
  readonly representations: readonly ShapeRepresentation[];
  readonly aspects: readonly ShapeAspect[];
}

export interface ConformanceResult extends Verdict {
  /** Only if it was asked for. */
  readonly grounds?: Grounds;
}

export const conformance = batched(
  (
    open: OpenModel,
    key: ConformanceKey,
    { query }: { query: TemplateQuery },
  ): ConformanceResult => {
    const check = open.check(query);
    if (!key.explain) return check.verdict(key.expressId);
    const explanation = check.explain(key.expressId);
    const grounds = {
      ...explanation,
      representations: explanation.representations.map((id) => representationOf(open.model, id)),
      aspects: explanation.aspects.map((id) => aspectOf(open.model, id)),
    };
    return { status: explanation.status, reason: explanation.reason, grounds };
  },
);
