import type { Classification } from '../../ifc/elements/classifications.js';
import type { PresentationLayer } from '../../ifc/elements/elements.js';
import type { MaterialUse } from '../../ifc/elements/materials.js';
import type { Property, PropertyName } from '../../ifc/elements/properties/property.js';
import type { Optional } from '../../selection/input.js';
import { locateAll, type Located } from '../../service/located.js';
import {
  addFields,
  enumOf,
  field,
  objectType,
  optional,
  RECORD_NUMBER,
  type Resolver,
} from '../fields.js';
import { ElementRef } from '../refs.js';
import { FROM_TYPE, PROPERTY_ARGS, PropertyRef } from './properties.js';

const RoleEnum = enumOf('MaterialRole', 'The way in which an element uses a material.', {
  SINGLE: 'The whole element is made of it.',
  LIST_MEMBER: 'One of a plain list of materials.',
  LAYER: 'A layer of a wall, a slab or a covering.',
  PROFILE: 'A cross section of a beam, a column or a member.',
  CONSTITUENT: 'A named part, such as a window’s frame.',
});

const ClassificationRef = objectType<Located<Classification>>(
  'Classification',
  'An element’s place in a classification system.',
);
addFields(ClassificationRef, {
  system: optional('String', 'The name of the system: Uniclass, OmniClass.'),
  edition: optional('String', 'The edition of the system.'),
  code: optional('String', 'The code within the system.'),
  name: optional('String', 'What the code stands for.'),
  location: optional('String', 'Where it is defined, often a URL.'),
  broader: field([ClassificationRef], 'The codes that it hangs from, the nearest first.').from(
    async (narrower, _args, context) =>
      heldBy(narrower, await context.load(narrower.model, 'broaderCodes', narrower.expressId)),
  ),
  fromType: FROM_TYPE,
  expressId: RECORD_NUMBER,
});

const MaterialRef = objectType<Located<MaterialUse>>(
  'Material',
  'One material as an element uses it.',
);
addFields(MaterialRef, {
  name: optional(
    'String',
    'The material’s name. A layer may have no material, as an air gap does.',
  ),
  category: optional('String', 'The material’s category: concrete, steel.'),
  role: field(RoleEnum, 'How it is used.'),
  setName: optional('String', 'The name of the set of layers, profiles or constituents.'),
  partName: optional('String', 'The name of the layer, profile or constituent.'),
  thickness: optional('Float', 'A layer’s thickness in metres; null if its unit is not known.'),
  fraction: optional('Float', 'A constituent’s share of the whole, from 0 to 1.'),
  profileName: optional('String', 'The name of a profile’s cross section: IPE200.'),
  properties: field(
    [PropertyRef],
    'Those of the layer, profile or constituent, then the material’s: MassDensity.',
    PROPERTY_ARGS,
  ).from(propertiesFrom('materialProperties')),
  profileProperties: field(
    [PropertyRef],
    'Those of a profile’s cross section.',
    PROPERTY_ARGS,
  ).from(propertiesFrom('profileProperties')),
  classifications: field(
    [ClassificationRef],
    'The codes of the material, and of the layer, profile or constituent.',
  ).from(async (use, _args, context) =>
    heldBy(use, await context.load(use.model, 'materialClassifications', use.definition)),
  ),
  fromType: FROM_TYPE,
  expressId: optional('StepId', 'The record of the IfcMaterial.'),
});

const LayerRef = objectType<PresentationLayer>('PresentationLayer', 'A CAD layer.');
addFields(LayerRef, {
  name: optional('String', 'Its name: A-WALL.'),
  description: optional('String', 'Its description.'),
  identifier: optional('String', 'Its id in the authoring tool.'),
  expressId: RECORD_NUMBER,
});

addFields(ElementRef, {
  materials: field(
    [MaterialRef],
    'Its own materials, with layers in their order; its type’s if it has none.',
  ).from(async ({ model, expressId }, _args, context) =>
    locateAll(model, await context.load(model, 'materials', expressId)),
  ),
  classifications: field(
    [ClassificationRef],
    'Its own, then its type’s in the systems in which it has none.',
  ).from(async ({ model, expressId }, _args, context) =>
    locateAll(model, await context.load(model, 'classifications', expressId)),
  ),
  layers: field(
    [LayerRef],
    'The presentation layers of its representations and their items, mapped ones included.',
  ).from(({ model, expressId }, _args, context) => context.load(model, 'layers', expressId)),
});

/** What hangs from something that an element has from its type is from its type too. */
function heldBy<T>(
  { model, fromType }: Located<{ fromType: boolean }>,
  records: readonly T[],
): Located<T>[] {
  return records.map((record) => ({ ...record, model, fromType }));
}

function propertiesFrom(
  operation: 'materialProperties' | 'profileProperties',
): Resolver<Located<MaterialUse>, Optional<PropertyName>, Property[]> {
  return async (use, { set, name }, context) =>
    heldBy(use, await context.load(use.model, operation, use.definition)).filter(
      (each) => each.set === (set ?? each.set) && each.name === (name ?? each.name),
    );
}
