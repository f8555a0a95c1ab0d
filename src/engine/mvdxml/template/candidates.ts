import { referencesIn, type StepId } from '../../../ifc/values.js';
import { decisiveRules, type Matcher } from './matcher.js';
import { rulesFor, type AttributeNode, type EntityNode } from './nodes.js';
import type { Member, Scope, Walker } from './walker.js';

/** Whether the record has nothing of the kind that the template describes. */
export function isMissing(matcher: Matcher, root: Scope): boolean {
  const { walker } = matcher;
  if (root.node.traits.has('representations')) {
    return !representationLists(walker, root).some(([node, scope]) =>
      walker.members(node, scope).some((member) => isCandidate(matcher, member)),
    );
  }
  return !decisiveRules(root.node).some((node) =>
    walker.members(node, root).some(({ choice }) => choice !== null),
  );
}

/** A representation of the named entity whose identifier meets the constraint on it. */
export function isCandidate(matcher: Matcher, member: Member): boolean {
  const hasIdentifier = (rule: EntityNode): boolean =>
    matcher.walker
      .scopes(rule, member)
      .every((scope) => identifierRules(scope.node).every((node) => !matcher.fails(node, scope)));
  const best = member.choice?.best;
  return best !== undefined && (best.length === 0 || best.some(hasIdentifier));
}

export function identifierRules(node: EntityNode): AttributeNode[] {
  return rulesFor('RepresentationIdentifier', node).filter(({ traits }) =>
    traits.has('constrained'),
  );
}

/** Every representation on the template's way, whether it is a candidate or not. */
export function representationsOf(walker: Walker, root: Scope): StepId[] {
  const ids: StepId[] = [];
  for (const [node, { id }] of representationLists(walker, root))
    referencesIn(walker.model.attribute(id, node.name), ids);
  return ids;
}

type List = [AttributeNode, Scope];

function representationLists(walker: Walker, scope: Scope, lists: List[] = []): List[] {
  for (const node of scope.node.attributes) {
    if (node.name === 'Representations') lists.push([node, scope]);
    else if (node.traits.has('representations')) {
      for (const member of walker.members(node, scope)) {
        for (const rule of member.choice?.best ?? []) {
          for (const inner of walker.scopes(rule, member))
            representationLists(walker, inner, lists);
        }
      }
    }
  }
  return lists;
}
