import { listed } from '../../../common/wording.js';
import { textAt } from '../../../ifc/elements/records.js';
import type { RecordReader } from '../../../ifc/model.js';
import { isReference, textOf, type StepId } from '../../../ifc/values.js';
import { identifierRules, representationsOf } from './candidates.js';
import { decisiveRules } from './matcher.js';
import { constraintsOn, picksByName, wayTo, type AttributeNode } from './nodes.js';
import {
  at,
  exportAdvice,
  failureMessage,
  itemRules,
  namedTypes,
  namesOf,
  pathOf,
  subjectOf,
  type Fault,
} from './violations.js';
import type { Member, Scope, Walker } from './walker.js';
import {
  expectation,
  inQuotes,
  namedLabel,
  sentences,
  slipHint,
  soughtLabel,
  valueLabel,
} from './wording.js';

/** The identity of the cause for a record that has nothing at all of the kind. */
const NOTHING = { reason: 'MISSING', violation: null };

/** For a record that has nothing of the kind: says what it has instead. */
export function missingFault(walker: Walker, root: Scope): Fault {
  const way = wayTo(root.node, 'representations', ({ name }) => name === 'Representations');
  if (way.length > 0) return missingRepresentation(walker, root, way);
  const rules = decisiveRules(root.node);
  const named = rules.find(({ traits }) => traits.has('named'));
  const { violation, cause } = named
    ? absentFault(walker, named, root)
    : missingValue(walker, root, rules);
  return { violation, cause: { ...cause, identity: NOTHING } };
}

/** For a rule that finds no record of the name that it looks for: "Pset_WallCommon has no FireRating". */
export function absentFault(walker: Walker, node: AttributeNode, scope: Scope): Fault {
  const below = wayTo(node, 'named', picksByName);
  const { entities } = below.at(-1) ?? node;
  // The owner is the nearest record above that was picked by name, or else the checked one.
  let [owner, way] = [scope, below];
  while (owner.via && namesOf(owner).length === 0)
    [owner, way] = [owner.via.scope, [owner.via.attribute, ...way]];
  const names = entities.flatMap((each) => each.names);
  const isOfType = way.some(({ name }) => name === 'RelatingType');
  const isUntyped = isOfType && walker.declaration(node, scope.entity).findsTyping;
  const subject =
    subjectOf(owner) +
    (isOfType && !isUntyped && way.at(-1)?.name !== 'RelatingType' ? "'s type" : '');
  const title = `${subject} has no ${isUntyped ? 'type' : namedLabel(entities[0]?.noun ?? '', names)}`;
  const found = namesAlong(walker, owner, way);
  const advice = failureMessage(
    entities.flatMap(({ attributes }) =>
      attributes.filter(({ name }) => name === 'Name').flatMap(constraintsOn),
    ),
  );
  const violation = at(walker.model, owner.id, {
    code: 'MISSING_VALUE',
    message: sentences([advice, title, slipHint(names, found)]),
    path: pathOf(node, scope),
    expected: isUntyped ? namedTypes([node]) : listed(names.map(inQuotes), 'or'),
    found: listed(found.map(inQuotes), 'and') || null,
  });
  const identity = { ...NOTHING, absent: [namesOf(owner), isOfType, isUntyped || names] };
  return { violation, cause: { title, advice, reason: 'MISSING', identity } };
}

export function nameOf({ model }: Walker, { value }: Member): string | null {
  return isReference(value) ? textAt(model, value.id, 'Name') : null;
}

function namesAlong(
  walker: Walker,
  scope: Scope,
  [node, ...rest]: readonly AttributeNode[],
): string[] {
  if (!node || !scope.node.attributes.includes(node)) return [];
  return walker.members(node, scope).flatMap((member) => {
    if (rest.length === 0) return nameOf(walker, member) ?? [];
    const scopes = member.choice?.best.flatMap((rule) => walker.scopes(rule, member)) ?? [];
    return scopes.flatMap((inner) => namesAlong(walker, inner, rest));
  });
}

function missingValue(walker: Walker, root: Scope, rules: readonly AttributeNode[]): Fault {
  const expected = namedTypes(rules);
  const found = listed(rules.flatMap((node) => walker.members(node, root)).map(valueLabel), 'and');
  const title = `${subjectOf(root)} has no ${listed(rules.map(soughtLabel), 'or')}`;
  const advice =
    exportAdvice(walker.model.schema, rules) ?? failureMessage(rules.flatMap(constraintsOn));
  const own = found
    ? `${title} that is ${expected ?? 'of the right type'}; it has ${found}`
    : title;
  const message = sentences([failureMessage(rules.flatMap(constraintsOn)), own]);
  const violation = at(walker.model, root.id, {
    code: 'MISSING_VALUE',
    message,
    path: rules[0]?.name ?? '',
    expected,
    found: found || null,
  });
  return { violation, cause: { title, advice, reason: 'MISSING', identity: NOTHING } };
}

function missingRepresentation(walker: Walker, root: Scope, way: AttributeNode[]): Fault {
  const { model } = walker;
  const nodes = (way.at(-1)?.entities ?? []).flatMap((node) => [
    node,
    ...node.references.flatMap(({ bodies }) => [...bodies.values()]),
  ]);
  const constraints = nodes.flatMap(identifierRules).flatMap(constraintsOn);
  const identifier = listed(constraints.map(expectation), 'or');
  const kind = namedTypes(way.slice(-1));
  const found = listed(
    representationsOf(walker, root).map((id) => identifierLabel(model, id)),
    'and',
  );
  const wanted = identifier ? `${identifier} representation` : (found && kind) || 'representation';
  const authors = failureMessage(constraints);
  const violation = at(model, root.id, {
    code: 'MISSING_REPRESENTATION',
    message: sentences([authors, `No ${wanted}; it has ${found || 'no shape'}.`]),
    path: way.map(({ name }) => name).join('.'),
    expected: identifier || kind,
    found: found || null,
  });
  const title = `${subjectOf(root)} has no ${identifier ? wanted : (nodes[0]?.noun ?? 'representation')}`;
  const advice = exportAdvice(model.schema, nodes.flatMap(itemRules)) ?? authors;
  return { violation, cause: { title, advice, reason: 'MISSING', identity: NOTHING } };
}

function identifierLabel(model: RecordReader, id: StepId): string {
  const entity = model.entityOf(id);
  if (!entity) return `a broken reference to #${id}`;
  const identifier = textOf(model.attribute(id, 'RepresentationIdentifier'));
  const label = identifier === null ? 'one with no identifier' : inQuotes(identifier);
  return entity.name === 'IfcShapeRepresentation' ? label : `${label} (${entity.name})`;
}
