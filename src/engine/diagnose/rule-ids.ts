import type { Catalog } from '../catalog.js';
import {
  withSubTemplates,
  type AttributeRule,
  type ConceptTemplate,
  type EntityRule,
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

export function hasRuleId(starts: readonly Prefixed[], id: string, catalog: Catalog): boolean {
  return reachedIds(starts, catalog, (prefix) => id.startsWith(prefix)).includes(id);
}

export function someRuleIds(starts: readonly Prefixed[], catalog: Catalog): string[] {
  let followed = 0;
  return reachedIds(starts, catalog, () => followed++ < MAX_SUGGESTED_TEMPLATES);
}

function reachedIds(
  starts: readonly Prefixed[],
  catalog: Catalog,
  follows: (prefix: string) => boolean,
): string[] {
  const ids: string[] = [];
  const seen = new Set<string>();
  const queue = [...starts];
  for (const { template, prefix } of queue) {
    for (const rule of rulesIn(template.rules)) {
      if (rule.ruleId !== null) ids.push(prefix + rule.ruleId);
      for (const { ref, idPrefix } of 'references' in rule ? rule.references : []) {
        const key = JSON.stringify([template.library, ref, prefix + idPrefix]);
        const referenced = catalog.resolve(ref, template.library);
        if (!referenced || seen.has(key) || !follows(prefix + idPrefix)) continue;
        seen.add(key);
        for (const each of withSubTemplates([referenced])) {
          queue.push({ template: each, prefix: prefix + idPrefix });
        }
      }
    }
  }
  return ids;
}
