import type { Violation } from '../../checks/verdict.js';
import { isCandidate } from './candidates.js';
import type { Matcher } from './matcher.js';
import type { AttributeNode, CompiledConstraint, EntityNode } from './nodes.js';
import { constraintViolation, typeViolation, unsetViolation } from './violations.js';
import type { Member, Scope } from './walker.js';

const MAX_VIOLATIONS = 100;

/** What is wrong with one record or value. */
interface Faults {
  /** The first few, worded only if they are shown. */
  readonly violations: readonly (() => Violation)[];
  readonly count: number;
  /** The constraints that it does meet, which tell how close it is. */
  readonly met: number;
}

const NONE: Faults = { violations: [], count: 0, met: 0 };

/** Follows the matcher's failures down to their causes, along the closest member of each list. */
export function faultsOf(matcher: Matcher, scope: Scope): Faults {
  return sum(
    scope.node.attributes.map((node) => {
      if (matcher.fails(node, scope)) return attributeFaults(matcher, node, scope);
      return { ...NONE, met: node.traits.has('constrained') ? 1 : 0 };
    }),
  );
}

/** As `faultsOf`, for an attribute that has to match a value. */
export function attributeFaults(matcher: Matcher, node: AttributeNode, scope: Scope): Faults {
  const { walker } = matcher;
  const members = walker.members(node, scope);
  if (members.length === 0) return one(() => unsetViolation(walker, node, scope));
  const faults = (member: Member): Faults => memberFaults(matcher, member);
  if (walker.wantsEvery(node, scope)) {
    return { ...sum(members.filter((member) => !matcher.matches(member)).map(faults)), met: 0 };
  }
  const isLikely = (member: Member): boolean =>
    node.name === 'Representations' ? isCandidate(matcher, member) : member.choice !== null;
  const likely = members.filter(isLikely);
  return closest((likely.length > 0 ? likely : members).map(faults));
}

function memberFaults(matcher: Matcher, member: Member): Faults {
  const { walker } = matcher;
  if (!member.choice) return one(() => typeViolation(walker, member));
  const judged = (constraints: readonly CompiledConstraint[]): Faults[] =>
    constraints.map((constraint) =>
      matcher.meets([constraint], member)
        ? { ...NONE, met: 1 }
        : one(() => constraintViolation(walker, member, constraint)),
    );
  const ruleFaults = (rule: EntityNode): Faults =>
    sum([
      ...judged(rule.constraints),
      ...walker.scopes(rule, member).map((scope) => faultsOf(matcher, scope)),
    ]);
  const alternatives = member.choice.best.map(ruleFaults);
  const ofRules = alternatives.find(({ count }) => count === 0) ?? closest(alternatives);
  return sum([...judged(member.attribute.constraints), ofRules]);
}

function one(violation: () => Violation): Faults {
  return { violations: [violation], count: 1, met: 0 };
}

export function sum(parts: readonly Faults[]): Faults {
  const violations: (() => Violation)[] = [];
  let [count, met] = [0, 0];
  for (const part of parts) {
    violations.push(...part.violations.slice(0, MAX_VIOLATIONS - violations.length));
    count += part.count;
    met += part.met;
  }
  return { violations, count, met };
}

function closest(options: readonly Faults[]): Faults {
  return options.reduce(
    (best, each) =>
      each.met > best.met || (each.met === best.met && each.count < best.count) ? each : best,
    options[0] ?? NONE,
  );
}
