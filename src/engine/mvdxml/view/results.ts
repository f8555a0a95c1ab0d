import type { Binding, Violation } from '../../checks/verdict.js';
import type { RuleMessage } from '../concept-template.js';
import type { Truth } from '../expression/logic.js';
import type { Connective } from '../expression/syntax.js';

/** A TemplateRule's own result, or that of a group of them. */
export interface RuleResult {
  /** Its place in the tree: `1.2` is the second child of the outermost group. */
  readonly path: string;
  /** Set for a group alone. */
  readonly operator: Uppercase<Connective> | null;
  /** Set for a rule alone. */
  readonly parameters: string | null;
  readonly negated: boolean;
  readonly description: string | null;
  readonly messages: readonly RuleMessage[];
  readonly holds: Truth;
  readonly message: string;
  readonly found: readonly Binding[];
}

/** Why a concept holds for an element, or does not. Plain data. */
export interface ConceptExplanation {
  readonly message: string;
  readonly rules: readonly RuleResult[];
  /** Of a template that had to pass. */
  readonly violations: readonly Violation[];
  readonly notes: readonly string[];
}

/** How many elements a root with occurrence bounds selects in a model. */
export interface Occurrences {
  /** The index of the root in its view's plan. */
  readonly root: number;
  readonly count: number;
  readonly holds: Truth;
  readonly message: string;
}
