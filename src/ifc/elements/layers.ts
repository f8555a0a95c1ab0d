import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import type { Elements, PresentationLayer } from './elements.js';
import { distinct, isA, recordsAt } from './records.js';
import { mappedRepresentationOf, representationsOfElement } from './shapes.js';

/** The layers of its representations and their items, and of what its mapped items map to. */
export function layersOf(elements: Elements, id: StepId): PresentationLayer[] {
  const { model } = elements;
  const layers = [...layeredItemsOf(model, id)].flatMap((shape) =>
    model.referrers(shape, 'IfcPresentationLayerAssignment', 'AssignedItems'),
  );
  return distinct(layers).map((layer) => elements.layer(layer));
}

function layeredItemsOf(model: RecordReader, id: StepId): Set<StepId> {
  // A set visits what is added to it on the way, and each member once, so cycles do no harm.
  const shapes = new Set(representationsOfElement(model, id).map(({ expressId }) => expressId));
  for (const shape of shapes) {
    if (isA(model, shape, 'IfcRepresentation')) {
      for (const item of recordsAt(model, shape, 'Items')) shapes.add(item);
    } else {
      const mapped = mappedRepresentationOf(model, shape);
      if (mapped) shapes.add(mapped.expressId);
    }
  }
  return shapes;
}
