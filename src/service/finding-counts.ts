import { sumCounts, totalOf, type Counts } from '../engine/checks/tally.js';
import type { Severity } from '../engine/checks/verdict.js';
import type { CountedRequirement } from './check.js';

/** One point of a trend. The last three part the failed by their severity. */
export interface FindingCounts extends Counts {
  readonly applicable: number;
  readonly failedErrors: number;
  readonly failedWarnings: number;
  readonly failedInfos: number;
}

export function findingCountsOf(requirements: readonly CountedRequirement[]): FindingCounts {
  const counts = sumCounts(requirements);
  const failedAt = (wanted: Severity): number =>
    sumCounts(requirements.filter(({ severity }) => severity === wanted)).failed;
  return {
    ...counts,
    applicable: totalOf(counts),
    failedErrors: failedAt('ERROR'),
    failedWarnings: failedAt('WARNING'),
    failedInfos: failedAt('INFO'),
  };
}
