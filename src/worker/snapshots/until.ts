import type { StepId } from '../../ifc/values.js';
import type { OpenModel } from '../open-model.js';
import { Snapshots } from './snapshots.js';

const TIME_IS_UP = new Error('The time for pictures is up.');

/** A picture of each subject, or null if it has no mesh. The list ends where `Date.now()` passes the deadline. */
export function picturesUntil(
  open: OpenModel,
  subjects: readonly (readonly StepId[])[],
  deadline: number,
): (Uint8Array | null)[] {
  function checkpoint(): void {
    open.checkpoint();
    if (Date.now() > deadline) throw TIME_IS_UP;
  }
  const snapshots = new Snapshots({ ...open, checkpoint }, subjects.length);
  const pictures: (Uint8Array | null)[] = [];
  try {
    for (const ids of subjects) {
      const { png, isBlank } = snapshots.of(ids);
      pictures.push(isBlank ? null : png);
    }
  } catch (error) {
    if (error !== TIME_IS_UP) throw error;
  }
  return pictures;
}
