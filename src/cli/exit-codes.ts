export const EXIT = {
  ok: 0,
  /** An element fails, or a query has errors. */
  failures: 1,
  couldNotRun: 2,
} as const;
