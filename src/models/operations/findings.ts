import type { TemplateQuery, Verdict, Violation } from '../../engine/verdict.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import type { StepId } from '../../ifc/values.js';
import type { OpenModel } from '../workers/open-model.js';

/** One product that a template applies to, as `check` reports it. */
export interface Finding extends ElementIdentity, Verdict {
  readonly storey: string | null;
  readonly line: number | null;
  readonly violations: readonly Violation[];
  readonly violationCount: number;
  readonly notes: readonly string[];
}

export interface Tally {
  passed: number;
  failed: number;
  missing: number;
  invalid: number;
  notApplicable: number;
  indeterminate: number;
}

export interface Findings {
  readonly tally: Tally;
  readonly findings: readonly Finding[];
}

export function findings(
  open: OpenModel,
  { query, withPasses }: { query: TemplateQuery; withPasses: boolean },
): Findings {
  const check = open.check(query);
  const tally = {
    passed: 0,
    failed: 0,
    missing: 0,
    invalid: 0,
    notApplicable: 0,
    indeterminate: 0,
  };
  const found: Finding[] = [];
  for (const id of open.select(null)) {
    const { status, reason } = check.verdict(id);
    if (status === 'NOT_APPLICABLE') {
      tally.notApplicable++;
    } else if (status === 'PASS') {
      tally.passed++;
      if (withPasses)
        found.push({
          ...placeOf(open, id),
          status,
          reason,
          violations: [],
          violationCount: 0,
          notes: [],
        });
    } else {
      tally[status === 'FAIL' ? 'failed' : 'indeterminate']++;
      if (reason) tally[reason === 'MISSING' ? 'missing' : 'invalid']++;
      const { violations, violationCount, notes } = check.explain(id);
      found.push({ ...placeOf(open, id), status, reason, violations, violationCount, notes });
    }
  }
  return { tally, findings: found };
}

function placeOf(
  { model, elements }: OpenModel,
  id: StepId,
): ElementIdentity & Pick<Finding, 'storey' | 'line'> {
  const storey = elements.storeyOf(id);
  return {
    ...identityOf(model, id),
    storey: storey === null ? null : identityOf(model, storey).name,
    line: model.lineOf(id) ?? null,
  };
}
