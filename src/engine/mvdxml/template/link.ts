import { cached } from '../../../common/cached.js';
import type { IfcSchema } from '../../../ifc/schema/schema.js';
import { compare, type Comparing } from '../expression/compare.js';
import { fixedValues, SELF, type Condition } from '../expression/condition.js';
import { evaluate } from '../expression/logic.js';
import { Branches } from './branches.js';
import {
  childrenOf,
  constraintsOn,
  picksByName,
  rulesFor,
  withBodies,
  type CompiledConstraint,
  type EntityNode,
  type RuleNode,
  type Trait,
} from './nodes.js';

const SHAPE_ATTRIBUTES = ['Representations', 'MappedRepresentation', 'HasShapeAspects'];
const SHAPE_ENTITIES = ['IfcShapeRepresentation', 'IfcShapeAspect'];

const SOURCES: readonly (readonly [Trait, (node: RuleNode) => boolean])[] = [
  ['constrained', (node) => node.constraints.length > 0 || node.error === 'CONTENT'],
  // A misspelt attribute counts as unset, which fails nothing but a constraint.
  [
    'faulty',
    ({ kind, error, traits }) => !!error && (kind === 'entity' || traits.has('constrained')),
  ],
  ['demanding', (node) => node.constraints.some(({ demanding }) => demanding)],
  ['named', picksByName],
  ['representations', (node) => node.kind === 'attribute' && node.name === 'Representations'],
  ['aspects', (node) => node.name === 'HasShapeAspects' || node.name === 'IfcShapeAspect'],
  [
    'yields',
    ({ kind, name, ruleId }) =>
      ruleId !== null || (kind === 'attribute' ? SHAPE_ATTRIBUTES : SHAPE_ENTITIES).includes(name),
  ],
];

/** Whether a condition is false when nothing is set. */
export function isDemanding({ logic, numbers }: Condition, schema: IfcSchema): boolean {
  const nothing: Comparing = {
    schema,
    numbers,
    valueAt: () => undefined,
    quantity: (amount) => ({ amount, tolerance: 0 }),
    isUnique: () => null,
  };
  return evaluate(logic, (term) => compare(term, nothing)) === false;
}

/** Works out what needs the whole graph: each node's names and traits, and each constraint's anchor. */
export function link(nodes: readonly RuleNode[]): void {
  const parents = new Map<RuleNode, RuleNode[]>();
  for (const node of nodes) {
    for (const [child] of childrenOf(node)) cached(parents, child, () => []).push(node);
  }
  for (const node of nodes) {
    if (node.kind !== 'entity' || !node.parent) continue;
    node.names = withBodies(node)
      .flatMap((each) => rulesFor('Name', each))
      .flatMap(constraintsOn)
      .flatMap(({ logic }) => fixedValues(logic, SELF) ?? [])
      .map(({ text }) => text);
  }
  for (const node of nodes) {
    for (const constraint of node.constraints.filter(({ ruleIds }) => ruleIds.length > 0)) {
      constraint.anchor = anchorOf(constraint);
      const branches = new Branches([{ node: constraint.anchor, prefix: '' }], constraint.ruleIds);
      if (branches.meetsError) node.error = 'CONTENT';
    }
  }
  for (const [trait, isSource] of SOURCES) {
    const marked = new Set(nodes.filter(isSource));
    for (const node of marked) {
      node.traits.add(trait);
      for (const parent of parents.get(node) ?? []) marked.add(parent);
    }
  }
}

function anchorOf({ attribute, ruleIds }: CompiledConstraint): EntityNode {
  let node = attribute.parent;
  while (node.parent && !new Branches([{ node, prefix: '' }], ruleIds).reachesAll) {
    node.contextual = true;
    node = node.parent.parent;
  }
  return node;
}
