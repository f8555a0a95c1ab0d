import { recordsAt, textAt } from '../elements/records.js';
import { Units } from '../elements/units/units.js';
import type { WebIfcModel } from '../reader/loaded-model.js';
import { projectWith } from './substitutes.js';

interface MeshUnits {
  readonly metres: number;
  readonly radians: number;
  /** Why every mesh of the model may have the wrong size; null if nothing says so. */
  readonly approximate: string | null;
}

/**
 * Gives web-ifc our reading of the units, which it takes from the one project of a model when it is
 * first asked for geometry. Scaling its meshes would not do, as its cuts depend on the units too.
 */
export function settleUnits(model: WebIfcModel): MeshUnits {
  const units = new Units(model);
  const length = units.ofMeasure('IfcLengthMeasure').factor;
  const metres = length ?? 1;
  const radians = units.ofMeasure('IfcPlaneAngleMeasure').factor ?? 1;
  const projects = model.idsOf('IfcProject');
  // A library of types has a context, but no project.
  const contexts = projects.length > 0 ? projects : model.idsOf('IfcContext');
  const [first, ...others] = contexts;
  if (first !== undefined) model.substitute(first, projectWith(metres, radians));
  for (const other of others) model.substitute(other, null);

  const lengths = contexts
    .flatMap((context) => recordsAt(model, context, 'UnitsInContext'))
    .flatMap((assignment) => recordsAt(model, assignment, 'Units'))
    .filter((unit) => textAt(model, unit, 'UnitType') === 'LENGTHUNIT')
    .map((unit) => units.ofRecord(unit, 'IfcLengthMeasure').factor);
  const approximate =
    length === null
      ? 'The file gives no usable unit of length, so metres are assumed.'
      : lengths.some((other) => other !== length)
        ? 'The projects of the file differ in their unit of length, and the first one is used.'
        : null;
  return { metres, radians, approximate };
}
