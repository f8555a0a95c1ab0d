import type { StepId } from '../../ifc/values.js';

/** A part of an answer that would hold the worker too long if it were made at once. */
export interface Step {
  /** Where the next step starts; null after the last. */
  readonly next: number | null;
}

const RECORDS_PER_STEP = 1000;

export function stepOf(all: readonly StepId[], from: number): Step & { ids: readonly StepId[] } {
  const end = from + RECORDS_PER_STEP;
  return { ids: all.slice(from, end), next: end < all.length ? end : null };
}
