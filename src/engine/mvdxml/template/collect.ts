import { aspectsThroughMaps } from '../../../ifc/elements/shapes.js';
import type { RecordReader } from '../../../ifc/model.js';
import { isReference, referencesIn, textOf, type StepId } from '../../../ifc/values.js';
import type { Binding } from '../../checks/verdict.js';
import type { Matcher } from './matcher.js';
import type { AttributeNode } from './nodes.js';
import type { Member, Scope } from './walker.js';
import { jsonOf, jsonOfBound } from './wording.js';

const MAX_BINDINGS = 1000;

/** Gathers what matched in a record that passes. */
export class Collector {
  readonly representations = new Set<StepId>();
  readonly bindings: Binding[] = [];
  bindingCount = 0;

  readonly #aspects = new Set<StepId>();
  /** The product shapes that hold a matched representation. */
  readonly #shapes = new Set<StepId>();

  constructor(
    private readonly matcher: Matcher,
    private readonly root: Scope,
  ) {
    this.#record(root, '', false);
  }

  get aspects(): StepId[] {
    if (this.root.node.traits.has('aspects')) return [...this.#aspects];
    const { model, followMappedItems } = this.matcher.walker;
    const identifiers = new Set([...this.representations].map((id) => identifierOf(model, id)));
    identifiers.delete(null);
    return [...this.#shapes]
      .flatMap((shape) =>
        followMappedItems
          ? aspectsThroughMaps(model, shape)
          : model.inverse(shape, 'HasShapeAspects'),
      )
      .filter((aspect) =>
        referencesIn(model.attribute(aspect, 'ShapeRepresentations')).some((id) =>
          identifiers.has(identifierOf(model, id)),
        ),
      );
  }

  /** A representation that is `nested` in an aspect or in another one is not the element's own. */
  #record(scope: Scope, prefix: string, nested: boolean): void {
    const { matcher } = this;
    for (const node of scope.node.attributes) {
      if (!node.traits.has('yields')) continue;
      const { isBulk, kind } = matcher.walker.declaration(node, scope.entity);
      if (isBulk) this.#bulk(node, scope, prefix);
      else if (kind !== 'derived' || scope.entity.attributes.has('ParentContext')) {
        for (const member of matcher.walker.members(node, scope)) {
          if (matcher.matches(member)) this.#member(member, prefix, nested);
        }
      }
    }
  }

  #member(member: Member, prefix: string, nested: boolean): void {
    const { matcher } = this;
    const { value, entity, owner } = member;
    const rules = member.choice?.all.filter((rule) => matcher.matchesRule(rule, member)) ?? [];
    const expressId = isReference(value) ? value.id : owner;
    for (const ruleId of new Set([member.attribute, ...rules].map((rule) => rule.ruleId))) {
      if (ruleId === null) continue;
      this.#bind(() => ({ ruleId: prefix + ruleId, value: jsonOfBound(member), expressId }));
    }
    const isAspect = entity?.name === 'IfcShapeAspect';
    const isRepresentation = entity?.name === 'IfcShapeRepresentation';
    if (isAspect) this.#aspects.add(expressId);
    if (isRepresentation && !nested) {
      this.representations.add(expressId);
      this.#shapes.add(owner);
    }
    for (const scope of rules.flatMap((rule) => matcher.walker.scopes(rule, member))) {
      this.#record(scope, prefix + scope.prefix, nested || isAspect || isRepresentation);
    }
  }

  /** A list of numbers is one binding, cut short. */
  #bulk(node: AttributeNode, { id }: Scope, prefix: string): void {
    const { model } = this.matcher.walker;
    if (!model.isSet(id, node.name)) return;
    for (const ruleId of new Set([node, ...node.entities].map((rule) => rule.ruleId))) {
      if (ruleId === null) continue;
      this.#bind(() => {
        const value = jsonOf(model.attribute(id, node.name));
        return { ruleId: prefix + ruleId, value, expressId: id };
      });
    }
  }

  #bind(make: () => Binding): void {
    if (this.bindingCount++ < MAX_BINDINGS) this.bindings.push(make());
  }
}

function identifierOf(model: RecordReader, id: StepId): string | null {
  return textOf(model.attribute(id, 'RepresentationIdentifier'));
}
