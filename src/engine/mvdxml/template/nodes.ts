import type { Entity } from '../../../ifc/schema/schema.js';
import type { ConceptTemplate } from '../concept-template.js';
import type { Condition } from '../expression/condition.js';

/** A template with all that it refers to, compiled for one IFC schema. The graph may be cyclic. */
export interface CompiledTemplate {
  readonly template: ConceptTemplate;
  readonly root: EntityNode;
  readonly applicable: ReadonlySet<Entity>;
  /** False if an applicable entity is misspelt, so that no record can be ruled out. */
  readonly applicabilityIsKnown: boolean;
  /** Why it cannot be evaluated as a whole; empty if it can. */
  readonly problems: readonly string[];
  /** What it names that this schema lacks. */
  readonly notes: readonly string[];
}

/** What holds of a node or of anything beneath it. */
export type Trait =
  | 'constrained'
  /** A constraint is false when nothing is set. */
  | 'demanding'
  /** An error in the rules may change which values match. */
  | 'faulty'
  /** It picks records by their names. */
  | 'named'
  | 'representations'
  | 'aspects'
  /** It adds a binding, a representation or an aspect to a result. */
  | 'yields';

interface Node {
  readonly name: string;
  readonly ruleId: string | null;
  readonly constraints: CompiledConstraint[];
  readonly traits: Set<Trait>;
  /** The rule's own error: a misspelt name, or one that may hide constraints and rule ids. */
  error: 'NAME' | 'CONTENT' | undefined;
}

export interface AttributeNode extends Node {
  readonly kind: 'attribute';
  readonly parent: EntityNode;
  readonly entities: EntityNode[];
}

/** An entity rule or, with no parent, the top of a template. */
export interface EntityNode extends Node {
  readonly kind: 'entity';
  readonly parent: AttributeNode | undefined;
  readonly attributes: AttributeNode[];
  readonly references: Reference[];
  /** Its entity in a modeller's words: `wall`, `property set`. */
  readonly noun: string;
  /** The names that its constraints fix, if any. They pick the records that it is about. */
  names: readonly string[];
  /** A constraint beneath it looks above it, so its result for a record cannot be reused. */
  contextual: boolean;
}

export type RuleNode = AttributeNode | EntityNode;

export interface Reference {
  readonly prefix: string;
  /** The template, or the closest of its sub-templates, for each entity that it applies to. */
  readonly bodies: ReadonlyMap<Entity, EntityNode>;
}

export interface CompiledConstraint extends Condition {
  readonly attribute: AttributeNode;
  /** If it names other rules: the nearest rule around it that holds them all. */
  anchor: EntityNode | undefined;
  readonly demanding: boolean;
}

/** The nodes directly beneath one, each with the prefix that it adds to rule ids. */
export function childrenOf(node: RuleNode): [RuleNode, string][] {
  if (node.kind === 'attribute') return node.entities.map((entity) => [entity, '']);
  return [
    ...node.attributes.map((attribute): [RuleNode, string] => [attribute, '']),
    ...node.references.flatMap(({ bodies, prefix }) =>
      [...new Set(bodies.values())].map((body): [RuleNode, string] => [body, prefix]),
    ),
  ];
}

/** The attribute rules from `root` down to the nearest one that `isGoal`, within a trait. */
export function wayTo(
  root: RuleNode,
  trait: Trait,
  isGoal: (node: AttributeNode) => boolean,
): AttributeNode[] {
  const ways = new Map<RuleNode, AttributeNode[]>([
    [root, root.kind === 'attribute' ? [root] : []],
  ]);
  for (const [node, way] of ways) {
    if (node.kind === 'attribute' && isGoal(node)) return way;
    for (const [child] of childrenOf(node)) {
      if (!ways.has(child) && child.traits.has(trait))
        ways.set(child, child.kind === 'attribute' ? [...way, child] : way);
    }
  }
  return [];
}

/** Whether an error on or beneath the rule leaves open which paths its constraints allow. */
export function isDoubtful({ traits }: RuleNode): boolean {
  return traits.has('faulty') && traits.has('constrained');
}

export function picksByName(node: RuleNode): boolean {
  return node.kind === 'attribute' && node.entities.some(({ names }) => names.length > 0);
}

/** The constraints that stand on an attribute's values: its own and its entity rules'. */
export function constraintsOn(node: AttributeNode): CompiledConstraint[] {
  return [node, ...node.entities].flatMap(({ constraints }) => constraints);
}

export function rulesFor(name: string, { attributes }: EntityNode): AttributeNode[] {
  return attributes.filter((node) => node.name === name);
}

export function entityNames({ entities }: AttributeNode): string[] {
  return entities.map(({ name }) => name);
}

/** An entity rule, and the tops of the templates that it refers to. */
export function withBodies(node: EntityNode): EntityNode[] {
  return [node, ...node.references.flatMap(({ bodies }) => [...new Set(bodies.values())])];
}
