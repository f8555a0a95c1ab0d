import { cached } from '../../../common/cached.js';
import type { Entity, IfcSchema } from '../../../ifc/schema/schema.js';
import { asksUnique, operandsOf, SELF, type Condition } from '../expression/condition.js';
import { declarationOf, type Declaration } from '../template/declaration.js';
import {
  childrenOf,
  constraintsOn,
  isDoubtful,
  type AttributeNode,
  type CompiledTemplate,
  type EntityNode,
  type RuleNode,
} from '../template/nodes.js';
import { entitiesOf } from '../type-names.js';
import { SEES, Sight, type Sees } from './sight.js';

// References and nested concepts can unfold a small template into a huge tree.
const MAX_VISITS = 5000;
const MAX_DEPTH = 40;

/** What conditions ask of the values at one rule id. */
interface Asked {
  sees: Sees;
  /** It matters which of the values are held by one and the same record. */
  byOwner: boolean;
  readonly beneath: Sight;
}

/** Works out what templates, and the conditions on their rule ids, can see of a record. */
export class TemplateSight {
  readonly #roots: readonly EntityNode[];
  readonly #applicable: Iterable<Entity>;
  readonly #asked = new Map<string, Asked>();
  readonly #trail: EntityNode[] = [];
  #isUnbounded = false;
  #visits = 0;

  constructor(
    templates: readonly CompiledTemplate[],
    private readonly schema: IfcSchema,
  ) {
    this.#roots = templates.map(({ root }) => root);
    this.#applicable = templates[0]?.applicable ?? [];
    const nodes = new Set<RuleNode>(this.#roots);
    for (const node of nodes) {
      for (const constraint of node.constraints) this.ask(constraint);
      for (const [child] of childrenOf(node)) nodes.add(child);
    }
  }

  ask({ terms, ruleIds }: Condition, hasNested = false): void {
    // These depend on the very record, and not on what it is like.
    this.#isUnbounded ||= terms.some((term) => asksUnique(term) || term.right.kind === 'operand');
    for (const { slot, metric } of terms.flatMap(operandsOf)) {
      if (slot === SELF) continue;
      const asked = this.#at(ruleIds[slot] ?? '');
      if (metric !== 'Type' && metric !== 'Exists') asked.sees = SEES.values;
      // Branches that use the same rule ids are rivals, unless they lead to the same record.
      asked.byOwner ||= hasNested || ruleIds.length > 1;
    }
  }

  /** A nested concept is about the records at a rule id, which it groups by their owner. */
  nest(ruleId: string, sight: Sight): void {
    const asked = this.#at(ruleId);
    asked.byOwner = true;
    asked.beneath.add(sight);
  }

  /** Unless the templates must `pass`, only their constraints and what was asked for are seen. */
  sight({ pass }: { pass: boolean }): Sight {
    const sight = new Sight();
    for (const root of this.#roots) this.#record(sight, root, undefined, pass);
    sight.isUnbounded ||= this.#isUnbounded || this.#roots.some(isDoubtful);
    return sight;
  }

  #at(ruleId: string): Asked {
    return cached(this.#asked, ruleId, () => ({
      sees: SEES.types,
      byOwner: false,
      beneath: new Sight(),
    }));
  }

  /** `entities` are those that the record may have; undefined for the checked one. */
  #record(sight: Sight, node: EntityNode, entities: Entity[] | undefined, pass: boolean): void {
    const trail = this.#trail;
    if (trail.includes(node) || trail.length > MAX_DEPTH || ++this.#visits > MAX_VISITS) {
      sight.isUnbounded = true;
      return;
    }
    trail.push(node);
    for (const attribute of node.attributes) this.#attribute(sight, attribute, entities, pass);
    for (const { bodies } of node.references)
      for (const body of new Set(bodies.values())) this.#record(sight, body, entities, pass);
    trail.pop();
  }

  #attribute(sight: Sight, node: AttributeNode, owners: Entity[] | undefined, pass: boolean): void {
    const isAlways = (test: (declaration: Declaration) => boolean): boolean =>
      owners?.every((entity) => test(declarationOf(node, entity, this.schema))) ?? false;
    const isJudged =
      node.traits.has('constrained') ||
      (pass && (node.traits.has('representations') || !isAlways(({ mayFail }) => !mayFail)));
    const beneath = new Sight();
    for (const rule of node.entities) {
      if (rule.attributes.length + rule.references.length > 0)
        this.#record(beneath, rule, entitiesOf(rule.name, this.schema), isJudged);
    }
    const asked = this.#askedOf(node);
    if (!isJudged && asked.length === 0 && beneath.isEmpty) return;
    for (const nested of asked.map((each) => each.beneath)) {
      if ((this.#visits += nested.size) > MAX_VISITS) beneath.isUnbounded = true;
      else beneath.add(nested);
    }
    sight.tellsRepeats ||= asked.some(({ byOwner }) => byOwner);
    const isCompared = asked.some(({ sees }) => sees === SEES.values);
    // Records have no values, so to see them costs nothing, and more templates see the same.
    const takesRecords = node.entities.some(({ name }) => this.schema.entity(name));
    // A cause may quote the value that a constraint stands on, whatever that asks.
    const seesValues = takesRecords || isCompared || constraintsOn(node).length > 0;
    const isBulk = asked.length === 0 && beneath.isEmpty && isAlways((each) => each.isBulk);
    const sees = seesValues ? SEES.values : isBulk ? SEES.presence : SEES.types;
    const [owner] = owners ?? this.#applicable;
    const isInverse = !!owner && declarationOf(node, owner, this.schema).kind === 'inverse';
    sight.see({ node, isInverse, sees, beneath });
  }

  /** Any prefix is allowed for, as to see too much does no harm. */
  #askedOf(node: AttributeNode): Asked[] {
    const own = [node, ...node.entities].flatMap(({ ruleId }) => ruleId ?? []);
    return [...this.#asked]
      .filter(([ruleId]) => own.some((each) => ruleId.endsWith(each)))
      .map(([, asked]) => asked);
  }
}
