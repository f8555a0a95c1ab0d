/**
 * Null is "cannot tell": an undecided verdict, or a number in an unknown unit. As in SQL, `not`
 * leaves it null and only true selects, so no negation turns a doubt into an answer.
 */
export type Truth = boolean | null;

export function not(truth: Truth): Truth {
  return truth === null ? null : !truth;
}

export function some<T>(values: Iterable<T>, test: (value: T) => Truth): Truth {
  let result: Truth = false;
  for (const value of values) {
    const truth = test(value);
    if (truth) return true;
    if (truth === null) result = null;
  }
  return result;
}

export function every<T>(values: Iterable<T>, test: (value: T) => Truth): Truth {
  return not(some(values, (value) => not(test(value))));
}
