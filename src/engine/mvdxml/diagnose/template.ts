import type { RuleDiagnostic } from '../../checks/rule-set.js';
import type { AttributeRule, ConceptTemplate, Constraint } from '../concept-template.js';
import type { Resolver } from '../resolver.js';
import {
  checkAttribute,
  checkEntity,
  checkEntityOrType,
  checkExpression,
  checkReference,
} from './names.js';

/** All that is wrong with a template's own rules, whatever the model's schema. */
export function diagnoseTemplate(template: ConceptTemplate, resolver: Resolver): RuleDiagnostic[] {
  const checkConstraints = (
    constraints: readonly Constraint[],
    own: (string | null)[],
  ): RuleDiagnostic[] =>
    constraints.flatMap((each) => checkExpression(each, own, [{ template, prefix: '' }], resolver));

  const checkRules = (
    rules: readonly AttributeRule[],
    owners: readonly string[],
  ): RuleDiagnostic[] =>
    rules.flatMap((rule) => [
      ...checkAttribute(rule.attributeName, owners, rule.line),
      ...checkConstraints(rule.constraints, [rule.ruleId]),
      ...rule.entityRules.flatMap((entityRule) => [
        ...checkEntityOrType(entityRule.entityName, entityRule.line),
        ...checkConstraints(entityRule.constraints, [rule.ruleId, entityRule.ruleId]),
        ...entityRule.references.flatMap((each) =>
          checkReference(each, template.library, resolver),
        ),
        ...checkRules(entityRule.attributeRules, [entityRule.entityName]),
      ]),
    ]);

  return [
    ...template.diagnostics,
    ...template.applicableEntities.flatMap((name) => checkEntity(name, template.line)),
    ...checkRules(template.rules, template.applicableEntities),
  ];
}
