import { isCandidate } from './candidates.js';
import type { Matcher } from './matcher.js';
import { absentFault, nameOf } from './missing.js';
import {
  constraintsOn,
  picksByName,
  type AttributeNode,
  type CompiledConstraint,
  type EntityNode,
} from './nodes.js';
import { constraintFault, namesOf, typeFault, unsetFault, type Fault } from './violations.js';
import type { Member, Scope } from './walker.js';

const MAX_VIOLATIONS = 100;

/** What is wrong with one record or value. */
export interface Faults {
  /** The first few faults of what is there, worded only if they are shown. */
  readonly wrong: readonly (() => Fault)[];
  /** The first few that say that a record of some name is not there. */
  readonly absent: readonly (() => Fault)[];
  readonly count: number;
  /** The constraints that it does meet, which tell how close it is. */
  readonly met: number;
}

const NONE: Faults = { wrong: [], absent: [], count: 0, met: 0 };
const MET: Faults = { ...NONE, met: 1 };

/** Follows the matcher's failures down to their causes, along the closest member of each list. */
export function faultsOf(matcher: Matcher, scope: Scope): Faults {
  const { attributes } = scope.node;
  const parts = attributes.map((node) => {
    if (matcher.fails(node, scope)) return attributeFaults(matcher, node, scope);
    return node.traits.has('constrained') ? MET : NONE;
  });
  // A record may be picked by what it holds: a layer of pine is no oak layer of a wrong thickness.
  const picking = parts.filter((_, index) => attributes[index]?.traits.has('named'));
  const isAnother =
    picking.length > 0 &&
    isPickedByContent(scope) &&
    picking.every(({ wrong, count }) => count > 0 && wrong.length === 0);
  return sum(isAnother ? picking : parts);
}

/** An object, its type and its geometry are what is checked, whatever they hold. */
function isPickedByContent(scope: Scope): boolean {
  const { via, whole, entity } = scope;
  const isChecked =
    entity.lineage.has('IfcObjectDefinition') || entity.lineage.has('IfcRepresentation');
  return via !== undefined && !whole && !isChecked && namesOf(scope).length === 0;
}

/** As `faultsOf`, for an attribute that has to match a value. */
export function attributeFaults(matcher: Matcher, node: AttributeNode, scope: Scope): Faults {
  const { walker } = matcher;
  const members = walker.members(node, scope);
  const isSearched = node.traits.has('named') && !walker.wantsEvery(node, scope);
  const likely = members.filter((member) => isLikely(matcher, member));
  if (isSearched && likely.length === 0)
    return { ...NONE, absent: [() => absentFault(walker, node, scope)], count: 1 };
  if (members.length === 0) return one(() => unsetFault(walker, node, scope));
  const faults = (member: Member): Faults => memberFaults(matcher, member);
  if (walker.wantsEvery(node, scope)) {
    return { ...sum(members.filter((member) => !matcher.matches(member)).map(faults)), met: 0 };
  }
  return closest((likely.length > 0 ? likely : members).map(faults));
}

/** Whether a member is what the rule is about. Another property is not a wrong FireRating. */
function isLikely(matcher: Matcher, member: Member): boolean {
  const { attribute, choice } = member;
  if (attribute.name === 'Representations') return isCandidate(matcher, member);
  if (!picksByName(attribute) || choice?.best.some(({ names }) => names.length === 0))
    return choice !== null;
  const name = nameOf(matcher.walker, member);
  return attribute.entities.some(({ names }) => name !== null && names.includes(name));
}

function memberFaults(matcher: Matcher, member: Member): Faults {
  const { walker } = matcher;
  if (!member.choice) return one(() => typeFault(walker, member));
  const judged = (constraints: readonly CompiledConstraint[]): Faults[] =>
    constraints.map((constraint) => {
      if (matcher.meets([constraint], member)) return MET;
      // Where the type itself is wrong, it is no further fault that an item does not go with it.
      const isConsequence = member.scope.node.attributes.some(
        (node) =>
          constraint.ruleIds.some((id) => id === node.ruleId) &&
          constraintsOn(node).every(({ anchor }) => !anchor) &&
          matcher.fails(node, member.scope),
      );
      return isConsequence ? NONE : one(() => constraintFault(walker, member, constraint));
    });
  const ruleFaults = (rule: EntityNode): Faults =>
    sum([
      ...judged(rule.constraints),
      ...walker.scopes(rule, member).map((scope) => faultsOf(matcher, scope)),
    ]);
  const alternatives = member.choice.best.map(ruleFaults);
  const ofRules = alternatives.find(({ count }) => count === 0) ?? closest(alternatives);
  return sum([...judged(member.attribute.constraints), ofRules]);
}

function one(fault: () => Fault): Faults {
  return { wrong: [fault], absent: NONE.absent, count: 1, met: 0 };
}

export function sum(parts: readonly Faults[]): Faults {
  let { wrong, absent, count, met } = NONE;
  for (const part of parts) {
    wrong = joined(wrong, part.wrong);
    absent = joined(absent, part.absent);
    count += part.count;
    met += part.met;
  }
  return { wrong, absent, count, met };
}

function joined<T>(first: readonly T[], more: readonly T[]): readonly T[] {
  if (more.length === 0 || first.length === MAX_VIOLATIONS) return first;
  return first.length === 0 ? more : [...first, ...more].slice(0, MAX_VIOLATIONS);
}

/** What is there and wrong makes a record INVALID, so it comes before what is absent. */
export function inOrder({ wrong, absent }: Faults): readonly (() => Fault)[] {
  return joined(wrong, absent);
}

function closest(options: readonly Faults[]): Faults {
  return options.reduce(
    (best, each) =>
      each.met > best.met || (each.met === best.met && each.count < best.count) ? each : best,
    options[0] ?? NONE,
  );
}
