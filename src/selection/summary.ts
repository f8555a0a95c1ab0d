import type { TemplateQuery } from '../engine/checks/verdict.js';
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
export type Counts = typeof NO_COUNTS;

const COUNT_OF = {
  PASS: 'passed',
  FAIL: 'failed',
  MISSING: 'missing',
  INVALID: 'invalid',
  NOT_APPLICABLE: 'notApplicable',
  INDETERMINATE: 'indeterminate',
} as const;

export interface SummaryRow extends Group, Readonly<Counts> {
  /** Of the decided elements: passed / (passed + failed). Null if there are none. */
  readonly passRate: number | null;
}

export function summarize(
  subject: Subject,
  ids: readonly StepId[],
  query: TemplateQuery,
  grouping: Grouping,
): SummaryRow[] {
  const rows = partition(subject, ids, grouping).map(({ group, members }) =>
    rowOf(group, countVerdicts(subject, members, query)),
  );
  return mergeSummaries(rows, grouping);
}

/** Adds up the rows of several models that were summarized with this grouping. */
export function mergeSummaries(rows: readonly SummaryRow[], grouping: Grouping): SummaryRow[] {
  return gather(rows, grouping).map(({ group, rows: parts }) => rowOf(group, sumCounts(parts)));
}

export function countVerdicts(
  subject: Subject,
  ids: readonly StepId[],
  query: TemplateQuery,
): Counts {
  const check = subject.check(query);
  const counts = { ...NO_COUNTS };
  for (const id of ids) {
    subject.checkpoint();
    const { status, reason } = check.verdict(id);
    counts[COUNT_OF[status]]++;
    if (reason) counts[COUNT_OF[reason]]++;
  }
  return counts;
}

export function sumCounts(parts: readonly Counts[]): Counts {
  const counts = { ...NO_COUNTS };
  for (const part of parts) for (const key of Object.values(COUNT_OF)) counts[key] += part[key];
  return counts;
}

function rowOf(group: Group, counts: Counts): SummaryRow {
  const decided = counts.passed + counts.failed;
  return { ...group, ...counts, passRate: decided === 0 ? null : counts.passed / decided };
}
