// The grid of the building, in millimetres. X runs east and y north.
import type { Placed } from './project.js';

export const BAY = 6000;
export const SPAN = 5400;
export const DEPTH = 2 * SPAN;
export const STOREY_HEIGHT = 3400;
export const SLAB_THICKNESS = 250;
export const CLEAR_HEIGHT = STOREY_HEIGHT - SLAB_THICKNESS;
export const ROOF_RISE = 2400;
/** How far an external wall's faces lie from its grid line. */
export const HALF_WALL = 150;

export interface Storey extends Placed {
  /** 0 for the ground floor. */
  readonly level: number;
  /** How many bays are enclosed. */
  readonly bays: number;
}
