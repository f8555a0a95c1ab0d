import type { RepresentationContext } from '../../ifc/elements/shapes.js';
import { locateOrNull } from '../../service/located.js';
import { addFields, objectType, optional, RECORD_NUMBER } from '../fields.js';
import { ItemRef, RepresentationRef } from '../refs.js';

const ContextRef = objectType<RepresentationContext>(
  'RepresentationContext',
  'The kind of view that a representation is meant for.',
);
addFields(ContextRef, {
  expressId: RECORD_NUMBER,
  identifier: optional('String', 'What its representations stand for: Body, Axis.'),
  type: optional('String', 'Model or Plan, as a rule.'),
  targetView: optional('String', 'The view of a sub-context: MODEL_VIEW, PLAN_VIEW.'),
});

addFields(RepresentationRef, {
  context: optional(ContextRef, 'Its representation context.').from(
    ({ model, expressId }, _args, context) =>
      context.load(model, 'representationContext', expressId),
  ),
});

addFields(ItemRef, {
  mapsTo: optional(
    RepresentationRef,
    'The shared representation that an IfcMappedItem places; null for other items.',
  ).from(async ({ model, expressId }, _args, context) =>
    locateOrNull(model, await context.load(model, 'mappedRepresentation', expressId)),
  ),
});
