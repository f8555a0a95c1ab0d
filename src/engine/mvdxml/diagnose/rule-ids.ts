import {
  withSubTemplates,
  type AttributeRule,
  type ConceptTemplate,
  type EntityRule,
} from '../concept-template.js';
import type { Resolver, RuleIndex } from '../resolver.js';

/** Cyclic references with prefixes give endless ids; this many are enough to suggest from. */
const MAX_SUGGESTED_TEMPLATES = 200;

export interface Prefixed {
  readonly template: ConceptTemplate;
  readonly prefix: string;
}

/** Every rule of a tree, outermost first, without following references. */
export function rulesIn(rules: readonly AttributeRule[]): (AttributeRule | EntityRule)[] {
  return rules.flatMap((rule) => [
    rule,
    ...rule.entityRules.flatMap((entityRule) => [
      entityRule,
      ...rulesIn(entityRule.attributeRules),
    ]),
  ]);
}

export function indexRules(template: ConceptTemplate): RuleIndex {
  const rules = rulesIn(template.rules);
  return {
    ids: new Set(rules.flatMap(({ ruleId }) => ruleId ?? [])),
    references: rules.flatMap((rule) => ('references' in rule ? rule.references : [])),
  };
}

export function hasRuleId(starts: readonly Prefixed[], id: string, resolver: Resolver): boolean {
  return reached(starts, resolver, (prefix) => id.startsWith(prefix)).some(
    ({ template, prefix }) =>
      id.startsWith(prefix) && resolver.ruleIndex(template).ids.has(id.slice(prefix.length)),
  );
}

export function someRuleIds(starts: readonly Prefixed[], resolver: Resolver): string[] {
  let followed = 0;
  return reached(starts, resolver, () => followed++ < MAX_SUGGESTED_TEMPLATES).flatMap(
    ({ template, prefix }) => [...resolver.ruleIndex(template).ids].map((id) => prefix + id),
  );
}

/** The templates, and those that they refer to under a prefix that `follows` accepts. */
function reached(
  starts: readonly Prefixed[],
  resolver: Resolver,
  follows: (prefix: string) => boolean,
): Prefixed[] {
  const seen = new Set<string>();
  const queue = [...starts];
  for (const { template, prefix: outer } of queue) {
    for (const { ref, idPrefix } of resolver.ruleIndex(template).references) {
      const prefix = outer + idPrefix;
      const key = JSON.stringify([template.library, ref, prefix]);
      const referenced = resolver.withUuid(ref, template.library)[0];
      if (!referenced || seen.has(key) || !follows(prefix)) continue;
      seen.add(key);
      for (const each of withSubTemplates([referenced])) queue.push({ template: each, prefix });
    }
  }
  return queue;
}
