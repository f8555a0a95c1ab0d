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
  return scale(a, 1 / Math.hypot(...a));
}

export function vectorAt(numbers: ArrayLike<number>, offset: number): Vector {
  return [numbers[offset] ?? 0, numbers[offset + 1] ?? 0, numbers[offset + 2] ?? 0];
}

/** Applies a column-major 4 × 4 matrix to a point. */
export function transformPoint(matrix: readonly number[], [x, y, z]: Vector): Vector {
  const row = (r: number): number =>
    (matrix[r] ?? 0) * x +
    (matrix[r + 4] ?? 0) * y +
    (matrix[r + 8] ?? 0) * z +
    (matrix[r + 12] ?? 0);
  return [row(0), row(1), row(2)];
}

/** From the y-up axes of web-ifc and glTF to the z-up axes of IFC and BCF. */
export function toZUp([x, y, z]: Vector): Vector {
  return [x, 0 - z, y];
}
