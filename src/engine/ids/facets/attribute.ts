import { cached, lastCached } from '../../../common/cached.js';
import type { Elements } from '../../../ifc/elements/elements.js';
import { ContentReader } from '../../../ifc/elements/properties/content.js';
import type { Attribute, Entity } from '../../../ifc/schema/schema.js';
import type { StepId } from '../../../ifc/values.js';
import { kindOfType } from '../literals.js';
import { Matcher, matcherOf } from '../restriction.js';
import type { AttributeFacet } from '../specification.js';
import { describe, nameOf, sentence } from '../wording.js';
import { shortfalls, type FacetTest, type Observation } from './facet-test.js';
import { valueHints } from './hints.js';
import { matchValues, valuesIn, valuesText, type ModelValue } from './values.js';

/** What an attribute holds that is not null. */
interface Held {
  /** The first record that it refers to. */
  readonly reference: StepId | undefined;
  readonly values: readonly ModelValue[];
}

/** The attributes of one model's records, read once for all facets. */
export class Attributes {
  readonly #reader: ContentReader;
  readonly #read = lastCached<StepId, Map<Attribute, Held | null>>(() => new Map());

  constructor(readonly elements: Elements) {
    this.#reader = new ContentReader(elements.model, elements.units);
  }

  heldBy(id: StepId, attribute: Attribute): Held | null {
    const { model } = this.elements;
    return cached(this.#read(id), attribute, () =>
      model.attribute(id, attribute.name) === null
        ? null
        : {
            reference: model.referencesAt(id, attribute.name)[0],
            values: valuesIn(this.#reader.ofAttribute(id, attribute), model.schema),
          },
    );
  }
}

/** No attribute comes from the type. Of several that the name matches, one is enough. */
export function attributeTest(facet: AttributeFacet, source: Attributes): FacetTest {
  const { model } = source.elements;
  const [names, matcher] = [new Matcher(facet.name), matcherOf(facet.value)];

  const label = nameOf(facet.name, 'an attribute');
  const advice = 'Fill it in. What only a type has does not count for its elements.';
  const unset: Observation = {
    holds: false,
    shortfall: shortfalls('NO_ATTRIBUTE', 'MISSING', () => ({
      title: sentence(`${label} is not set`),
      advice,
      isAbsence: true,
    }))(),
  };
  const lacked = shortfalls('NO_SUCH_ATTRIBUTE', 'MISSING', (entity) => ({
    title: `In ${model.schema.name}, ${entity} does not have ${label}`,
    advice: 'Export it in an IFC version, or as an entity, that has this attribute.',
    isAbsence: true,
  }));
  const empty = shortfalls('EMPTY_VALUE', 'MISSING', (name) => ({
    title: `${name} is empty`,
    advice,
  }));
  const wrong = shortfalls('WRONG_VALUE', 'INVALID', (name) => ({
    title: `${name} is not ${describe(facet.value ?? {})}`,
    advice: 'Correct the value.',
  }));
  const byEntity = new Map<Entity | undefined, (readonly [Attribute, isSingle: boolean])[]>();
  const attributesOf = (entity: Entity | undefined): (readonly [Attribute, boolean])[] =>
    byEntity.get(entity) ??
    cached(byEntity, entity, () =>
      [...(entity?.attributes.values() ?? [])]
        .filter(({ name, derived }) => !derived && names.has(name))
        .map(
          (each) =>
            [
              each,
              each.type.aggregates.length === 0 && !!kindOfType(model.schema, each.type.name),
            ] as const,
        ),
    );

  function observeOne(id: StepId, attribute: Attribute, isSingle: boolean): Observation {
    const { name } = attribute;
    const held = source.heldBy(id, attribute);
    if (!held) return unset;
    const { reference, values } = held;
    if (reference === undefined && values.length === 0)
      return { holds: false, shortfall: empty(name) };
    const found = (): string => (reference === undefined ? valuesText(values) : `#${reference}`);
    if (!matcher) return { holds: true, found };

    const holds = isSingle && matchValues(values, matcher);
    const hints = (): string[] =>
      isSingle
        ? valueHints(values, matcher)
        : ['IDS cannot check the value of a list, a select or an entity.'];
    return holds === false ? { holds, shortfall: wrong(name), found, hints } : { holds, found };
  }

  return {
    mayHoldFor: (entity) => attributesOf(entity).length > 0,
    observe(id) {
      const entity = model.entityOf(id);
      const attributes = attributesOf(entity);
      if (attributes.length === 0) return { holds: false, shortfall: lacked(entity?.name) };
      let best = unset;
      for (const [attribute, isSingle] of attributes) {
        const observation = observeOne(id, attribute, isSingle);
        if (observation.holds) return observation;
        if (best === unset || observation.holds === null) best = observation;
      }
      return best;
    },
  };
}
