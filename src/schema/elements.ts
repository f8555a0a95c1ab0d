import { locateAll, locateOrNull } from '../service/located.js';
import { CONFORMS_TO } from './conformance.js';
import { optional } from './fields.js';
import { AspectRef, ElementRef, ModelRef, RepresentationRef } from './refs.js';
import { templateArgs } from './verdict.js';

ElementRef.implement({
  description:
    'Any IfcObjectDefinition. Lists hold the products (elements, spaces, storeys and so on) unless `ifcTypes` or a rule set asks for others.',
  fields: (t) => ({
    id: t.id({
      description:
        'The model’s id and the record number: unique on this server, as a GlobalId is not.',
      resolve: ({ model, expressId }) => `${model.id}#${expressId}`,
    }),
    model: t.expose('model', { type: ModelRef, description: 'The model that holds it.' }),
    expressId: t.expose('expressId', { type: 'StepId', description: 'Its record number.' }),
    globalId: t.exposeString('globalId', optional('Its IFC GlobalId.')),
    name: t.exposeString('name', optional('Its name.')),
    ifcType: t.exposeString('ifcType', {
      description: 'Its entity, as the schema spells it: IfcWallStandardCase.',
    }),
    storey: t.field({
      type: ElementRef,
      nullable: true,
      description: 'The storey that it is on: directly, or through a space, a whole or an opening.',
      resolve: async ({ model, expressId }, _args, context) =>
        locateOrNull(model, await context.load(model, 'storey', expressId)),
    }),
    representations: t.field({
      type: [RepresentationRef],
      description: 'All its shape representations; for a type, those of its maps.',
      resolve: async ({ model, expressId }, _args, context) =>
        locateAll(model, await context.load(model, 'representations', expressId)),
    }),
    aspects: t.field({
      type: [AspectRef],
      description: 'The named parts of its shape.',
      resolve: async ({ model, expressId }, _args, context) =>
        locateAll(model, await context.load(model, 'aspects', expressId)),
    }),
    conformsTo: t.field({ ...CONFORMS_TO, args: templateArgs(t.arg) }),
  }),
});
