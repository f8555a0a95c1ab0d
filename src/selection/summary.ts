import type { TemplateQuery } from '../engine/verdict.js';
import type { StepId } from '../ifc/values.js';
import { compareGroups, groupOf, type Group, type Grouping } from './groups.js';
import type { Subject } from './subject.js';

const COUNTS = [
  'passed',
  'failed',
  'missing',
  'invalid',
  'notApplicable',
  'indeterminate',
] as const;

export type SummaryRow = Group &
  Record<(typeof COUNTS)[number], number> & { passRate: number | null };

export function summarize(
  subject: Subject,
  ids: readonly StepId[],
  query: TemplateQuery,
  grouping: Grouping,
): SummaryRow[] {
  const check = subject.check(query);
  return mergeSummaries(
    ids.map((id) => {
      const { status, reason } = check.verdict(id);
      return {
        ...groupOf(subject, grouping, id),
        passed: Number(status === 'PASS'),
        failed: Number(status === 'FAIL'),
        missing: Number(reason === 'MISSING'),
        invalid: Number(reason === 'INVALID'),
        notApplicable: Number(status === 'NOT_APPLICABLE'),
        indeterminate: Number(status === 'INDETERMINATE'),
        passRate: null,
      };
    }),
  );
}

export function mergeSummaries(rows: readonly SummaryRow[]): SummaryRow[] {
  const merged = new Map<string, SummaryRow>();
  for (const row of rows) {
    const key = JSON.stringify([row.model, row.ifcType, row.storey]);
    const sum = merged.get(key);
    if (sum) for (const count of COUNTS) sum[count] += row[count];
    else merged.set(key, { ...row });
  }
  return [...merged.values()].sort(compareGroups).map((row) => ({
    ...row,
    passRate: row.passed + row.failed > 0 ? row.passed / (row.passed + row.failed) : null,
  }));
}
