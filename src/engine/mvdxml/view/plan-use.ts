import { quoted } from '../../../common/wording.js';
import type { RuleDiagnostic } from '../../checks/rule-set.js';
import type { AttributeRule, TemplateReference } from '../concept-template.js';
import { checkExpression, checkReference } from '../diagnose/names.js';
import { rulesIn, type Prefixed } from '../diagnose/rule-ids.js';
import { error, isHeading } from '../diagnostics.js';
import { leavesOf, type RuleTree, type TemplateUse } from '../model-view.js';
import type { Resolver } from '../resolver.js';

/** A concept's or an applicability's rules, with the templates that they configure. */
export interface PlannedUse {
  readonly templates: readonly Prefixed[];
  readonly rules: RuleTree | null;
  readonly diagnostics: readonly RuleDiagnostic[];
}

export function planUse(use: TemplateUse, library: string, resolver: Resolver): PlannedUse {
  const diagnostics = use.templates.flatMap((each) => checkReference(each, library, resolver));
  const templates = use.templates.flatMap(({ ref, idPrefix, applicableEntityRuleId }) => {
    const template = applicableEntityRuleId === null && resolver.withUuid(ref, library)[0];
    return template ? { template, prefix: idPrefix } : [];
  });
  for (const reference of use.templates) {
    if (!graft(reference, templates)) {
      const id = quoted(reference.applicableEntityRuleId ?? '');
      const message = `applicableEntityRuleID ${id} is no entity in the own rules of another of these templates.`;
      diagnostics.push(error('UNSUPPORTED_FEATURE', message, reference.line));
    }
  }
  // With a template missing, every rule id of it would be reported too.
  if (use.rules && diagnostics.length === 0) {
    for (const rule of leavesOf(use.rules)) {
      diagnostics.push(...checkExpression(rule, null, templates, resolver));
    }
  }
  return { templates, rules: use.rules, diagnostics };
}

export function checkHasRules(use: PlannedUse, line: number): RuleDiagnostic[] {
  if (use.rules !== null || use.diagnostics.length > 0) return [];
  if (use.templates.some(({ template }) => !isHeading(template))) return [];
  const message =
    'Neither the concept nor its template has any rules, so there is nothing to check.';
  return [error('EMPTY_CONCEPT', message, line)];
}

/** mvdXML 1.2 lets a template apply at a rule of another. That is a reference added to the other. */
function graft(reference: TemplateReference, templates: Prefixed[]): boolean {
  const { applicableEntityRuleId: id, baseTemplate } = reference;
  if (id === null) return true;
  const index = templates.findIndex(
    ({ template }) =>
      (baseTemplate === null || template.uuid === baseTemplate) &&
      rulesIn(template.rules).some(
        (rule) => rule.ruleId === id && ('entityName' in rule || rule.entityRules.length > 0),
      ),
  );
  const base = templates[index];
  if (!base) return false;
  const grafted = (rules: readonly AttributeRule[]): AttributeRule[] =>
    rules.map((rule) => ({
      ...rule,
      entityRules: rule.entityRules.map((each) => ({
        ...each,
        attributeRules: grafted(each.attributeRules),
        references: [rule.ruleId, each.ruleId].includes(id)
          ? [...each.references, reference]
          : each.references,
      })),
    }));
  templates[index] = {
    ...base,
    template: { ...base.template, rules: grafted(base.template.rules) },
  };
  return true;
}
