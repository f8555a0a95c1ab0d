import type { Bounds } from './bounds.js';
import { add, cross, distance, normalize, scale, subtract, type Vector } from './vectors.js';

/** In degrees, from the bottom of the picture to its top. */
export const FIELD_OF_VIEW = 60;
// Every camera looks from the south-east and above.
export const DIRECTION = normalize([-0.6, 1, -0.6]);
export const RIGHT = normalize(cross(DIRECTION, [0, 0, 1]));
export const UP = cross(RIGHT, DIRECTION);
/** In metres. Even a screw is shown with what is around it. */
const MIN_RADIUS = 2;
const NOWHERE: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };

export interface Sphere {
  readonly centre: Vector;
  readonly radius: number;
}

/** The sphere is what the camera is aimed at. */
export interface Camera extends Sphere {
  readonly eye: Vector;
}

export function sphereAround({ min, max }: Bounds): Sphere {
  return { centre: scale(add(min, max), 0.5), radius: distance(max, min) / 2 };
}

/** The camera is as near as shows the whole sphere around the bounds. */
export function cameraOn(bounds: Bounds | null): Camera {
  const { centre, radius: own } = sphereAround(bounds ?? NOWHERE);
  const radius = Math.max(MIN_RADIUS, own);
  const away = radius / Math.sin((FIELD_OF_VIEW / 2) * (Math.PI / 180));
  return { centre, radius, eye: subtract(centre, scale(DIRECTION, away)) };
}
