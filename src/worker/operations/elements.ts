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
import { batched } from '../batch.js';

/** An element by record number or by GlobalId; of several with one GlobalId, the first. */
export const element = batched(
  ({ model, elements }, key: StepId | string): ElementIdentity | null => {
    const id = typeof key === 'string' ? elements.withGlobalId(key)[0] : key;
    return id !== undefined && isA(model, id, 'IfcObjectDefinition') ? identityOf(model, id) : null;
  },
);

export const storey = batched(({ model, elements }, id: StepId): ElementIdentity | null => {
  const storeyId = elements.storeyOf(id);
  return storeyId === null ? null : identityOf(model, storeyId);
});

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
