export const EXIT = {
  ok: 0,
  /** An element fails or differs, or a query has errors. */
  failures: 1,
  couldNotRun: 2,
} as const;
