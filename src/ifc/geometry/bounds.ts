import type { Elements } from '../elements/elements.js';
import { AGGREGATES } from '../elements/relationships.js';
import type { StepId } from '../values.js';
import { VERTEX_SIZE, type Mesher } from './meshes.js';
import { scale, toZUp, transformPoint, vectorAt, type Vector } from './vectors.js';

/** In the model's own coordinates, in metres. */
export interface Bounds {
  readonly min: Vector;
  readonly max: Vector;
}

/** Null if none of the products has a mesh. */
export function boundsOfMeshes(
  mesher: Mesher,
  elements: Elements,
  products: readonly StepId[],
): Bounds | null {
  return enclose(vertices(mesher, elements, products));
}

function* vertices(
  mesher: Mesher,
  elements: Elements,
  products: readonly StepId[],
): Iterable<Vector> {
  const pending = new Set(products);
  for (const product of pending) {
    const { parts } = mesher.meshOf(product);
    // A roof or a stair often has no shape but that of its members.
    if (parts.length === 0) {
      for (const member of elements.relationships.related(product, AGGREGATES)) pending.add(member);
    }
    for (const { vertices, transform } of parts) {
      for (let offset = 0; offset < vertices.length; offset += VERTEX_SIZE) {
        yield toZUp(transformPoint(transform, vectorAt(vertices, offset)));
      }
    }
  }
}

/** Null if none of the products is placed. */
export function boundsOfPlacements(
  mesher: Mesher,
  elements: Elements,
  products: readonly StepId[],
): Bounds | null {
  const origins = products.flatMap((product) => {
    const frame = mesher.placementOf(product);
    const metres = elements.units.ofMeasure('IfcLengthMeasure', product).factor ?? 1;
    return frame ? [scale(frame.origin, metres)] : [];
  });
  return enclose(origins);
}

function enclose(points: Iterable<Vector>): Bounds | null {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (const axis of [0, 1, 2] as const) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return min[0] <= max[0] ? { min, max } : null;
}
