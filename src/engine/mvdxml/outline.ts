import type {
  AttributeRule,
  ConceptTemplate,
  EntityRule,
  TemplateReference,
} from './concept-template.js';
import type { RuleTree } from './model-view.js';
import type { Resolver } from './resolver.js';

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** A template's whole rule tree as indented lines. References are named, and not unfolded. */
export function templateOutline(template: ConceptTemplate, resolver: Resolver): string[] {
  const reference = ({ ref, idPrefix }: TemplateReference): string => {
    const name = resolver.withUuid(ref, template.library)[0]?.name ?? `${ref} (not loaded)`;
    return `see ${name}${idPrefix === '' ? '' : `, with prefix ${idPrefix}`}`;
  };
  const linesOf = (rule: AttributeRule | EntityRule): string[] => {
    const [name, beneath] =
      'attributeName' in rule
        ? [rule.attributeName, rule.entityRules.flatMap(linesOf)]
        : [
            rule.entityName,
            [...rule.references.map(reference), ...rule.attributeRules.flatMap(linesOf)],
          ];
    return [
      rule.ruleId === null ? name : `${name} as ${rule.ruleId}`,
      ...indented([...rule.constraints.map(({ text }) => `where ${text}`), ...beneath]),
    ];
  };
  return template.rules.flatMap(linesOf);
}

/** A concept's rules as indented lines. */
export function rulesOutline(tree: RuleTree | null): string[] {
  if (!tree) return [];
  if (tree.kind === 'rule') {
    const nested = tree.concepts.flatMap(({ name, rules }) => [
      `among ${name}`,
      ...indented(rulesOutline(rules)),
    ]);
    return [tree.negation ? `NOT (${tree.text})` : tree.text, ...indented(nested)];
  }
  return [tree.operator.toUpperCase(), ...indented(tree.children.flatMap(rulesOutline))];
}
