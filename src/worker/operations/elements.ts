import { cached } from '../../common/cached.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import { isA } from '../../ifc/elements/records.js';
import {
  aspectsOfElement,
  itemsOf,
  representationsOfAspect,
  representationsOfElement,
} from '../../ifc/elements/shapes.js';
import type { Diagnostic } from '../../ifc/model.js';
import type { StepId } from '../../ifc/values.js';
import type { OpenModel } from '../open-model.js';
import { batched, type Batch } from '../batch.js';

/** An element by record number or by GlobalId; of several with one GlobalId, the first. */
export const element = batched(
  ({ model, elements }, key: StepId | string): ElementIdentity | null => {
    const id = typeof key === 'string' ? elements.withGlobalId(key)[0] : key;
    return id !== undefined && isA(model, id, 'IfcObjectDefinition') ? identityOf(model, id) : null;
  },
);

export function storey(open: OpenModel, batch: Batch): (ElementIdentity | null)[] {
  // An object that many rows share crosses to the main thread once.
  const storeys = new Map<StepId, ElementIdentity>();
  return batched(({ model, elements }, id: StepId) => {
    const storeyId = elements.storeyOf(id);
    return storeyId === null ? null : cached(storeys, storeyId, () => identityOf(model, storeyId));
  })(open, batch);
}

export const representations = batched(({ model }, id: StepId) =>
  representationsOfElement(model, id),
);

export const aspects = batched(({ model }, id: StepId) => aspectsOfElement(model, id));

export const items = batched(({ model }, id: StepId) => itemsOf(model, id));

export const aspectRepresentations = batched(({ model }, id: StepId) =>
  representationsOfAspect(model, id),
);

export function diagnostics({ model }: OpenModel): readonly Diagnostic[] {
  return model.diagnostics();
}
