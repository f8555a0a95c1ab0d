import type { Elements } from '../elements/elements.js';
import type { StepId } from '../values.js';
import type { Mesher } from './meshes.js';
import { scale, type Vector } from './vectors.js';

/** In the model's own coordinates, in metres. */
export interface Bounds {
  readonly min: Vector;
  readonly max: Vector;
}

/** Null if none of the products is placed. */
export function boundsOfPlacements(
  mesher: Mesher,
  elements: Elements,
  products: readonly StepId[],
): Bounds | null {
  const places = products.map((product) => placeOf(mesher, elements, product));
  return enclose(places.filter((place) => place !== null));
}

/** Where a product is placed, in metres. */
export function placeOf(mesher: Mesher, { units }: Elements, product: StepId): Vector | null {
  const origin = mesher.originOf(product);
  return origin && scale(origin, units.ofMeasure('IfcLengthMeasure', product).factor ?? 1);
}

/** Null if there is no point. */
export function enclose(points: Iterable<Vector>): Bounds | null {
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
