import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import { distinct, ifcTypeOf, isA, recordAt, recordsAt, textAt } from './records.js';

export interface ShapeRepresentation {
  readonly expressId: StepId;
  readonly identifier: string | null;
  readonly type: string | null;
}

export interface RepresentationItem {
  readonly expressId: StepId;
  readonly ifcType: string;
}

export interface ShapeAspect {
  readonly expressId: StepId;
  readonly name: string | null;
  readonly description: string | null;
}

export interface RepresentationContext {
  readonly expressId: StepId;
  readonly identifier: string | null;
  readonly type: string | null;
  readonly targetView: string | null;
}

export function representationOf(model: RecordReader, id: StepId): ShapeRepresentation {
  return {
    expressId: id,
    identifier: textAt(model, id, 'RepresentationIdentifier'),
    type: textAt(model, id, 'RepresentationType'),
  };
}

export function aspectOf(model: RecordReader, id: StepId): ShapeAspect {
  return {
    expressId: id,
    name: textAt(model, id, 'Name'),
    description: textAt(model, id, 'Description'),
  };
}

/** A product's own representations, or those that a type's maps hold. */
export function representationsOfElement(model: RecordReader, id: StepId): ShapeRepresentation[] {
  const ids = shapesOf(model, id).flatMap((shape) => heldBy(model, shape));
  return distinct(ids).map((representation) => representationOf(model, representation));
}

/** The aspects of an element's own shape, then those of the representation maps that it uses. */
export function aspectsOfElement(model: RecordReader, id: StepId): ShapeAspect[] {
  const aspects = shapesOf(model, id).flatMap((shape) => aspectsThroughMaps(model, shape));
  return distinct(aspects).map((aspect) => aspectOf(model, aspect));
}

/** The aspects of a product's shape or of a map, and of every map that its items lead to. */
export function aspectsThroughMaps(model: RecordReader, shape: StepId): StepId[] {
  const shapes = new Set([shape]);
  for (const each of shapes) {
    for (const item of heldBy(model, each).flatMap((id) =>
      recordsAt(model, id, 'Items', 'IfcMappedItem'),
    ))
      shapes.add(recordAt(model, item, 'MappingSource', 'IfcRepresentationMap') ?? each);
  }
  return [...shapes].flatMap((each) =>
    model.referrers(each, 'IfcShapeAspect', 'PartOfProductDefinitionShape'),
  );
}

export function itemsOf(model: RecordReader, representationId: StepId): RepresentationItem[] {
  return recordsAt(model, representationId, 'Items').map((item) => ({
    expressId: item,
    ifcType: ifcTypeOf(model, item),
  }));
}

export function representationsOfAspect(model: RecordReader, id: StepId): ShapeRepresentation[] {
  return recordsAt(model, id, 'ShapeRepresentations', 'IfcRepresentation').map((representation) =>
    representationOf(model, representation),
  );
}

export function contextOf(
  model: RecordReader,
  representation: StepId,
): RepresentationContext | null {
  const id = recordAt(model, representation, 'ContextOfItems', 'IfcRepresentationContext');
  if (id === null) return null;
  return {
    expressId: id,
    identifier: textAt(model, id, 'ContextIdentifier'),
    type: textAt(model, id, 'ContextType'),
    targetView: textAt(model, id, 'TargetView'),
  };
}

/** What an IfcMappedItem maps to; null for any other item. */
export function mappedRepresentationOf(
  model: RecordReader,
  item: StepId,
): ShapeRepresentation | null {
  const map = isA(model, item, 'IfcMappedItem') ? recordAt(model, item, 'MappingSource') : null;
  const id = recordAt(model, map, 'MappedRepresentation', 'IfcRepresentation');
  return id === null ? null : representationOf(model, id);
}

function heldBy(model: RecordReader, shape: StepId): StepId[] {
  return [
    ...recordsAt(model, shape, 'Representations', 'IfcRepresentation'),
    ...recordsAt(model, shape, 'MappedRepresentation', 'IfcRepresentation'),
  ];
}

function shapesOf(model: RecordReader, id: StepId): StepId[] {
  return distinct([
    ...recordsAt(model, id, 'Representation', 'IfcProductRepresentation'),
    ...recordsAt(model, id, 'RepresentationMaps', 'IfcRepresentationMap'),
  ]);
}
