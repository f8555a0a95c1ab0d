import { entityOf, findEntity, listEntities, type EntityPage } from '../../resolvers/records.js';
import { addFields, field, input, objectType, optional, required } from '../fields.js';
import { PAGE_ARGS, PageInfoRef } from '../paging.js';
import { AspectRef, ElementRef, ItemRef, ModelRef, RepresentationRef } from '../refs.js';
import { EntityRef } from './common.js';

const ConnectionRef = objectType<EntityPage>('EntityConnection', 'A page of records.');
addFields(ConnectionRef, {
  totalCount: field('Int', 'How many there are, on all pages.'),
  nodes: field([EntityRef], 'The records of this page.'),
  pageInfo: field(PageInfoRef, 'How to get the next page.'),
});

addFields(ModelRef, {
  entity: optional(EntityRef, 'Any record, by its number. Null if there is none.', {
    expressId: required('StepId', '412 for #412.'),
  }).from((model, { expressId }, context) => findEntity(context, model, expressId)),
  entities: field(ConnectionRef, 'The records of any entity, by record number.', {
    ifcType: required('String', 'The entity, in any letter case.'),
    includeSubtypes: input('Boolean', 'Whether to list the records of its subtypes too.', true),
    ...PAGE_ARGS,
  }).from((model, args, context) => listEntities(context, model, args)),
});

for (const ref of [ElementRef, RepresentationRef, ItemRef, AspectRef]) {
  addFields(ref, {
    ifc: field(
      EntityRef,
      'Its IFC record, with every attribute. Select those with a fragment on its entity.',
    ).from((node, _args, context) => entityOf(context, node)),
  });
}
