import type { RecordReader } from '../../../ifc/model.js';
import { isReference, isTyped, type StepId } from '../../../ifc/values.js';
import type { Violation } from '../../checks/verdict.js';
import { constraintsOn, type AttributeNode, type CompiledConstraint } from './nodes.js';
import type { Member, Scope, Walker } from './walker.js';
import {
  attributeLabel,
  authorsMessage,
  expectation,
  listed,
  recordLabel,
  sentences,
  valueLabel,
} from './wording.js';

export function unsetViolation({ model }: Walker, node: AttributeNode, scope: Scope): Violation {
  const demands = constraintsOn(node).filter(({ demanding }) => demanding);
  const expected = listed(demands.map(expectation), 'and') || namedTypes([node]);
  const statement = `${recordLabel(model, scope.id)} has no ${attributeLabel(node.name)}`;
  const authors = authorsMessage(
    demands.flatMap(({ source }) => source.messages),
    false,
  );
  return at(model, scope.id, {
    code: 'UNSET_ATTRIBUTE',
    message: sentences([authors, expecting(statement, expected)]),
    path: pathOf(node, scope),
    expected,
    found: null,
  });
}

export function typeViolation({ model }: Walker, member: Member): Violation {
  const { value, entity, attribute, scope } = member;
  const expected = namedTypes([attribute]) ?? member.declaration.declared;
  const path = pathOf(attribute, scope);
  const has = `${recordLabel(model, scope.id)} has ${memberLabel(member)}`;
  if (value === null || (isReference(value) && !entity)) {
    const cause = !isReference(value)
      ? 'unset, or mapped to nothing'
      : model.lineOf(value.id) === undefined
        ? `#${value.id}, which is not in the file`
        : `#${value.id}, whose entity ${model.schema.name} does not define`;
    const message = expecting(`${has} ${cause}`, expected);
    const found = value === null ? null : valueLabel(member);
    return at(model, scope.id, { code: 'BROKEN_REFERENCE', message, path, expected, found });
  }
  const shown = isTyped(value) ? `${value.type} ${valueLabel(member)}` : valueLabel(member);
  const found = entity || isTyped(value) || member.declaration.fits(value) ? member.type : shown;
  return at(model, isReference(value) ? value.id : scope.id, {
    code: 'WRONG_TYPE',
    message: expecting(`${has} ${shown}`, expected),
    path,
    expected,
    found,
  });
}

export function constraintViolation(
  { model }: Walker,
  member: Member,
  constraint: CompiledConstraint,
): Violation {
  const { attribute, scope, count } = member;
  const expected = expectation(constraint);
  const isCount =
    count !== undefined && constraint.terms.some(({ left }) => left.metric === 'Size');
  const found = isCount ? String(count) : valueLabel(member);
  const what = isCount ? `${found} in ${attribute.name}` : `${memberLabel(member)} ${found}`;
  const statement = `${recordLabel(model, scope.id)} has ${what}`;
  return at(model, scope.id, {
    code: 'WRONG_VALUE',
    message: sentences([
      authorsMessage(constraint.source.messages, false),
      expecting(statement, expected),
    ]),
    path: pathOf(attribute, scope),
    expected,
    found,
  });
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

function pathOf(node: AttributeNode, { via }: Scope): string {
  return via ? `${pathOf(via.attribute, via.scope)}.${node.name}` : node.name;
}

function expecting(statement: string, expected: string | null): string {
  return expected ? `${statement}; expected ${expected}.` : `${statement}.`;
}
