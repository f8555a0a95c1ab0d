import type { StepId } from '../values.js';
import type { Elements } from './elements.js';
import { textAt } from './records.js';

export interface ElementDetails {
  readonly description: string | null;
  readonly tag: string | null;
  readonly longName: string | null;
  readonly objectType: string | null;
  readonly predefinedType: string | null;
  /** Of a storey, in metres. */
  readonly elevation: number | null;
}

export function detailsOf(elements: Elements, id: StepId): ElementDetails {
  const { model } = elements;
  return {
    description: textAt(model, id, 'Description'),
    tag: textAt(model, id, 'Tag'),
    longName: textAt(model, id, 'LongName'),
    objectType: textAt(model, id, 'ObjectType') ?? textAt(model, id, 'ElementType'),
    predefinedType: predefinedTypeOf(elements, id),
    elevation: elements.metresAt(id, 'Elevation'),
  };
}

/** Its own, unless that is unset or NOTDEFINED and its type has one. */
export function predefinedTypeOf(elements: Elements, id: StepId): string | null {
  const { model } = elements;
  // IFC2X3 calls it ShapeType on roofs, stairs and ramps.
  const own = textAt(model, id, 'PredefinedType') ?? textAt(model, id, 'ShapeType');
  if (own !== null && own !== 'NOTDEFINED') return own;
  return textAt(model, elements.typeOf(id), 'PredefinedType') ?? own;
}

export function typeNameOf(elements: Elements, id: StepId): string | null {
  return textAt(elements.model, elements.typeOf(id), 'Name');
}

export function storeyNameOf(elements: Elements, id: StepId): string | null {
  return textAt(elements.model, elements.storeyOf(id), 'Name');
}

export function storeyElevationOf(elements: Elements, id: StepId): number | null {
  return elements.metresAt(elements.storeyOf(id), 'Elevation');
}
