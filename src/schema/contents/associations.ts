import type { Classification } from '../../ifc/elements/classifications.js';
import type { PresentationLayer } from '../../ifc/elements/elements.js';
import type { MaterialUse } from '../../ifc/elements/materials.js';
import { addFields, enumOf, field, objectType, optional, RECORD_NUMBER } from '../fields.js';
import { ElementRef } from '../refs.js';
import { FROM_TYPE } from './properties.js';

const RoleEnum = enumOf('MaterialRole', 'The way in which an element uses a material.', {
  SINGLE: 'The whole element is made of it.',
  LIST_MEMBER: 'One of a plain list of materials.',
  LAYER: 'A layer of a wall, a slab or a covering.',
  PROFILE: 'A cross section of a beam, a column or a member.',
  CONSTITUENT: 'A named part, such as a window’s frame.',
});

const MaterialRef = objectType<MaterialUse>('Material', 'One material as an element uses it.');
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
  fromType: FROM_TYPE,
  expressId: optional('StepId', 'The record of the IfcMaterial.'),
});

const ClassificationRef = objectType<Classification>(
  'Classification',
  'An element’s place in a classification system.',
);
addFields(ClassificationRef, {
  system: optional('String', 'The name of the system: Uniclass, OmniClass.'),
  edition: optional('String', 'The edition of the system.'),
  code: optional('String', 'The code within the system.'),
  name: optional('String', 'What the code stands for.'),
  location: optional('String', 'Where it is defined, often a URL.'),
  fromType: FROM_TYPE,
  expressId: RECORD_NUMBER,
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
  ).from(({ model, expressId }, _args, context) => context.load(model, 'materials', expressId)),
  classifications: field(
    [ClassificationRef],
    'Its own, then its type’s in the systems in which it has none.',
  ).from(({ model, expressId }, _args, context) =>
    context.load(model, 'classifications', expressId),
  ),
  layers: field(
    [LayerRef],
    'The presentation layers of its representations and their items, mapped ones included.',
  ).from(({ model, expressId }, _args, context) => context.load(model, 'layers', expressId)),
});
