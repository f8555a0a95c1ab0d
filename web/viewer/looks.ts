import type { State } from '../state.js';
import { VERDICTS, type Verdict } from '../verdicts.js';
import type { Look } from './painter.js';

interface Standing {
  readonly verdict: Verdict;
  readonly isVoid: boolean;
  /** Whether the cause, storey, entity and search filters let the element through. */
  readonly matches: boolean;
}

/** What the filters leave out stays as a ghost, so that the rest keeps its place in the building. */
export function lookOf({ verdict, isVoid, matches }: Standing, state: State): Look {
  const { colour, status } = VERDICTS[verdict];
  const isWanted =
    matches && (state.verdict ?? verdict) === verdict && (!state.isolate || status === 'FAIL');
  const isSubject = verdict !== 'notApplicable';
  if (!isVoid) return { colour, isSubject, mode: isWanted ? 'solid' : 'ghost' };
  // Openings and spaces would hide the windows and rooms, so they show only when asked for.
  const isSought = verdict === 'invalid' && (state.isolate || state.verdict !== null);
  const isAskedFor =
    isSought || state.cause !== null || state.entity !== null || state.search !== '';
  return { colour, isSubject: false, mode: isWanted && isAskedFor ? 'solid' : 'hidden' };
}
