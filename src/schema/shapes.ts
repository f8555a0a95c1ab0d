import { locateAll } from '../service/located.js';
import { addFields, field, optional, RECORD_NUMBER } from './fields.js';
import { AspectRef, ItemRef, RepresentationRef } from './refs.js';

RepresentationRef.implement({
  description: 'One of the ways in which a product’s shape is given.',
});
addFields(RepresentationRef, {
  expressId: RECORD_NUMBER,
  identifier: optional('String', 'What it stands for: Body, Axis, Surface and so on.'),
  type: optional(
    'String',
    'The kind of geometry that it declares: SweptSolid, Surface3D and so on.',
  ),
  items: field([ItemRef], 'The geometry that it is made of.').from(
    async ({ model, expressId }, _args, context) =>
      locateAll(model, await context.load(model, 'items', expressId)),
  ),
});

ItemRef.implement({ description: 'One solid, surface, curve or mapped item of a representation.' });
addFields(ItemRef, {
  expressId: RECORD_NUMBER,
  ifcType: field('String', 'Its entity: IfcExtrudedAreaSolid.'),
});

AspectRef.implement({ description: 'A named part of a shape, such as the core of a wall.' });
addFields(AspectRef, {
  expressId: RECORD_NUMBER,
  name: optional('String', 'Its name.'),
  description: optional('String', 'Its description.'),
  representations: field([RepresentationRef], 'The geometry of this part.').from(
    async ({ model, expressId }, _args, context) =>
      locateAll(model, await context.load(model, 'aspectRepresentations', expressId)),
  ),
});
