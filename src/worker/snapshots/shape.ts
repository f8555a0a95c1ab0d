import { enclose, type Bounds } from '../../ifc/geometry/bounds.js';
import { DIRECTION, RIGHT, sphereAround, UP, type Sphere } from '../../ifc/geometry/camera.js';
import { VERTEX_SIZE, type MeshPart } from '../../ifc/geometry/meshes.js';
import { dot, subtract, toZUp, transformPoint, vectorAt } from '../../ifc/geometry/vectors.js';
import type { Vector } from '../../ifc/geometry/vectors.js';

/** A product's triangles, ready for any picture: all cameras look the same way. */
export interface Shape extends Sphere {
  readonly bounds: Bounds;
  /** Three numbers a vertex: how far right of the centre it is, how far above, and how far behind. */
  readonly points: Float32Array;
  readonly indices: Uint32Array;
}

export function shapeOf(parts: readonly MeshPart[]): Shape | null {
  const vertices: Vector[] = [];
  const indices: number[] = [];
  for (const part of parts) {
    for (const index of part.indices) indices.push(vertices.length + index);
    for (let offset = 0; offset < part.vertices.length; offset += VERTEX_SIZE)
      vertices.push(toZUp(transformPoint(part.transform, vectorAt(part.vertices, offset))));
  }
  const bounds = enclose(vertices);
  if (!bounds) return null;
  const sphere = sphereAround(bounds);
  const points = new Float32Array(vertices.length * 3);
  vertices.forEach((vertex, index) => points.set(seenFrom(sphere.centre, vertex), index * 3));
  return { ...sphere, bounds, points, indices: Uint32Array.from(indices) };
}

/** How far right of `origin` a point is, how far above, and how far behind. */
export function seenFrom(origin: Vector, point: Vector): Vector {
  const offset = subtract(point, origin);
  return [dot(offset, RIGHT), dot(offset, UP), dot(offset, DIRECTION)];
}
