import type { ModelCheck } from '../engine/checks/model-check.js';
import type { StepId } from '../ifc/values.js';
import { gather, partition, type Group, type Grouping } from './groups.js';
import type { Subject } from './subject.js';

const NO_COUNTS = {
  passed: 0,
  failed: 0,
  missing: 0,
  invalid: 0,
  notApplicable: 0,
  indeterminate: 0,
};
export type VerdictCounts = typeof NO_COUNTS;

const COUNT_OF = {
  PASS: 'passed',
  FAIL: 'failed',
  MISSING: 'missing',
  INVALID: 'invalid',
  NOT_APPLICABLE: 'notApplicable',
  INDETERMINATE: 'indeterminate',
} as const;

export interface SummaryRow extends Group, Readonly<VerdictCounts> {
  /** Of the decided elements: passed / (passed + failed). Null if there are none. */
  readonly passRate: number | null;
}

/** One row for each group that has elements, for `mergeSummaries` to order. */
export function summarize(
  subject: Subject,
  ids: readonly StepId[],
  check: Pick<ModelCheck, 'verdict'>,
  grouping: Grouping,
): SummaryRow[] {
  return partition(subject, ids, grouping).map(({ group, members }) => {
    const counts = { ...NO_COUNTS };
    for (const id of members) {
      subject.checkpoint();
      const { status, reason } = check.verdict(id);
      counts[COUNT_OF[status]]++;
      if (reason) counts[COUNT_OF[reason]]++;
    }
    return rowOf(group, counts);
  });
}

/** Adds up the rows of several models that were summarized with this grouping. */
export function mergeSummaries(rows: readonly SummaryRow[], grouping: Grouping): SummaryRow[] {
  return gather(rows, grouping).map(({ group, rows: parts }) => rowOf(group, sumVerdicts(parts)));
}

export function sumVerdicts(parts: readonly VerdictCounts[]): VerdictCounts {
  const counts = { ...NO_COUNTS };
  for (const part of parts) for (const key of Object.values(COUNT_OF)) counts[key] += part[key];
  return counts;
}

function rowOf(group: Group, counts: VerdictCounts): SummaryRow {
  const decided = counts.passed + counts.failed;
  return { ...group, ...counts, passRate: decided === 0 ? null : counts.passed / decided };
}
