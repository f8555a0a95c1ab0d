import type { Catalog } from '../catalog.js';
import {
  withSubTemplates,
  type AttributeRule,
  type ConceptTemplate,
  type EntityRule,
  type TemplateReference,
} from '../library.js';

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

/** What a template's own rules define and refer to. */
export interface RuleIndex {
  readonly ids: ReadonlySet<string>;
  readonly references: readonly TemplateReference[];
}

export function indexRules(template: ConceptTemplate): RuleIndex {
  const rules = rulesIn(template.rules);
  return {
    ids: new Set(rules.flatMap(({ ruleId }) => ruleId ?? [])),
    references: rules.flatMap((rule) => ('references' in rule ? rule.references : [])),
  };
}

export function hasRuleId(starts: readonly Prefixed[], id: string, catalog: Catalog): boolean {
  return reached(starts, catalog, (prefix) => id.startsWith(prefix)).some(
    ({ template, prefix }) =>
      id.startsWith(prefix) && catalog.ruleIndex(template).ids.has(id.slice(prefix.length)),
  );
}

export function someRuleIds(starts: readonly Prefixed[], catalog: Catalog): string[] {
  let followed = 0;
  return reached(starts, catalog, () => followed++ < MAX_SUGGESTED_TEMPLATES).flatMap(
    ({ template, prefix }) => [...catalog.ruleIndex(template).ids].map((id) => prefix + id),
  );
}

/** The templates, and those that they refer to under a prefix that `follows` accepts. */
function reached(
  starts: readonly Prefixed[],
  catalog: Catalog,
  follows: (prefix: string) => boolean,
): Prefixed[] {
  const seen = new Set<string>();
  const queue = [...starts];
  for (const { template, prefix: outer } of queue) {
    for (const { ref, idPrefix } of catalog.ruleIndex(template).references) {
      const prefix = outer + idPrefix;
      const key = JSON.stringify([template.library, ref, prefix]);
      const referenced = catalog.resolve(ref, template.library);
      if (!referenced || seen.has(key) || !follows(prefix)) continue;
      seen.add(key);
      for (const each of withSubTemplates([referenced])) queue.push({ template: each, prefix });
    }
  }
  return queue;
}
