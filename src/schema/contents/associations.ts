import type { Classification } from '../../ifc/elements/classifications.js';
import type { PresentationLayer } from '../../ifc/elements/elements.js';
import type { MaterialUse } from '../../ifc/elements/materials.js';
import { builder } from '../builder.js';
import { enumOf, optional, RECORD_NUMBER } from '../fields.js';
import { ElementRef } from '../refs.js';

const FROM_TYPE = { description: 'True if the element has it from its type.' };

const RoleEnum = enumOf('MaterialRole', 'The way in which an element uses a material.', {
  SINGLE: 'The whole element is made of it.',
  LIST_MEMBER: 'One of a plain list of materials.',
  LAYER: 'A layer of a wall, a slab or a covering.',
  PROFILE: 'A cross section of a beam, a column or a member.',
  CONSTITUENT: 'A named part, such as a window’s frame.',
});

const MaterialRef = builder.objectRef<MaterialUse>('Material').implement({
  description: 'One material as an element uses it.',
  fields: (t) => ({
    name: t.exposeString(
      'name',
      optional('The material’s name. A layer may have no material, as an air gap does.'),
    ),
    category: t.exposeString('category', optional('The material’s category: concrete, steel.')),
    role: t.expose('role', { type: RoleEnum, description: 'How it is used.' }),
    setName: t.exposeString(
      'setName',
      optional('The name of the set of layers, profiles or constituents.'),
    ),
    partName: t.exposeString(
      'partName',
      optional('The name of the layer, profile or constituent.'),
    ),
    thickness: t.exposeFloat(
      'thickness',
      optional('A layer’s thickness in metres; null if its unit is not known.'),
    ),
    fraction: t.exposeFloat(
      'fraction',
      optional('A constituent’s share of the whole, from 0 to 1.'),
    ),
    profileName: t.exposeString(
      'profileName',
      optional('The name of a profile’s cross section: IPE200.'),
    ),
    fromType: t.exposeBoolean('fromType', FROM_TYPE),
    expressId: t.expose('expressId', {
      type: 'StepId',
      ...optional('The record of the IfcMaterial.'),
    }),
  }),
});

const ClassificationRef = builder.objectRef<Classification>('Classification').implement({
  description: 'An element’s place in a classification system.',
  fields: (t) => ({
    system: t.exposeString('system', optional('The name of the system: Uniclass, OmniClass.')),
    edition: t.exposeString('edition', optional('The edition of the system.')),
    code: t.exposeString('code', optional('The code within the system.')),
    name: t.exposeString('name', optional('What the code stands for.')),
    location: t.exposeString('location', optional('Where it is defined, often a URL.')),
    fromType: t.exposeBoolean('fromType', FROM_TYPE),
    expressId: t.expose('expressId', RECORD_NUMBER),
  }),
});

const LayerRef = builder.objectRef<PresentationLayer>('PresentationLayer').implement({
  description: 'A CAD layer.',
  fields: (t) => ({
    name: t.exposeString('name', optional('Its name: A-WALL.')),
    description: t.exposeString('description', optional('Its description.')),
    identifier: t.exposeString('identifier', optional('Its id in the authoring tool.')),
    expressId: t.expose('expressId', RECORD_NUMBER),
  }),
});

builder.objectFields(ElementRef, (t) => ({
  materials: t.field({
    type: [MaterialRef],
    description: 'Its own materials, with layers in their order; its type’s if it has none.',
    resolve: ({ model, expressId }, _args, context) => context.load(model, 'materials', expressId),
  }),
  classifications: t.field({
    type: [ClassificationRef],
    description: 'Its own, then its type’s in the systems in which it has none.',
    resolve: ({ model, expressId }, _args, context) =>
      context.load(model, 'classifications', expressId),
  }),
  layers: t.field({
    type: [LayerRef],
    description:
      'The presentation layers of its representations and their items, mapped ones included.',
    resolve: ({ model, expressId }, _args, context) => context.load(model, 'layers', expressId),
  }),
}));
