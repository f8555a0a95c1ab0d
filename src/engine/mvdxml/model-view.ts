import type { Identity, RuleDiagnostic } from '../checks/rule-set.js';
import type { Connective } from '../checks/truth.js';
import type { RuleMessage } from '../checks/verdict.js';
import type { Constraint, Definition, TemplateReference } from './concept-template.js';

export interface ModelView extends Definition {
  readonly library: string;
  readonly applicableSchemas: readonly string[];
  readonly baseView: string | null;
  readonly exchanges: readonly Identity[];
  readonly roots: readonly ConceptRoot[];
  /** Nested views, whose content this one includes. */
  readonly views: readonly ModelView[];
  /** The diagnostics from reading the view, outside its roots. */
  readonly diagnostics: readonly RuleDiagnostic[];
}

export interface ConceptRoot extends Definition {
  readonly applicableRootEntity: string;
  readonly applicability: Applicability | null;
  readonly specializations: readonly Specialization[];
  readonly concepts: readonly Concept[];
  /** The diagnostics from reading the root, outside its concepts. */
  readonly diagnostics: readonly RuleDiagnostic[];
}

export interface Specialization {
  /** The uuid of the root whose concepts are reused or, with `override`, switched off. */
  readonly root: string;
  readonly override: boolean;
  readonly line: number;
}

/** Templates with the rules that configure them: what a concept and an applicability share. */
export interface TemplateUse {
  readonly templates: readonly TemplateReference[];
  readonly rules: RuleTree | null;
  readonly line: number;
}

export interface Applicability extends TemplateUse {
  readonly minOccurrence: number | null;
  readonly maxOccurrence: number | null;
  readonly messages: readonly RuleMessage[];
}

export interface Concept extends Definition, TemplateUse {
  readonly baseConcept: string | null;
  readonly override: boolean;
  readonly requirements: readonly ConceptRequirement[];
  readonly diagnostics: readonly RuleDiagnostic[];
}

export const REQUIREMENT_LEVELS = [
  'MANDATORY',
  'RECOMMENDED',
  'OPTIONAL',
  'NOT_RELEVANT',
  'NOT_RECOMMENDED',
  'EXCLUDED',
] as const;
export type RequirementLevel = (typeof REQUIREMENT_LEVELS)[number];

export function isUnwanted(level: RequirementLevel | null | undefined): boolean {
  return level === 'EXCLUDED' || level === 'NOT_RECOMMENDED';
}

export interface ConceptRequirement {
  /** The uuid of an exchange requirement; null for all of them. */
  readonly exchange: string | null;
  readonly level: RequirementLevel;
  readonly importOnly: boolean;
  readonly line: number;
}

export type RuleTree = TemplateRule | TemplateRules;

export interface TemplateRule extends Constraint {
  readonly kind: 'rule';
  readonly description: string | null;
  readonly negation: boolean;
  /** IfcDoc's nested concepts, each named after the rule id whose values it is about. */
  readonly concepts: readonly Concept[];
  /** False if it uses something that the engine does not evaluate. */
  readonly supported: boolean;
}

export interface TemplateRules {
  readonly kind: 'group';
  readonly operator: Connective;
  readonly children: readonly RuleTree[];
  readonly description: string | null;
  readonly messages: readonly RuleMessage[];
  readonly supported: boolean;
  readonly line: number;
}

export function withNestedViews(views: readonly ModelView[]): ModelView[] {
  return views.flatMap((view) => [view, ...withNestedViews(view.views)]);
}

export function leavesOf(tree: RuleTree): TemplateRule[] {
  return tree.kind === 'rule' ? [tree] : tree.children.flatMap(leavesOf);
}

/** An empty rule asks no more than its templates do. */
export function isEmpty({ text, concepts }: TemplateRule): boolean {
  return text === '' && concepts.length === 0;
}
