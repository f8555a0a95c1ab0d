/** The index of the last member of an ascending list that is at most `value`; -1 if there is none. */
export function lastAtMost(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [-1, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle;
    else high = middle;
  }
  return low;
}
