import type { StepId } from '../../ifc/values.js';
import type { Truth } from './truth.js';

export const READINGS = ['DOCUMENTED', 'PUBLISHED'] as const;
export const CONFORMANCE_STATUSES = ['PASS', 'FAIL', 'NOT_APPLICABLE', 'INDETERMINATE'] as const;
export const FAILURE_REASONS = ['INVALID', 'MISSING'] as const;
/** The gravest comes first. */
export const SEVERITIES = ['ERROR', 'WARNING', 'INFO'] as const;

export type Reading = (typeof READINGS)[number];
export type ConformanceStatus = (typeof CONFORMANCE_STATUSES)[number];
export type FailureReason = (typeof FAILURE_REASONS)[number];
export type Severity = (typeof SEVERITIES)[number];

export interface Verdict {
  readonly status: ConformanceStatus;
  /** The reason is set for FAIL alone. */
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

export interface RuleMessage {
  readonly state: string;
  readonly lang: string;
  readonly text: string;
}

/** The own result of one rule within a requirement, or that of a group of rules. */
export interface RuleResult {
  /** Its place in the tree: `1.2` is the second child of the outermost group. */
  readonly path: string;
  /** A group has an operator, and a rule has parameters. */
  readonly operator: string | null;
  readonly parameters: string | null;
  readonly negated: boolean;
  readonly description: string | null;
  readonly messages: readonly RuleMessage[];
  readonly holds: Truth;
  readonly message: string;
  readonly found: readonly Binding[];
}

/** The grounds of a finding. Plain data, so that it can cross threads. */
export interface Evidence {
  readonly message: string | null;
  readonly representations: readonly StepId[];
  readonly aspects: readonly StepId[];
  /** The bindings and the violations are capped, and their counts are not. */
  readonly bindings: readonly Binding[];
  readonly bindingCount: number;
  readonly violations: readonly Violation[];
  readonly violationCount: number;
  readonly rules: readonly RuleResult[];
  readonly notes: readonly string[];
  /** For a requirement on the model as a whole: how many records it found. */
  readonly count: number;
}

/** What failures have in common. No part of it holds a record number or an element's name. */
export interface Cause {
  readonly title: string;
  readonly advice: string | null;
  readonly reason: FailureReason;
  /** What tells it from the requirement's other causes. Keys and BCF topic ids are made from it. */
  readonly identity: unknown;
}

/** The identity of a violation's cause. Exported BCF topics have ids that depend on this form. */
export function identityOfViolation({ code, path, expected, found }: Violation): object {
  const violation = { code, path, expected, found: found?.replace(/#\d+/g, '#…') ?? null };
  return { reason: 'INVALID', violation };
}

/** The statuses of the findings that someone must look at. */
export const UNMET = ['FAIL', 'INDETERMINATE'] as const;
