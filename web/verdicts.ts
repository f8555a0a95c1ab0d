export type Status = 'PASS' | 'FAIL' | 'NOT_APPLICABLE' | 'INDETERMINATE';
export type Reason = 'MISSING' | 'INVALID';

/** A status and its reason in one word, as `conformanceSummary` names its counts. */
export type Verdict = 'passed' | 'invalid' | 'missing' | 'indeterminate' | 'notApplicable';
export type Counts = Readonly<Record<Verdict, number>>;

interface VerdictInfo {
  readonly label: string;
  readonly meaning: string;
  /** Blue against orange, and each of another lightness: none needs red told from green. */
  readonly colour: string;
  readonly status: Status;
  readonly reason?: Reason;
}

export const VERDICTS: Readonly<Record<Verdict, VerdictInfo>> = {
  passed: { label: 'Passing', meaning: 'The rules hold.', colour: '#4f93d8', status: 'PASS' },
  invalid: {
    label: 'Invalid',
    meaning: 'It has what the template describes, and that breaks a rule.',
    colour: '#e2571c',
    status: 'FAIL',
    reason: 'INVALID',
  },
  missing: {
    label: 'Missing',
    meaning: 'It has nothing of the kind that the template describes.',
    colour: '#f0cb66',
    status: 'FAIL',
    reason: 'MISSING',
  },
  indeterminate: {
    label: 'Undecided',
    meaning: 'Neither a pass nor a fail: it could not be decided.',
    colour: '#8a5ba6',
    status: 'INDETERMINATE',
  },
  notApplicable: {
    label: 'Not applicable',
    meaning: 'The template is not meant for this entity.',
    colour: '#c9cdd2',
    status: 'NOT_APPLICABLE',
  },
};

/** The verdicts of the elements that a template applies to. */
export const CHECKED = ['passed', 'invalid', 'missing', 'indeterminate'] as const;

export function verdictOf(result: { status: Status; reason: Reason | null }): Verdict {
  const matches = (verdict: Verdict): boolean =>
    VERDICTS[verdict].status === result.status &&
    (VERDICTS[verdict].reason ?? null) === result.reason;
  return CHECKED.find(matches) ?? 'notApplicable';
}

export function checkedCount(counts: Counts): number {
  return CHECKED.reduce((sum, verdict) => sum + counts[verdict], 0);
}
