/**
 * Null is "cannot tell": an undecided verdict, or a number in an unknown unit. As in SQL, `not`
 * leaves it null and only true selects, so no negation turns a doubt into an answer.
 */
import { combine, type Truth } from '../engine/mvdxml/expression/logic.js';

export function some<T>(values: readonly T[], test: (value: T) => Truth): Truth {
  return combine('or', values, test);
}

export function every<T>(values: readonly T[], test: (value: T) => Truth): Truth {
  return combine('and', values, test);
}
