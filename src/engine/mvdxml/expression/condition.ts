import type { Constraint, NumberSettings } from '../concept-template.js';
import { mapTerms, split, termsOf } from './logic.js';
import { isNumeric } from './parse.js';
import { Pattern } from './pattern.js';
import {
  metricNamed,
  type Literal,
  type Logic,
  type Metric,
  type Operator,
  type Parameter,
  type ParsedExpression,
} from './syntax.js';

/** The slot of the value that a constraint stands on, or of the element in a template rule. */
export const SELF = -1;

export interface Operand {
  readonly kind: 'operand';
  /** An index into the condition's `ruleIds`, or SELF. */
  readonly slot: number;
  readonly metric: Metric;
}

export interface Benchmark {
  readonly kind: Literal['kind'];
  readonly text: string;
  readonly number: number | undefined;
  readonly pattern: Pattern | undefined;
}

export interface Term {
  readonly kind: 'comparison';
  readonly left: Operand;
  readonly operator: Operator;
  readonly right: Operand | Benchmark;
  readonly includesSubtypes: boolean;
}

/** An expression whose names have been told apart: rule ids, the value itself, and plain text. */
export interface Condition {
  readonly source: Constraint;
  readonly logic: Logic<Term>;
  readonly terms: readonly Term[];
  readonly ruleIds: readonly string[];
  readonly numbers: NumberSettings;
}

export interface Names {
  /** The rule ids of the rules that a constraint stands on; null for a template rule. */
  readonly own: readonly (string | null)[] | null;
  isRuleId(name: string): boolean;
}

export function conditionOf(source: Constraint, parsed: ParsedExpression, names: Names): Condition {
  const ruleIds: string[] = [];

  const operand = ({ ruleId, metric }: Parameter): Operand => {
    const self = { kind: 'operand', slot: SELF, metric: metric ?? 'Value' } as const;
    if (ruleId === null || names.own?.includes(ruleId)) return self;
    // An mvdXML 1.0 constraint names its metric without brackets: `Size>1`.
    const bareMetric = names.own && metric === null ? metricNamed(ruleId) : undefined;
    if (bareMetric && !names.isRuleId(ruleId)) return { ...self, metric: bareMetric };
    if (!ruleIds.includes(ruleId)) ruleIds.push(ruleId);
    return { ...self, slot: ruleIds.indexOf(ruleId) };
  };

  const rightOf = (left: Operand, right: Parameter | Literal): Operand | Benchmark => {
    if (right.kind === 'parameter') return operand(right);
    if (right.kind === 'word' && (left.metric === 'Size' || names.isRuleId(right.text))) {
      return operand({ kind: 'parameter', ruleId: right.text, metric: 'Value' });
    }
    return {
      ...right,
      number: right.kind !== 'pattern' && isNumeric(right.text) ? Number(right.text) : undefined,
      pattern: right.kind === 'pattern' ? new Pattern(right.text) : undefined,
    };
  };

  const logic = mapTerms(parsed, (comparison): Term => {
    const left = operand(comparison.left);
    return { ...comparison, left, right: rightOf(left, comparison.right) };
  });
  return { source, logic, terms: termsOf(logic), ruleIds, numbers: source.numbers };
}

export function operandsOf({ left, right }: Term): Operand[] {
  return right.kind === 'operand' ? [left, right] : [left];
}

export function asksUnique(term: Term): boolean {
  return operandsOf(term).some(({ metric }) => metric === 'Unique');
}

/** The values of `X = a OR X = b` for the slot of X; undefined for any other expression. */
export function fixedValues(logic: Logic<Term>, slot: number): Benchmark[] | undefined {
  const values = split(logic, 'or').map((term) => {
    if (term.kind !== 'comparison') return undefined;
    const { left, operator, right } = term;
    const isPlain = left.slot === slot && left.metric === 'Value' && operator === '=';
    return isPlain && right.kind !== 'operand' && right.kind !== 'pattern' ? right : undefined;
  });
  return values.every((each) => each !== undefined) ? values : undefined;
}
