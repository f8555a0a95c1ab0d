// Words what is there and wrong: in full for a violation, and with no record in it for a cause.
import { listed } from '../../../common/wording.js';
import type { RecordReader } from '../../../ifc/model.js';
import { findEntity, ifcSchema, SCHEMA_NAMES, type IfcSchema } from '../../../ifc/schema/schema.js';
import { isEnumeration, isReference, isTyped, type StepId } from '../../../ifc/values.js';
import { identityOfViolation, type Cause, type Violation } from '../../checks/verdict.js';
import { plain } from '../expression/compare.js';
import { identifierRules } from './candidates.js';
import {
  constraintsOn,
  type AttributeNode,
  type CompiledConstraint,
  type EntityNode,
} from './nodes.js';
import type { Member, Scope, Walker } from './walker.js';
import {
  attributeLabel,
  authorsMessage,
  expectation,
  namedSubject,
  recordLabel,
  sentences,
  soughtLabel,
  valueLabel,
} from './wording.js';

export interface Fault {
  readonly violation: Violation;
  readonly cause: Cause;
}

interface Wording extends Pick<Violation, 'code' | 'expected' | 'found'> {
  /** What follows "has", in the message and in the cause's title. */
  readonly detail: string;
  readonly gist: string;
  /** Whether `found` is a kind of thing. A mere value would make a cause of every element. */
  readonly isKind?: boolean;
  readonly constraints?: readonly CompiledConstraint[];
  readonly record?: StepId;
}

export function unsetFault(walker: Walker, node: AttributeNode, scope: Scope): Fault {
  const constraints = constraintsOn(node).filter(({ demanding }) => demanding);
  const isInverse = walker.declaration(node, scope.entity).kind === 'inverse';
  const expected = listed(constraints.map(expectation), 'and') || namedTypes([node]);
  const detail = `no ${isInverse ? soughtLabel(node) : attributeLabel(node.name)}`;
  return invalid(walker, node, scope, {
    code: 'UNSET_ATTRIBUTE',
    detail,
    gist: detail,
    expected,
    found: null,
    constraints,
  });
}

export function typeFault(walker: Walker, member: Member): Fault {
  const { model } = walker;
  const { value, entity, attribute, scope, declaration } = member;
  const expected = namedTypes([attribute]) ?? declaration.declared;
  const label = memberLabel(member);
  if (value === null || (isReference(value) && !entity)) {
    const cause = !isReference(value)
      ? 'unset, or mapped to nothing'
      : model.lineOf(value.id) === undefined
        ? `#${value.id}, which is not in the file`
        : `#${value.id}, whose entity ${model.schema.name} does not define`;
    const found = value === null ? null : valueLabel(member);
    const gist = `${value === null ? 'an unset' : 'a broken'} ${label}`;
    return invalid(walker, attribute, scope, {
      code: 'BROKEN_REFERENCE',
      detail: `${label} ${cause}`,
      gist,
      expected,
      found,
      isKind: true,
    });
  }
  const shown = isTyped(value) ? `${value.type} ${valueLabel(member)}` : valueLabel(member);
  const isKind = entity !== undefined || isTyped(value) || declaration.fits(value);
  return invalid(walker, attribute, scope, {
    code: 'WRONG_TYPE',
    detail: `${label} ${shown}`,
    gist: isKind ? `${label} ${member.type}` : `the wrong kind of ${label}`,
    expected,
    found: isKind ? member.type : shown,
    isKind,
    record: isReference(value) ? value.id : scope.id,
  });
}

export function constraintFault(
  walker: Walker,
  member: Member,
  constraint: CompiledConstraint,
): Fault {
  const { attribute, scope, count } = member;
  const isCount =
    count !== undefined && constraint.terms.some(({ left }) => left.metric === 'Size');
  const found = isCount ? String(count) : valueLabel(member);
  const detail = isCount ? `${found} in ${attribute.name}` : `${memberLabel(member)} ${found}`;
  const value = plain(member.value);
  const isKind =
    !isCount &&
    (typeof value === 'boolean' ||
      isEnumeration(value) ||
      (typeof value === 'string' && /(Type|Identifier)$/.test(attribute.name)));
  const gist = isKind
    ? detail
    : `the wrong ${isCount ? `number of ${attributeLabel(attribute.name)}` : memberLabel(member)}`;
  return invalid(walker, attribute, scope, {
    code: 'WRONG_VALUE',
    detail,
    gist,
    expected: expectation(constraint),
    found,
    isKind,
    constraints: [constraint],
  });
}

