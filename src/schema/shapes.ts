import { locateAll } from '../service/located.js';
import { optional } from './fields.js';
import { AspectRef, ItemRef, RepresentationRef } from './refs.js';

const EXPRESS_ID = { type: 'StepId', description: 'Its record number.' } as const;

RepresentationRef.implement({
  description: 'One of the ways in which a product’s shape is given.',
  fields: (t) => ({
    expressId: t.expose('expressId', EXPRESS_ID),
    identifier: t.exposeString(
      'identifier',
      optional('What it stands for: Body, Axis, Surface and so on.'),
    ),
    type: t.exposeString(
      'type',
      optional('The kind of geometry that it declares: SweptSolid, Surface3D and so on.'),
    ),
    items: t.field({
      type: [ItemRef],
      description: 'The geometry that it is made of.',
      resolve: async ({ model, expressId }, _args, context) =>
        locateAll(model, await context.load(model, 'items', expressId)),
    }),
  }),
});

ItemRef.implement({
  description: 'One solid, surface, curve or mapped item of a representation.',
  fields: (t) => ({
    expressId: t.expose('expressId', EXPRESS_ID),
    ifcType: t.exposeString('ifcType', { description: 'Its entity: IfcExtrudedAreaSolid.' }),
  }),
});

AspectRef.implement({
  description: 'A named part of a shape, such as the core of a wall.',
  fields: (t) => ({
    expressId: t.expose('expressId', EXPRESS_ID),
    name: t.exposeString('name', optional('Its name.')),
    description: t.exposeString('description', optional('Its description.')),
    representations: t.field({
      type: [RepresentationRef],
      description: 'The geometry of this part.',
      resolve: async ({ model, expressId }, _args, context) =>
        locateAll(model, await context.load(model, 'aspectRepresentations', expressId)),
    }),
  }),
});
