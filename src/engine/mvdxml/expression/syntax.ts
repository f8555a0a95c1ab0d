import type { Connective } from '../../checks/truth.js';

export const METRICS = ['Value', 'Size', 'Type', 'Unique', 'Exists'] as const;
export type Metric = (typeof METRICS)[number];

export const OPERATORS = ['!=', '>=', '<=', '=', '>', '<'] as const;
export type Operator = (typeof OPERATORS)[number];

export interface Parameter {
  readonly kind: 'parameter';
  /** Null for SELF, and for a metric that stands alone. */
  readonly ruleId: string | null;
  readonly metric: Metric | null;
}

export interface Literal {
  /** A `word` has no quotes: it is a rule id if the template has one of that name, or else text. */
  readonly kind: 'string' | 'number' | 'logical' | 'pattern' | 'word';
  readonly text: string;
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly left: Parameter;
  readonly operator: Operator;
  readonly right: Parameter | Literal;
  /** In the mvdXML 1.0 form, an entity name stands for its subtypes too. */
  readonly includesSubtypes: boolean;
}

/** Terms joined by connectives. A chain is read from left to right. */
export type Logic<Term> =
  | Term
  | { readonly kind: 'not'; readonly operand: Logic<Term> }
  | {
      readonly kind: 'chain';
      readonly first: Logic<Term>;
      readonly rest: readonly (readonly [Connective, Logic<Term>])[];
    };

export type ParsedExpression = Logic<Comparison>;

export class ExpressionError extends Error {}

export function metricNamed(name: string): Metric | undefined {
  return METRICS.find((metric) => metric.toLowerCase() === name.toLowerCase());
}