function invalid(walker: Walker, node: AttributeNode, scope: Scope, wording: Wording): Fault {
  const {
    code,
    expected,
    found,
    detail,
    gist,
    isKind,
    constraints = [],
    record = scope.id,
  } = wording;
  const { model } = walker;
  const expecting = expected ? `; expected ${expected}` : '';
  const authors = failureMessage(constraints);
  const message = sentences([
    authors,
    `${recordLabel(model, scope.id)} has ${detail}${expecting}.`,
  ]);
  const violation = at(model, record, {
    code,
    message,
    path: pathOf(node, scope),
    expected,
    found,
  });
  const names = namesOf(scope);
  const identity = {
    ...identityOfViolation(isKind ? violation : { ...violation, found: null }),
    ...(names.length > 0 && { names }),
  };
  const title = `${subjectOf(scope)} has ${gist}${expecting}`;
  // A representation's type is wrong as long as its items cannot be right.
  const advice = exportAdvice(model.schema, [node, ...itemRules(scope.node)]) ?? authors;
  return { violation, cause: { title, advice, reason: 'INVALID', identity } };
}

/** The advice for a rule that names only entities which the model's schema lacks. */
export function exportAdvice(schema: IfcSchema, nodes: readonly AttributeNode[]): string | null {
  for (const { entities } of nodes) {
    if (
      entities.length === 0 ||
      entities.some(({ name }) => schema.entity(name) ?? !findEntity(name))
    )
      continue;
    const later = SCHEMA_NAMES.find(
      (each) => each > schema.name && entities.some(({ name }) => ifcSchema(each).entity(name)),
    );
    if (later)
      return `${schema.name} has no ${listed(
        entities.map(({ name }) => name),
        'or',
      )}. Export the model again as ${later}.`;
  }
  return null;
}

export function itemRules({ attributes }: EntityNode): AttributeNode[] {
  return attributes.filter(({ name }) => name === 'Items');
}

export function failureMessage(constraints: readonly CompiledConstraint[]): string | null {
  return authorsMessage(
    constraints.flatMap(({ source }) => source.messages),
    false,
  );
}

/** The names by which the rules picked this record. */
export function namesOf({ via }: Scope): string[] {
  return via?.choice?.best.flatMap(({ names }) => names) ?? [];
}

/** The record as the rules see it, which is the same for all that fail alike. */
export function subjectOf(scope: Scope): string {
  const { node, via } = scope;
  if (!via) return `The ${node.noun}`;
  if (namesOf(scope).length > 0) return namedSubject(node.noun, namesOf(scope));
  const identifier = listed(identifierRules(node).flatMap(constraintsOn).map(expectation), 'or');
  return identifier
    ? `The ${identifier} representation`
    : `The ${memberLabel(via).replace(/^relat(ing|ed) /, '')}`;
}

export function namedTypes(nodes: readonly AttributeNode[]): string | null {
  return (
    listed(
      nodes.flatMap(({ entities }) => entities.map(({ name }) => name)),
      'or',
    ) || null
  );
}

export function at(
  model: RecordReader,
  id: StepId,
  wording: Omit<Violation, 'expressId' | 'line'>,
): Violation {
  return { ...wording, expressId: id, line: model.lineOf(id) ?? null };
}

function memberLabel({ attribute, declaration }: Member): string {
  const label = attributeLabel(attribute.name);
  return declaration.isList ? label.replace(/ies$/, 'y').replace(/(?<!s)s$/, '') : label;
}

export function pathOf(node: AttributeNode, { via }: Scope): string {
  return via ? `${pathOf(via.attribute, via.scope)}.${node.name}` : node.name;
}
