import type { IfcSchema } from '../../../ifc/schema/schema.js';
import { hasRuleId } from '../diagnose/rule-ids.js';
import { conditionOf } from '../expression/condition.js';
import { leavesOf } from '../model-view.js';
import type { Resolver } from '../resolver.js';
import { needsPass, type PlannedUse } from '../view/plan-use.js';
import type { Sight } from './sight.js';
import { TemplateSight } from './template-sight.js';

/** What a concept or an applicability can see of a record, with the concepts nested in it. */
export function sightOfUse(use: PlannedUse, resolver: Resolver, schema: IfcSchema): Sight {
  const { templates, rules, nested } = use;
  const compiled = templates.map(({ template }) => resolver.compiled(template, schema));
  const seen = new TemplateSight(compiled, schema);
  const names = { own: null, isRuleId: (id: string) => hasRuleId(templates, id, resolver) };
  const leaves = rules ? leavesOf(rules) : [];
  for (const rule of leaves) {
    if (rule.parsed) seen.ask(conditionOf(rule, rule.parsed, names), rule.concepts.length > 0);
  }
  for (const [{ name }, inner] of nested) seen.nest(name, sightOfUse(inner, resolver, schema));
  return seen.sight({ pass: needsPass(use) });
}
