import { cached } from '../../../common/cached.js';
import { aspectsThroughMaps } from '../../../ifc/elements/shapes.js';
import type { RecordReader } from '../../../ifc/model.js';
import type { Entity } from '../../../ifc/schema/schema.js';
import {
  isList,
  isReference,
  isTyped,
  referencesIn,
  type StepId,
  type Value,
} from '../../../ifc/values.js';
import { Undecided } from '../diagnostics.js';
import { plain, type Bound } from '../expression/compare.js';
import { Declaration, TYPING, type Choice } from './declaration.js';
import { unmap, type Unmapped } from './mapped.js';
import type { AttributeNode, EntityNode } from './nodes.js';

const MAX_STEPS = 5_000_000;
const MAX_DEPTH = 200;

/** A record under the rules of one node. */
export interface Scope {
  readonly id: StepId;
  readonly entity: Entity;
  readonly node: EntityNode;
  /** What the reference that led to this node adds to its rule ids. */
  readonly prefix: string;
  /** How the record was reached; undefined for the one that is checked. */
  readonly via: Member | undefined;
  /** It is an item or lies beneath one, so every member of its lists must match. */
  readonly whole: boolean;
  readonly depth: number;
}

/** One value of an attribute. */
export interface Member extends Bound {
  count: number | undefined;
  readonly scope: Scope;
  readonly attribute: AttributeNode;
  readonly declaration: Declaration;
  /** Null if it is of no type that the rule names, or leads nowhere. */
  readonly choice: Choice | null;
}

/** Reads a model along a template's rules, within limits. Every kind of evaluation goes through it. */
export class Walker {
  /** The values read so far, a measure of work. */
  steps = 0;
  /** How often a cycle has been cut. A result that rests on a cut must not be reused. */
  cuts = 0;
  #limit = MAX_STEPS;
  readonly #declarations = new Map<AttributeNode, Map<Entity, Declaration>>();
  /** The representations of the record that is being checked, whose items each ask for the type. */
  readonly #unmapped = new Map<StepId, Unmapped | null>();

  constructor(
    readonly model: RecordReader,
    readonly followMappedItems: boolean,
  ) {}

