import type { RecordReader } from '../../../ifc/model.js';
import { textOf, type StepId } from '../../../ifc/values.js';
import type { Violation } from '../../checks/verdict.js';
import { identifierRules, representationsOf } from './candidates.js';
import { decisiveRules } from './matcher.js';
import { childrenOf, constraintsOn, type AttributeNode, type RuleNode } from './nodes.js';
import { at, namedTypes } from './violations.js';
import type { Scope, Walker } from './walker.js';
import { authorsMessage, expectation, inQuotes, listed, sentences, valueLabel } from './wording.js';

/** For a record that has nothing of the kind: says what it has instead. */
export function missingViolation(walker: Walker, root: Scope): Violation {
  const way = wayToRepresentations(root.node);
  return way ? missingRepresentation(walker, root, way) : missingValue(walker, root);
}

function missingValue(walker: Walker, root: Scope): Violation {
  const rules = decisiveRules(root.node);
  const expected = namedTypes(rules);
  const names = listed(
    rules.map(({ name }) => name),
    'or',
  );
  const found = listed(rules.flatMap((node) => walker.members(node, root)).map(valueLabel), 'and');
  const messages = rules.flatMap(constraintsOn).flatMap(({ source }) => source.messages);
  const own = `No ${expected ?? 'value'} in ${names}${found ? `; it has ${found}` : ''}.`;
  return at(walker.model, root.id, {
    code: 'MISSING_VALUE',
    message: sentences([authorsMessage(messages, false), own]),
    path: rules[0]?.name ?? '',
    expected,
    found: found || null,
  });
}

function missingRepresentation(walker: Walker, root: Scope, way: AttributeNode[]): Violation {
  const { model } = walker;
  const constraints = (way.at(-1)?.entities ?? [])
    .flatMap((node) => [node, ...node.references.flatMap(({ bodies }) => [...bodies.values()])])
    .flatMap(identifierRules)
    .flatMap(constraintsOn);
  const identifier = listed(constraints.map(expectation), 'or');
  const kind = namedTypes(way.slice(-1));
  const found = listed(
    representationsOf(walker, root).map((id) => identifierLabel(model, id)),
    'and',
  );
  const wanted = identifier ? `${identifier} representation` : (found && kind) || 'representation';
  const authors = authorsMessage(
    constraints.flatMap(({ source }) => source.messages),
    false,
  );
  return at(model, root.id, {
    code: 'MISSING_REPRESENTATION',
    message: sentences([authors, `No ${wanted}; it has ${found || 'no shape'}.`]),
    path: way.map(({ name }) => name).join('.'),
    expected: identifier || kind,
    found: found || null,
  });
}

function identifierLabel(model: RecordReader, id: StepId): string {
  const entity = model.entityOf(id);
  if (!entity) return `a broken reference to #${id}`;
  const identifier = textOf(model.attribute(id, 'RepresentationIdentifier'));
  const label = identifier === null ? 'one with no identifier' : inQuotes(identifier);
  return entity.name === 'IfcShapeRepresentation' ? label : `${label} (${entity.name})`;
}

/** The attribute rules down to the first one for `Representations`. */
function wayToRepresentations(root: RuleNode): AttributeNode[] | undefined {
  const ways = new Map<RuleNode, AttributeNode[]>([[root, []]]);
  for (const [node, way] of ways) {
    if (way.at(-1)?.name === 'Representations') return way;
    for (const [child] of childrenOf(node)) {
      if (ways.has(child) || !child.traits.has('representations')) continue;
      ways.set(child, child.kind === 'attribute' ? [...way, child] : way);
    }
  }
  return undefined;
}
