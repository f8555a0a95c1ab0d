import type { TemplateQuery, Verdict, Violation } from '../../engine/checks/verdict.js';
import { storeyNameOf } from '../../ifc/elements/details.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import type { ElementFilter } from '../../selection/filter.js';
import { countVerdicts, type Counts } from '../../selection/summary.js';
import type { OpenModel } from '../open-model.js';

/** One element that a template applies to, as `check` reports it. */
export interface Finding extends ElementIdentity, Verdict {
  readonly storey: string | null;
  readonly line: number | null;
  readonly violations: readonly Violation[];
  readonly violationCount: number;
  readonly notes: readonly string[];
}

export interface Findings {
  readonly counts: Counts;
  readonly findings: readonly Finding[];
}

const NOTHING_WRONG = { violations: [], violationCount: 0, notes: [] };

export function findings(
  open: OpenModel,
  {
    query,
    where,
    withPasses,
  }: { query: TemplateQuery; where: ElementFilter | null; withPasses: boolean },
): Findings {
  const check = open.check(query);
  const ids = open.select(where);
  const counts = countVerdicts(open, ids, query);
  const found: Finding[] = [];
  for (const id of ids) {
    const { status, reason } = check.verdict(id);
    if (status === 'NOT_APPLICABLE' || (status === 'PASS' && !withPasses)) continue;
    const { violations, violationCount, notes } =
      status === 'PASS' ? NOTHING_WRONG : check.explain(id);
    found.push({
      ...identityOf(open.model, id),
      storey: storeyNameOf(open.elements, id),
      line: open.model.lineOf(id) ?? null,
      status,
      reason,
      violations,
      violationCount,
      notes,
    });
  }
  return { counts, findings: found };
}
