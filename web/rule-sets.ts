import type { Exchange, RuleSet } from './api/catalog.js';
import type { RulesChoice } from './api/check.js';
import type { State } from './state.js';

const FIRST_RULE_SET = 'Surface 3D Geometry';

/** Whether "Reading" and "Follow mapped items" mean anything to the rule set. */
export function hasReadings(ruleSet: RuleSet | undefined): boolean {
  return ruleSet?.kind === 'TEMPLATE';
}

/** The rule set that the address names. What the list does not hold is left to the server to find or refuse. */
export function namedRuleSet(
  ruleSets: readonly RuleSet[],
  { rules, template }: State,
): { ref: string; ruleSet: RuleSet | undefined } {
  const ref = rules ?? template ?? FIRST_RULE_SET;
  // A link with `template=` still means the template, where a view has the same name.
  const candidates = rules === null ? ruleSets.filter(hasReadings) : ruleSets;
  const named = candidates.filter(({ library, name, uuid }) =>
    [name, uuid].some((each) => isSame(each, ref) || isSame(`${library}:${each}`, ref)),
  );
  const ruleSet =
    candidates.find((each) => isSame(each.ref, ref)) ?? (named.length === 1 ? named[0] : undefined);
  return { ref: ruleSet?.ref ?? ref, ruleSet };
}

/** The exchange that the address names. A rule set's only one needs no naming. */
export function namedExchange({ exchanges }: RuleSet, ref: string | null): Exchange | undefined {
  const named = exchanges.filter(
    ({ name, uuid }) => ref === null || isSame(name, ref) || isSame(uuid, ref),
  );
  return named.length === 1 ? named[0] : undefined;
}

/** An exchange goes by its name, unless another has that too. */
export function exchangeRef(ruleSet: RuleSet, { name, uuid }: Exchange): string {
  return namedExchange(ruleSet, name) ? name : uuid;
}

/** The arguments for a rule set. Defaults are left out, which keeps queries and addresses short. */
export function choiceOf(
  rules: string,
  exchange: string | null,
  options: Pick<State, 'reading' | 'followMappedItems'> | null,
): RulesChoice {
  return {
    rules,
    ...(exchange !== null && { exchange }),
    ...(options?.reading === 'PUBLISHED' && { reading: options.reading }),
    ...(options?.followMappedItems && { followMappedItems: true }),
  };
}

function isSame(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}
