import { Units } from '../elements/units/units.js';
import type { RecordReader } from '../model.js';
import type { Substitutes } from '../reader/mesh-source.js';
import type { StepId } from '../values.js';
import { projectWith } from './substitutes.js';

export interface MeshUnits {
  readonly metres: number;
  readonly radians: number;
  /**
   * These give web-ifc our reading of the units, which it takes from the one project of a model.
   * Scaling its meshes would not do, as its cuts depend on the units too.
   */
  readonly projects: Substitutes;
  /** What a product's mesh is multiplied by, as its own project may have another unit of length. */
  scaleOf(product: StepId): number;
  /** Why a product with these items may have the wrong size; null if nothing says so. */
  misscaled(product: StepId, items: Iterable<StepId>): string | null;
}

export function meshUnitsOf(model: RecordReader): MeshUnits {
  const units = new Units(model);
  const lengthOf = (id?: StepId): number | null => units.ofMeasure('IfcLengthMeasure', id).factor;
  const angleOf = (id?: StepId): number => units.ofMeasure('IfcPlaneAngleMeasure', id).factor ?? 1;
  const [metres, radians] = [lengthOf() ?? 1, angleOf()];
  const projects = model.idsOf('IfcProject');
  // A library of types has a context, but no project.
  const contexts = projects.length > 0 ? projects : model.idsOf('IfcContext');

  return {
    metres,
    radians,
    projects: new Map(
      contexts.map((id, at) => [id, at === 0 ? projectWith(metres, radians) : null]),
    ),
    scaleOf: (product) => (lengthOf(product) ?? metres) / metres,
    misscaled(product, items) {
      if (lengthOf(product) === null) {
        return lengthOf() === null
          ? 'The file gives no usable unit of length, so metres are assumed.'
          : 'Its unit of length is not known, so that of the first project is assumed.';
      }
      const differs = (id: StepId): boolean =>
        lengthOf(id) !== lengthOf(product) || angleOf(id) !== radians;
      return [...items].some(differs)
        ? 'Its shape comes from a project or library with other units.'
        : null;
    },
  };
}
