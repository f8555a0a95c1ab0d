export type Vector = readonly [x: number, y: number, z: number];

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function distance(a: Vector, b: Vector): number {
  return Math.hypot(...subtract(a, b));
}

/** Not a number for the zero vector. */
export function normalize(a: Vector): Vector {
  return scale(a, 1 / Math.hypot(a[0], a[1], a[2]));
}

export function vectorAt(numbers: ArrayLike<number>, offset: number): Vector {
  return [numbers[offset] ?? 0, numbers[offset + 1] ?? 0, numbers[offset + 2] ?? 0];
}

/** Applies a column-major 4 × 4 matrix to the points that start at every `stride`th number. */
export function transformPoints(
  matrix: readonly number[],
  numbers: Float32Array,
  stride: number,
): Float64Array {
  const points = new Float64Array((numbers.length / stride) * 3);
  for (let axis = 0; axis < 3; axis++) {
    const a = matrix[axis] ?? 0;
    const b = matrix[axis + 4] ?? 0;
    const c = matrix[axis + 8] ?? 0;
    const d = matrix[axis + 12] ?? 0;
    for (let from = 0, to = axis; from < numbers.length; from += stride, to += 3)
      points[to] =
        a * (numbers[from] ?? 0) + b * (numbers[from + 1] ?? 0) + c * (numbers[from + 2] ?? 0) + d;
  }
  return points;
}

/** Of the points that start at every `stride`th number. */
export function arePointsFinite(numbers: Float32Array, stride: number): boolean {
  for (let at = 0; at < numbers.length; at += stride)
    if (!Number.isFinite((numbers[at] ?? 0) + (numbers[at + 1] ?? 0) + (numbers[at + 2] ?? 0)))
      return false;
  return true;
}

/** From the y-up axes of web-ifc and glTF to the z-up axes of IFC and BCF. */
export function toZUp(point: Vector): Vector {
  return [point[0], 0 - point[2], point[1]];
}
