import { entityOf, findEntity, listEntities, type EntityPage } from '../../resolvers/records.js';
import { builder } from '../builder.js';
import { pageArgs, PageInfoRef } from '../paging.js';
import { AspectRef, ElementRef, ItemRef, ModelRef, RepresentationRef } from '../refs.js';
import { EntityRef } from './common.js';

const ConnectionRef = builder.objectRef<EntityPage>('EntityConnection').implement({
  description: 'A page of records.',
  fields: (t) => ({
    totalCount: t.exposeInt('totalCount', { description: 'How many there are, on all pages.' }),
    nodes: t.expose('nodes', { type: [EntityRef], description: 'The records of this page.' }),
    pageInfo: t.expose('pageInfo', { type: PageInfoRef, description: 'How to get the next page.' }),
  }),
});

builder.objectFields(ModelRef, (t) => ({
  entity: t.field({
    type: EntityRef,
    nullable: true,
    description: 'Any record, by its number. Null if there is none.',
    args: {
      expressId: t.arg({ type: 'StepId', required: true, description: '412 for #412.' }),
    },
    resolve: (model, { expressId }, context) => findEntity(context, model, expressId),
  }),
  entities: t.field({
    type: ConnectionRef,
    description: 'The records of any entity, by record number.',
    args: {
      ifcType: t.arg.string({ required: true, description: 'The entity, in any letter case.' }),
      includeSubtypes: t.arg.boolean({
        defaultValue: true,
        description: 'Whether to list the records of its subtypes too.',
      }),
      ...pageArgs(t.arg),
    },
    resolve: (model, args, context) => listEntities(context, model, args),
  }),
}));

for (const ref of [ElementRef, RepresentationRef, ItemRef, AspectRef]) {
  builder.objectField(ref, 'ifc', (t) =>
    t.field({
      type: EntityRef,
      description:
        'Its IFC record, with every attribute. Select those with a fragment on its entity.',
      resolve: (node, _args, context) => entityOf(context, node),
    }),
  );
}
