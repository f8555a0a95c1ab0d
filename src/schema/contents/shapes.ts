import type { RepresentationContext } from '../../ifc/elements/shapes.js';
import { locateOrNull } from '../../service/located.js';
import { builder } from '../builder.js';
import { optional, RECORD_NUMBER } from '../fields.js';
import { ItemRef, RepresentationRef } from '../refs.js';

const ContextRef = builder.objectRef<RepresentationContext>('RepresentationContext').implement({
  description: 'The kind of view that a representation is meant for.',
  fields: (t) => ({
    expressId: t.expose('expressId', RECORD_NUMBER),
    identifier: t.exposeString(
      'identifier',
      optional('What its representations stand for: Body, Axis.'),
    ),
    type: t.exposeString('type', optional('Model or Plan, as a rule.')),
    targetView: t.exposeString(
      'targetView',
      optional('The view of a sub-context: MODEL_VIEW, PLAN_VIEW.'),
    ),
  }),
});

builder.objectField(RepresentationRef, 'context', (t) =>
  t.field({
    type: ContextRef,
    ...optional('Its representation context.'),
    resolve: ({ model, expressId }, _args, context) =>
      context.load(model, 'representationContext', expressId),
  }),
);

builder.objectField(ItemRef, 'mapsTo', (t) =>
  t.field({
    type: RepresentationRef,
    ...optional('The shared representation that an IfcMappedItem places; null for other items.'),
    resolve: async ({ model, expressId }, _args, context) =>
      locateOrNull(model, await context.load(model, 'mappedRepresentation', expressId)),
  }),
);
