import { ifcTypeOf, textAt } from '../ifc/elements/records.js';
import type { StepId } from '../ifc/values.js';
import { compareScalars } from './compare.js';
import type { PropertyName } from './input.js';
import type { Subject } from './subject.js';

export type Dimension = 'MODEL' | 'IFC_TYPE' | 'STOREY';

export interface Grouping {
  readonly by: readonly Dimension[];
  /** The property whose value the PROPERTY dimension takes. */
  readonly property?: PropertyName | null;
}

export interface Group {
  readonly model: string | null;
  readonly ifcType: string | null;
  readonly storey: string | null;
}

export function groupOf(
  { model, modelId, elements }: Subject,
  { by }: Grouping,
  id: StepId,
): Group {
  const storey = by.includes('STOREY') ? elements.storeyOf(id) : null;
  return {
    model: by.includes('MODEL') ? modelId : null,
    ifcType: by.includes('IFC_TYPE') ? ifcTypeOf(model, id) : null,
    storey: storey === null ? null : textAt(model, storey, 'Name'),
  };
}

export function compareGroups(a: Group, b: Group): number {
  return (
    compareScalars(a.model, b.model) ||
    compareScalars(a.storey, b.storey) ||
    compareScalars(a.ifcType, b.ifcType)
  );
}
