import { FIELD_OF_VIEW, type Camera, type Sphere } from '../../ifc/geometry/camera.js';
import {
  add,
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
} from '../../ifc/geometry/vectors.js';
import type { Vector } from '../../ifc/geometry/vectors.js';
import { seenFrom, type Shape } from './shape.js';

export const SHADES = 32;
/** The light comes from above the camera's left shoulder, so that the three sides of a box differ. */
const LIGHT = normalize([-0.3, 0.85, -0.45]);
/** In pixels. A shape that would be smaller is drawn as a dot of this size, if it must be seen. */
const DOT = 5;

/** Shapes in perspective, with a depth buffer. */
export class Layer {
  /** For each pixel, 1 / depth, which is linear across a triangle; 0 where nothing is drawn. */
  readonly nearness: Float32Array;
  readonly shades: Uint8Array;
  /** For each pixel, the number of the shape that it shows, from 1. */
  readonly owners: Uint32Array;
  /** The pixels that one metre covers at a depth of one metre. */
  readonly #focus: number;
  /** What is nearer than the camera's sphere is cut away, or a wall at the lens would fill the picture. */
  readonly #front: number;
  #owner = 0;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly camera: Camera,
  ) {
    this.nearness = new Float32Array(width * height);
    this.shades = new Uint8Array(width * height);
    this.owners = new Uint32Array(width * height);
    this.#focus = height / 2 / Math.tan((FIELD_OF_VIEW / 2) * (Math.PI / 180));
    this.#front = distance(camera.eye, camera.centre) - camera.radius;
  }

  /** About how many pixels across a sphere is; 0 if it is outside the picture. */
  sizeOf({ centre, radius }: Sphere): number {
    const [x, y, z] = seenFrom(this.camera.eye, centre);
    const isOutside = (offset: number, pixels: number): boolean =>
      (Math.abs(offset) - radius) * this.#focus > (pixels / 2) * (z + radius);
    if (z + radius < this.#front || isOutside(x, this.width) || isOutside(y, this.height)) return 0;
    return (2 * radius * this.#focus) / Math.max(z, this.#front);
  }

  draw(shape: Shape): void {
    const { points, indices, centre } = shape;
    const [x, y, z] = seenFrom(this.camera.eye, centre);
    const corner = (index: number): Vector => {
      const at = 3 * (indices[index] ?? 0);
      return [x + (points[at] ?? 0), y + (points[at + 1] ?? 0), z + (points[at + 2] ?? 0)];
    };
    this.#owner++;
    for (let index = 0; index + 2 < indices.length; index += 3)
      this.#triangle(corner(index), corner(index + 1), corner(index + 2));
  }

  /** Draws a shape so that it can be seen, however small it is. */
  mark(shape: Shape): void {
    if (this.sizeOf(shape) >= DOT) return this.draw(shape);
    const [x, y, near] = this.#project(seenFrom(this.camera.eye, shape.centre));
    const at = (dx: number, dy: number): Vector => [x + dx * DOT, y + dy * DOT, near];
    this.#owner++;
    this.#fill(at(-0.5, -0.5), at(0.5, -0.5), at(0.5, 0.5), SHADES - 1);
    this.#fill(at(-0.5, -0.5), at(-0.5, 0.5), at(0.5, 0.5), SHADES - 1);
  }

  #triangle(a: Vector, b: Vector, c: Vector): void {
    const normal = cross(subtract(b, a), subtract(c, a));
    // Exporters wind their faces either way, so the side that faces the camera is the one that is lit.
    const light =
      (-Math.sign(dot(normal, a)) * dot(normal, LIGHT)) / Math.sqrt(dot(normal, normal));
    const shade = Math.round(((light + 1) / 2) * (SHADES - 1));
    if (Math.min(a[2], b[2], c[2]) >= this.#front)
      return this.#fill(this.#project(a), this.#project(b), this.#project(c), shade);
    const [p, q, r, s] = [...this.#cut(a, b), ...this.#cut(b, c), ...this.#cut(c, a)];
    if (p && q && r) this.#fill(p, q, r, shade);
    if (p && r && s) this.#fill(p, r, s, shade);
  }

  /** The corners that one edge gives to what is left of a triangle, projected. */
  #cut(from: Vector, to: Vector): Vector[] {
    const [start, end] = [from[2] - this.#front, to[2] - this.#front];
    const corners = start >= 0 ? [from] : [];
    if (start >= 0 !== end >= 0)
      corners.push(add(from, scale(subtract(to, from), start / (start - end))));
    return corners.map((corner) => this.#project(corner));
  }

  #project(point: Vector): Vector {
    const z = point[2];
    return [
      this.width / 2 + (point[0] * this.#focus) / z,
      this.height / 2 - (point[1] * this.#focus) / z,
      1 / z,
    ];
  }

  /** Fills, row by row, the pixels whose centres are in a projected triangle. */
  #fill(a: Vector, b: Vector, c: Vector, shade: number): void {
    const { width, height, nearness, shades, owners } = this;
    const top = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]) - 0.5));
    const bottom = Math.min(height, Math.ceil(Math.max(a[1], b[1], c[1]) - 0.5));
    if (top >= bottom) return;
    const plane = cross(subtract(b, a), subtract(c, a));
    const [perColumn, perRow] = [-plane[0] / plane[2], -plane[1] / plane[2]];
    for (let row = top; row < bottom; row++) {
      const y = row + 0.5;
      // A row crosses two of the edges, and the third gives NaN.
      let one = crossing(a, b, y);
      let other = crossing(b, c, y);
      if (Number.isNaN(one)) one = crossing(c, a, y);
      else if (Number.isNaN(other)) other = crossing(c, a, y);
      const left = Math.max(0, Math.ceil(Math.min(one, other) - 0.5));
      const right = Math.min(width, Math.ceil(Math.max(one, other) - 0.5));
      let near = a[2] + (left + 0.5 - a[0]) * perColumn + (y - a[1]) * perRow;
      for (let at = row * width + left; at < row * width + right; at++, near += perColumn) {
        // The margin keeps faces that coincide from showing through each other in stripes.
        if (!(near > (nearness[at] ?? 0) * 1.00001)) continue;
        nearness[at] = near;
        shades[at] = shade;
        owners[at] = this.#owner;
      }
    }
  }
}

function crossing(from: Vector, to: Vector, y: number): number {
  if (from[1] <= y === to[1] <= y) return NaN;
  return from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]);
}
