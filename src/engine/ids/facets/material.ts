import { BoundedMap } from '../../../common/bounded-map.js';
import { cached, lastCached } from '../../../common/cached.js';
import { inQuotes } from '../../../common/wording.js';
import type { Elements } from '../../../ifc/elements/elements.js';
import { MATERIAL_DEFINITIONS } from '../../../ifc/elements/material-properties.js';
import { materialAssociationsOf, materialsBelow } from '../../../ifc/elements/materials.js';
import { reachedFrom } from '../../../ifc/elements/nesting.js';
import { distinct, isA, textAt } from '../../../ifc/elements/records.js';
import type { StepId } from '../../../ifc/values.js';
import { matcherOf } from '../restriction.js';
import type { MaterialFacet } from '../specification.js';
import { describe, someOf } from '../wording.js';
import { isObjectDefinition, shortfalls, type FacetTest, type Observation } from './facet-test.js';
import { textHints } from './hints.js';

const MAX_CACHED_DEFINITIONS = 5000;
const USAGES = ['IfcMaterialLayerSetUsage', 'IfcMaterialProfileSetUsage'];

/** The materials of one model's records, read once for all facets. Those of parts do not count for the whole. */
export class Materials {
  readonly of = lastCached((id: StepId): { expressId: StepId | undefined; texts: string[] } => {
    const { definitions } = materialAssociationsOf(this.elements, id);
    // Each element has a usage of its own, and shares the set that it leads to.
    const shared = definitions.flatMap((each) =>
      USAGES.some((entity) => isA(this.elements.model, each, entity))
        ? materialsBelow(this.elements, each)
        : each,
    );
    return { expressId: definitions[0], texts: shared.flatMap((each) => this.#textsOf(each)) };
  });
  readonly #texts = new BoundedMap<StepId, string[]>(MAX_CACHED_DEFINITIONS);

  constructor(private readonly elements: Elements) {}

  #textsOf(definition: StepId): string[] {
    const { model } = this.elements;
    return cached(this.#texts, definition, () => {
      const all = [definition, ...reachedFrom(this.elements, [definition], materialsBelow)];
      const texts = all.flatMap((id) => {
        const isPart = MATERIAL_DEFINITIONS.some((entity) => isA(model, id, entity));
        return (isPart ? ['Name', 'Category'] : ['LayerSetName']).flatMap(
          (name) => textAt(model, id, name) || [],
        );
      });
      return distinct(texts);
    });
  }
}

/** One name or category is enough. */
export function materialTest({ value }: MaterialFacet, materials: Materials): FacetTest {
  const matcher = matcherOf(value);
  const none: Observation = {
    holds: false,
    shortfall: shortfalls('NO_MATERIAL', 'MISSING', () => ({
      title: 'There is no material',
      advice: 'Give it, or its type, a material.',
      isAbsence: true,
    }))(),
  };
  const wrong = shortfalls('WRONG_VALUE', 'INVALID', () => ({
    title: `No material is ${describe(value ?? {})}`,
    advice: 'Correct the name or the category of the material.',
  }))();

  return {
    mayHoldFor: isObjectDefinition,
    observe(id) {
      const { expressId, texts } = materials.of(id);
      if (expressId === undefined) return none;
      const found = (): string => someOf(texts.map(inQuotes), 'and') || 'a material with no name';
      if (!matcher || texts.some((text) => matcher.has(text)))
        return { holds: true, expressId, found };
      return {
        holds: false,
        shortfall: wrong,
        expressId,
        found,
        hints: () => textHints(texts, matcher),
      };
    },
  };
}
