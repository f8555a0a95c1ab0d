import type { StepId } from '../../ifc/values.js';

export type Reading = 'DOCUMENTED' | 'PUBLISHED';
export type ConformanceStatus = 'PASS' | 'FAIL' | 'NOT_APPLICABLE' | 'INDETERMINATE';
export type FailureReason = 'MISSING' | 'INVALID';

/** Which template to check against, and how. */
export interface TemplateQuery {
  /** A uuid, a name in any letter case, or `library:name`. */
  readonly template: string;
  readonly reading: Reading;
  readonly followMappedItems: boolean;
}

export interface Verdict {
  readonly status: ConformanceStatus;
  /** Set for FAIL alone. */
  readonly reason: FailureReason | null;
}

export type Json =
  null | string | number | boolean | readonly Json[] | { readonly [key: string]: Json };

export interface Binding {
  readonly ruleId: string;
  readonly value: Json;
  readonly expressId: StepId | null;
}

export interface Violation {
  readonly code: string;
  readonly message: string;
  readonly path: string;
  readonly expected: string | null;
  readonly found: string | null;
  readonly expressId: StepId | null;
  readonly line: number | null;
}

/** A verdict with its grounds. Plain data, so that it can cross threads. */
export interface Explanation extends Verdict {
  readonly representations: readonly StepId[];
  readonly aspects: readonly StepId[];
  /** Capped; `bindingCount` says how many there are. */
  readonly bindings: readonly Binding[];
  readonly bindingCount: number;
  /** Capped; `violationCount` says how many there are. */
  readonly violations: readonly Violation[];
  readonly violationCount: number;
  readonly notes: readonly string[];
}

/** Checks the records of one model revision against one template. */
export interface TemplateCheck {
  /** Kept once it is known. */
  verdict(id: StepId): Verdict;
  /** Built on every call. */
  explain(id: StepId): Explanation;
}
