import { cached } from '../../../common/cached.js';
import { inQuotes, listed } from '../../../common/wording.js';
import { textAt } from '../../../ifc/elements/records.js';
import type { RecordReader } from '../../../ifc/model.js';
import { isReference, textOf, type StepId } from '../../../ifc/values.js';
import type { Cause } from '../../checks/verdict.js';
import { identifierRules, representationsOf } from './candidates.js';
import { decisiveRules } from './matcher.js';
import {
  constraintsOn,
  entityNames,
  picksByName,
  rulesFor,
  wayTo,
  withBodies,
  type AttributeNode,
  type EntityNode,
} from './nodes.js';
import {
  at,
  failureMessage,
  isTypesOwn,
  namedTypes,
  namesOf,
  pathOf,
  subjectOf,
  type Fault,
} from './violations.js';
import type { Member, Scope, Walker } from './walker.js';
import {
  expectation,
  exportAdvice,
  insteadHint,
  namedLabel,
  sentences,
  soughtLabel,
  valueLabel,
} from './wording.js';

/** The identity of the cause for a record that has nothing at all of the kind. */
const NOTHING = { reason: 'MISSING', violation: null };

/** The representation that a template looks for, in words. */
interface SoughtRepresentation {
  readonly nodes: readonly EntityNode[];
  readonly path: string;
  readonly identifier: string;
  readonly kind: string | null;
  readonly authors: string | null;
}

/** These words live as long as the compiled template that they are about. */
const soughtBy = new WeakMap<EntityNode, SoughtRepresentation | null>();

/** For a record that has nothing of the kind: says what it has instead. */
export function missingFault(walker: Walker, root: Scope): Fault {
  const sought = cached(soughtBy, root.node, () => soughtRepresentation(root.node));
  if (sought) return missingRepresentation(walker, root, sought);
  const rules = decisiveRules(root.node);
  const named = rules.find(({ traits }) => traits.has('named'));
  const fault = named ? absentFault(walker, named, root) : missingValue(walker, root, rules);
  return { violation: fault.violation, cause: () => ({ ...fault.cause(), identity: NOTHING }) };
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
  const noun = entities.find((each) => each.names.length > 0)?.noun ?? '';
  const title = `${subject} has no ${isUntyped ? 'type' : namedLabel(noun, names)}`;
  const found = namesAlong(walker, owner, way);
  const nameRules = entities.flatMap(withBodies).flatMap((each) => rulesFor('Name', each));
  const authors = failureMessage(nameRules.flatMap(constraintsOn));
  const advice = exportAdvice(walker.model.schema, below.map(entityNames)) ?? authors;
  const violation = at(walker.model, owner.id, {
    code: 'MISSING_VALUE',
    message: sentences([authors, title, insteadHint(noun, names, found)]),
    path: pathOf(node, scope),
    expected: isUntyped ? namedTypes([node]) : listed(names.map(inQuotes), 'or'),
    found: listed(found.map(inQuotes), 'and') || null,
  });
  const absent = [namesOf(owner), isOfType || isTypesOwn(owner), isUntyped || names];
  const identity = { ...NOTHING, absent };
  return { violation, cause: () => ({ title, advice, reason: 'MISSING', identity }) };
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
  const title = `${subjectOf(root)} has no ${listed(
    rules.map((node) => soughtLabel(node)),
    'or',
  )}`;
  const authors = failureMessage(rules.flatMap(constraintsOn));
  const advice = exportAdvice(walker.model.schema, [rules.flatMap(entityNames)]) ?? authors;
  const own = found
    ? `${title} that is ${expected ?? 'of the right type'}; it has ${found}`
    : title;
  const violation = at(walker.model, root.id, {
    code: 'MISSING_VALUE',
    message: sentences([authors, own]),
    path: rules[0]?.name ?? '',
    expected,
    found: found || null,
  });
  return { violation, cause: () => ({ title, advice, reason: 'MISSING', identity: NOTHING }) };
}

function soughtRepresentation(root: EntityNode): SoughtRepresentation | null {
  const way = wayTo(root, 'representations', ({ name }) => name === 'Representations');
  if (way.length === 0) return null;
  const nodes = (way.at(-1)?.entities ?? []).flatMap(withBodies);
  const constraints = nodes.flatMap(identifierRules).flatMap(constraintsOn);
  return {
    nodes,
    path: way.map(({ name }) => name).join('.'),
    identifier: listed(constraints.map(expectation), 'or'),
    kind: namedTypes(way.slice(-1)),
    authors: failureMessage(constraints),
  };
}

function missingRepresentation(walker: Walker, root: Scope, sought: SoughtRepresentation): Fault {
  const { model } = walker;
  const { nodes, path, identifier, kind, authors } = sought;
  const labels = representationsOf(walker, root).map((id) => identifierLabel(model, id));
  const found = listed(labels, 'and');
  const wanted = identifier ? `${identifier} representation` : (found && kind) || 'representation';
  const violation = at(model, root.id, {
    code: 'MISSING_REPRESENTATION',
    message: sentences([authors, `No ${wanted}; it has ${found || 'no shape'}.`]),
    path,
    expected: identifier || kind,
    found: found || null,
  });
  const cause = (): Cause => {
    const title = `${subjectOf(root)} has no ${identifier ? wanted : (nodes[0]?.noun ?? 'representation')}`;
    const items = nodes.flatMap((each) => rulesFor('Items', each)).flatMap(entityNames);
    const advice = exportAdvice(model.schema, [items]) ?? authors;
    return { title, advice, reason: 'MISSING', identity: NOTHING };
  };
  return { violation, cause };
}

function identifierLabel(model: RecordReader, id: StepId): string {
  const entity = model.entityOf(id);
  if (!entity) return `a broken reference to #${id}`;
  const identifier = textOf(model.attribute(id, 'RepresentationIdentifier'));
  const label = identifier === null ? 'one with no identifier' : inQuotes(identifier);
  return entity.name === 'IfcShapeRepresentation' ? label : `${label} (${entity.name})`;
}