  /** Starts on a record, with a fresh allowance of steps. */
  start(id: StepId, entity: Entity, node: EntityNode, prefix = ''): Scope {
    this.#limit = this.steps + MAX_STEPS;
    if (this.followMappedItems) this.#unmapped.clear();
    const whole =
      entity.lineage.has('IfcRepresentationItem') || entity.lineage.has('IfcProfileDef');
    return { id, entity, node, prefix, via: undefined, whole, depth: 0 };
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > this.#limit) {
      throw new Undecided(`The check stopped at its limit of ${MAX_STEPS} values for one record.`);
    }
  }

  declaration(node: AttributeNode, entity: Entity): Declaration {
    let byEntity = this.#declarations.get(node);
    if (!byEntity) this.#declarations.set(node, (byEntity = new Map<Entity, Declaration>()));
    let declaration = byEntity.get(entity);
    if (!declaration)
      byEntity.set(entity, (declaration = new Declaration(node, entity, this.model.schema)));
    return declaration;
  }

  /** Whether every member must match, and not just one. */
  wantsEvery(node: AttributeNode, scope: Scope): boolean {
    const { kind, isItems } = this.declaration(node, scope.entity);
    return kind === 'direct' && (isItems || scope.whole || this.#takesMappedType(node));
  }

  /** The attribute's values, with lists flattened. An inverse gives only those of a named type. */
  members(node: AttributeNode, scope: Scope): Member[] {
    const declaration = this.declaration(node, scope.entity);
    const members: Member[] = [];
    let count = 0;
    const add = (value: Value): void => {
      if (isList(value)) return value.forEach(add);
      // An IfcPropertySetDefinitionSet stands for its members.
      if (isTyped(value) && isList(value.value) && referencesIn(value).length > 0) {
        return add(value.value);
      }
      const member = this.#member(value, node, declaration, scope);
      if (member.choice) count++;
      if (member.choice || declaration.kind !== 'inverse') members.push(member);
    };
    const value = this.#read(node, declaration, scope);
    // A number that is not one leaves its type behind: IFCREAL($).
    if (plain(value) !== null) add(value);
    if (isList(value) && isList(value[0] ?? null)) count = value.length;
    if (declaration.isList) for (const member of members) member.count = count;
    this.spend(1 + (isList(value) ? Math.max(value.length, members.length) : 0));
    return members;
  }

  /** The record under an entity rule, then under each template that the rule refers to. */
  scopes(node: EntityNode, via: Member): Scope[] {
    const { entity, value, scope: outer } = via;
    if (!entity || !isReference(value)) return [];
    if (outer.depth >= MAX_DEPTH) {
      throw new Undecided(`The check stopped at its limit of ${MAX_DEPTH} nested records.`);
    }
    const { id } = value;
    const whole = outer.whole || via.declaration.isItems;
    const own = { id, entity, node, prefix: '', via, whole, depth: outer.depth + 1 };
    const scopes = [own];
    for (const { bodies, prefix } of node.references) {
      const body = bodies.get(entity);
      if (!body) continue;
      // A record that is already being judged by these rules has nothing new to say.
      if (isWithin(outer, id, body)) this.cuts++;
      else scopes.push({ ...own, node: body, prefix });
    }
    return scopes;
  }

  /** The representation that holds an item which was reached through a mapping. */
  sourceOf({ owner, value }: Member): StepId | undefined {
    return this.#unmapped.get(owner)?.sourceOf.get(value);
  }

  #takesMappedType(node: AttributeNode): boolean {
    return this.followMappedItems && node.name === 'RepresentationType';
  }

  #read(node: AttributeNode, declaration: Declaration, { id, entity }: Scope): Value {
    const { model } = this;
    if (declaration.kind === 'lacking') return null;
    if (declaration.kind === 'derived') return this.#derive(id, entity, node.name);
    if (declaration.kind === 'inverse') {
      const isMapped = this.followMappedItems && node.name === 'HasShapeAspects';
      const own = isMapped ? aspectsThroughMaps(model, id) : model.inverse(id, node.name);
      const ids = declaration.findsTyping
        ? [...new Set([...own, ...model.referrers(id, TYPING, 'RelatedObjects')])]
        : own;
      return ids.map((each) => ({ kind: 'reference', id: each }));
    }
    const followed = (this.followMappedItems && declaration.isItems) || this.#takesMappedType(node);
    const unmapped = followed && cached(this.#unmapped, id, () => unmap(model, id) ?? null);
    if (!unmapped) return model.attribute(id, node.name);
    if (declaration.isItems) return unmapped.items;
    const types = new Set(unmapped.sources.map((source) => model.attribute(source, node.name)));
    if (types.size === 1 || !node.traits.has('demanding')) types.delete(null);
    return [...types];
  }

  /** A sub-context takes its derived attributes from its parent; no other derivation is known. */
  #derive(id: StepId, entity: Entity, name: string): Value {
    const parent = this.model.attribute(id, 'ParentContext');
    if (isReference(parent)) return this.model.attribute(parent.id, name);
    throw new Undecided(`${name} of ${entity.name} #${id} is derived, and is not computed.`);
  }

  #member(value: Value, attribute: AttributeNode, declaration: Declaration, scope: Scope): Member {
    let entity: Entity | undefined;
    let type = declaration.declared;
    let usable = value !== null;
    if (isReference(value)) {
      entity = this.model.entityOf(value.id);
      if (entity) type = entity.name;
      else usable = attribute.entities.length === 0 && this.model.lineOf(value.id) !== undefined;
    } else if (isTyped(value)) type = value.type;
    else
      usable &&=
        declaration.fits(value) || (attribute.entities.length === 0 && !declaration.isItems);
    const choice = usable ? declaration.choose(type) : null;
    const owner = scope.id;
    return { value, type, entity, owner, count: undefined, scope, attribute, declaration, choice };
  }
}

function isWithin(innermost: Scope, id: StepId, node: EntityNode): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.via?.scope) {
    if (scope.id === id && scope.node === node) return true;
  }
  return false;
}
