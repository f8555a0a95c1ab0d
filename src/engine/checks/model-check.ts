import { cached } from '../../common/cached.js';
import type { StepId } from '../../ifc/values.js';
import { isWanted, type CheckPlan, type FindingFilter } from './plan.js';
import type { KeyedCause, ResultTable } from './result-table.js';
import type { Result, Weight } from './rule-set.js';
import type { Truth } from './truth.js';
import type { ConformanceStatus, Evidence, FailureReason, Verdict } from './verdict.js';

/** One requirement on one record, as the exchange wants it. */
export interface Finding extends Result {
  readonly status: ConformanceStatus;
}

const NO_EVIDENCE: Evidence = {
  message: null,
  representations: [],
  aspects: [],
  bindings: [],
  bindingCount: 0,
  violations: [],
  violationCount: 0,
  rules: [],
  notes: [],
  count: 0,
};

/** The findings of one rule set on one model that meet a filter. An `id` of null is the whole model. */
export class ModelCheck {
  /** Records that share a list of results share their findings too. */
  readonly #shared = new Map<readonly Result[], readonly Finding[]>();

  constructor(
    readonly plan: CheckPlan,
    readonly table: ResultTable,
    private readonly filter: FindingFilter,
  ) {}

  /** The records other than products that it may apply to. */
  get others(): readonly StepId[] {
    return this.table.others;
  }

  findingsOf(id: StepId | null): readonly Finding[] {
    const { reason, causes, about } = this.filter;
    if (about === (id === null ? 'RECORD' : 'MODEL')) return [];
    const results = this.table.resultsOf(id);
    if (reason ?? causes) return this.#findingsIn(id, results);
    return (
      this.#shared.get(results) ??
      cached(this.#shared, results, () => this.#findingsIn(id, results))
    );
  }

  #findingsIn(id: StepId | null, results: readonly Result[]): Finding[] {
    const { status, reason, causes, holds } = this.filter;
    const findings: Finding[] = [];
    for (const result of results) {
      const weighed = this.plan.requirement(result.requirement);
      if (!isWanted(weighed, this.filter)) continue;
      const finding = {
        requirement: result.requirement,
        holds: result.holds,
        reason: result.reason,
        cause: result.cause,
        status: statusOf(result.holds, weighed),
      };
      if (status?.includes(finding.status) === false || (holds != null && holds !== result.holds))
        continue;
      // A cause is costly, so it is worked out last, and only for the requirements that are asked for.
      const isCause = (key: string): boolean =>
        key.startsWith(weighed.key) && key === this.causeOf(id, finding)?.key;
      if (causes?.some(isCause) === false) continue;
      if (reason?.some((each) => each === this.reasonOf(id, finding)) !== false)
        findings.push(finding);
    }
    return findings;
  }

  /** The record's worst finding: INVALID, then MISSING, INDETERMINATE and PASS. */
  verdict(id: StepId): Verdict {
    const findings = this.findingsOf(id);
    let status: ConformanceStatus = 'NOT_APPLICABLE';
    for (const each of findings) status = worseOf(status, each.status);
    if (status !== 'FAIL') return { status, reason: null };
    if (findings[0]?.reason) return { status, reason: this.#worstReason(id, findings) };
    return this.#lazyFailure(id, findings);
  }

  /** Most filters ask for the status alone, and a concept's reason is costly. */
  #lazyFailure(id: StepId, findings: readonly Finding[]): Verdict {
    const reason = (): FailureReason => this.#worstReason(id, findings);
    return {
      status: 'FAIL',
      get reason() {
        return reason();
      },
    };
  }

  #worstReason(id: StepId, findings: readonly Finding[]): FailureReason {
    for (const each of findings) if (this.reasonOf(id, each) === 'INVALID') return 'INVALID';
    return 'MISSING';
  }

  reasonOf(id: StepId | null, finding: Finding): FailureReason | null {
    return finding.status === 'FAIL'
      ? (finding.reason ?? this.causeOf(id, finding)?.reason ?? null)
      : null;
  }

  causeOf(id: StepId | null, finding: Finding): KeyedCause | null {
    if (finding.status !== 'FAIL') return null;
    if (!finding.holds) return this.table.causeOf(id, finding);
    const title = `${this.plan.requirement(finding.requirement).name} is there, and is not wanted`;
    const cause = { title, advice: null, reason: 'INVALID', identity: 'UNWANTED' } as const;
    return this.table.keyed(finding.requirement, cause);
  }

  /** The evidence is built on every call. */
  explain(id: StepId | null, requirement: number): Evidence {
    const result = this.table.resultsOf(id).find((each) => each.requirement === requirement);
    return { ...NO_EVIDENCE, ...this.table.bound.explain(id, requirement, result) };
  }
}

export function worseOf(a: ConformanceStatus | undefined, b: ConformanceStatus): ConformanceStatus {
  return a === 'FAIL' || (a === 'INDETERMINATE' && b !== 'FAIL') ? a : b;
}

function statusOf(holds: Truth, { unwanted = false }: Weight): ConformanceStatus {
  if (holds === null) return 'INDETERMINATE';
  return holds === unwanted ? 'FAIL' : 'PASS';
}
