import type { IfcSchema } from '../../ifc/schema/schema.js';
import type { RuleDiagnostic } from '../checks/rule-set.js';
import type { ConceptTemplate, Rule, TemplateReference } from './concept-template.js';
import type { ModelView } from './model-view.js';
import type { CompiledTemplate } from './template/nodes.js';

/** What a template's own rules define and refer to. */
export interface RuleIndex {
  readonly ids: ReadonlySet<string>;
  readonly references: readonly TemplateReference[];
}

/** The diagnostics of a template as a whole, and of each of its own rules. */
export type Diagnosis = ReadonlyMap<ConceptTemplate | Rule, readonly RuleDiagnostic[]>;

/** What a template or a view needs to know of all that is loaded beside it. */
export interface Resolver {
  readonly templates: readonly ConceptTemplate[];
  readonly views: readonly ModelView[];
  /** The templates that a uuid means in `library`: its own, or else the first other's, as published. */
  withUuid(uuid: string, library: string): readonly ConceptTemplate[];
  ruleIndex(template: ConceptTemplate): RuleIndex;
  /** The template's own problems, in file order; those of its sub-templates are theirs. */
  templateDiagnostics(template: ConceptTemplate): readonly RuleDiagnostic[];
  diagnosis(template: ConceptTemplate): Diagnosis;
  compiled(template: ConceptTemplate, schema: IfcSchema): CompiledTemplate;
}
