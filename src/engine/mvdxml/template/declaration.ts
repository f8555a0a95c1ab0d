import { cached } from '../../../common/cached.js';
import type { DeclaredType, Entity, IfcSchema } from '../../../ifc/schema/schema.js';
import { isEnumeration, type Value } from '../../../ifc/values.js';
import {
  distance,
  distanceByKind,
  entitiesOf,
  lineageOf,
  simpleKindOf,
  type SimpleKind,
} from '../type-names.js';
import type { AttributeNode, EntityNode } from './nodes.js';

export const TYPING = 'IfcRelDefinesByType';

/** The entity rules that a value's type matches. */
export interface Choice {
  readonly all: readonly EntityNode[];
  /** The most specific ones, which decide. */
  readonly best: readonly EntityNode[];
}

/** A rule's declarations live as long as its compiled template, which is for one schema. */
const declarations = new WeakMap<AttributeNode, Map<Entity, Declaration>>();

export function declarationOf(node: AttributeNode, entity: Entity, schema: IfcSchema): Declaration {
  return (
    declarations.get(node)?.get(entity) ??
    cached(
      cached(declarations, node, () => new Map()),
      entity,
      () => new Declaration(node, entity, schema),
    )
  );
}

/** Whether the rule finds the typing relationship, whatever a schema calls the inverse. */
export function findsTyping({ name, entities }: AttributeNode): boolean {
  return (
    name === 'IsTypedBy' ||
    (name === 'IsDefinedBy' && entities.some((each) => each.name === TYPING))
  );
}

/** An attribute rule as it applies to one entity. */
export class Declaration {
  readonly name: string;
  readonly kind: 'direct' | 'inverse' | 'derived' | 'lacking';
  readonly declared: string;
  readonly isList: boolean;
  readonly mandatory: boolean;
  /** False if the rule holds whatever the record has, so that nothing need be read. */
  readonly mayFail: boolean;
  readonly isDemanding: boolean;
  /** The `Items` of a representation. */
  readonly isItems: boolean;
  readonly findsTyping: boolean;
  /** A list of numbers that may be huge, under a rule that only repeats its declaration. */
  readonly isBulk: boolean;

  readonly #kind: SimpleKind | undefined;
  readonly #choices = new Map<string, Choice | null>();

  constructor(
    private readonly node: AttributeNode,
    readonly entity: Entity,
    private readonly schema: IfcSchema,
  ) {
    const direct = entity.attributes.get(node.name);
    const inverse = entity.inverses.get(node.name);
    this.name = node.name;
    this.isDemanding = node.traits.has('demanding');
    this.findsTyping = findsTyping(node);
    if (direct) this.kind = direct.derived ? 'derived' : 'direct';
    else this.kind = inverse || this.findsTyping ? 'inverse' : 'lacking';
    const type: DeclaredType = (direct ?? inverse)?.type ?? { name: TYPING, aggregates: [] };
    this.declared = type.name;
    const named = schema.type(type.name);
    // A defined type may itself be a list, as a latitude is.
    const namesList = named?.kind === 'defined' && named.underlying.aggregates.length > 0;
    this.isList = type.aggregates.length > 0 || namesList || this.findsTyping;
    const mayBeEmpty = type.aggregates[0]?.lower === 0;
    this.mandatory = this.kind === 'direct' && direct?.optional === false && !mayBeEmpty;
    // A reference may lead nowhere.
    const asksSomething = (): boolean =>
      this.mandatory || node.entities.length > 0 || entitiesOf(type.name, schema).length > 0;
    this.mayFail = node.traits.has('constrained') || (this.kind === 'direct' && asksSomething());
    this.isItems = node.name === 'Items' && entity.lineage.has('IfcRepresentation');
    this.#kind = simpleKindOf(type.name, schema);
    this.isBulk =
      this.kind === 'direct' &&
      this.#kind === 'number' &&
      type.aggregates[0]?.upper === Infinity &&
      !node.traits.has('constrained') &&
      this.choose(type.name) !== null;
  }

  /** Null if there are entity rules and a value of this type matches none. */
  choose(type: string): Choice | null {
    return this.#choices.get(type) ?? cached(this.#choices, type, () => this.#match(type));
  }

  /** Whether a value that does not name its type is of the declared one. */
  fits(value: Value): boolean {
    switch (this.#kind) {
      case 'text':
        return typeof value === 'string';
      case 'number':
        return typeof value === 'number';
      case 'logical':
        return typeof value === 'boolean' || (isEnumeration(value) && value.value === 'UNKNOWN');
      case 'binary':
        return true;
      case undefined:
        return isEnumeration(value) && this.schema.type(this.declared)?.kind === 'enumeration';
    }
  }

  #match(type: string): Choice | null {
    const { node, schema } = this;
    const lineage = lineageOf(type, schema);
    const kind = simpleKindOf(type, schema) === this.#kind ? this.#kind : undefined;
    const matches = node.entities
      .map((rule) => {
        const exact = distance(rule.name, lineage, schema);
        return { rule, distance: exact < Infinity ? exact : distanceByKind(rule.name, kind) };
      })
      .filter((match) => match.distance < Infinity);
    if (matches.length === 0 && node.entities.length > 0) return null;
    const least = matches.reduce((min, match) => Math.min(min, match.distance), Infinity);
    return {
      all: matches.map(({ rule }) => rule),
      best: matches.filter((match) => match.distance === least).map(({ rule }) => rule),
    };
  }
}
