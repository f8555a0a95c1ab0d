import { enclose, type Bounds } from '../../ifc/geometry/bounds.js';
import { DIRECTION, RIGHT, sphereAround, UP, type Sphere } from '../../ifc/geometry/camera.js';
import { VERTEX_SIZE, type MeshPart } from '../../ifc/geometry/meshes.js';
import { dot, subtract, toZUp, transformPoints, vectorAt } from '../../ifc/geometry/vectors.js';
import type { Vector } from '../../ifc/geometry/vectors.js';

/** A product's triangles, ready for any picture: all cameras look the same way. */
export interface Shape extends Sphere {
  readonly bounds: Bounds;
  /** Three numbers a vertex: how far right of the centre it is, how far above, and how far behind. */
  readonly points: Float32Array;
  readonly indices: Uint32Array;
}

export function shapeOf(parts: readonly MeshPart[]): Shape | null {
  const placed = parts.map(({ transform, vertices }) =>
    transformPoints(transform, vertices, VERTEX_SIZE),
  );
  const bounds = enclose(placed.flatMap(cornersOf).map(toZUp));
  if (!bounds) return null;
  const { centre, radius } = sphereAround(bounds);
  const points = new Float32Array(placed.reduce((sum, { length }) => sum + length, 0));
  const indices = new Uint32Array(parts.reduce((sum, part) => sum + part.indices.length, 0));
  let [point, index] = [0, 0];
  placed.forEach((own, part) => {
    for (const each of parts[part]?.indices ?? []) indices[index++] = point / 3 + each;
    for (let at = 0; at < own.length; at += 3) {
      const seen = seenFrom(centre, toZUp(vectorAt(own, at)));
      points[point++] = seen[0];
      points[point++] = seen[1];
      points[point++] = seen[2];
    }
  });
  return { centre, radius, bounds, points, indices };
}

/** The least and the greatest corner of the box around some points. */
function cornersOf(points: Float64Array): Vector[] {
  const corners = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let at = 0; at < points.length; at++) {
    const axis = at % 3;
    corners[axis] = Math.min(corners[axis] ?? 0, points[at] ?? 0);
    corners[axis + 3] = Math.max(corners[axis + 3] ?? 0, points[at] ?? 0);
  }
  return points.length > 0 ? [vectorAt(corners, 0), vectorAt(corners, 3)] : [];
}

/** How far right of `origin` a point is, how far above, and how far behind. */
export function seenFrom(origin: Vector, point: Vector): Vector {
  const offset = subtract(point, origin);
  return [dot(offset, RIGHT), dot(offset, UP), dot(offset, DIRECTION)];
}
