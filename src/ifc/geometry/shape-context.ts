import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import type { Curves } from './curves.js';
import type { Placements } from './placements.js';

/** What it takes to judge and to mend one record of a shape. */
export interface ShapeContext {
  readonly model: RecordReader;
  readonly curves: Curves;
  readonly placements: Placements;
  /** The size of the model's unit of length. */
  readonly metres: number;
}

export type Rule<T> = (context: ShapeContext, id: StepId) => T | null;

/** By entity. A record gets the rule of the nearest of its entity and its supertypes. */
export type Rules<T> = Readonly<Record<string, Rule<T>>>;
