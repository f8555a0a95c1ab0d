import type { ElementOrder } from '../../selection/order.js';
import { builder } from '../builder.js';
import { enumOf } from '../fields.js';
import { EXCHANGE, FOLLOW_MAPPED_ITEMS, READING, TEMPLATE_REF } from '../verdict.js';
import { PropertyNameInput } from './conditions.js';

const OrderFieldEnum = enumOf('OrderField', 'What elements can be ordered by.', {
  NAME: 'Alphabetically, with "Wall 2" before "Wall 10".',
  IFC_TYPE: 'The name of the entity.',
  GLOBAL_ID: 'The GlobalId, by character code.',
  EXPRESS_ID: 'The record number.',
  TAG: 'The tag.',
  TYPE_NAME: 'The name of the type object.',
  STOREY: 'The storey’s elevation, then its name.',
  MODEL: 'The id of the model.',
  PROPERTY: 'The first value of `property`, with numbers in SI.',
  CONFORMANCE:
    'The verdict of `template` or `rules`: invalid, missing, undecided, passing, not applicable. Errors come before warnings.',
});

const DirectionEnum = enumOf(
  'OrderDirection',
  'Which way to order. Elements with no value come last either way.',
  {
    ASC: 'The least first.',
    DESC: 'The greatest first.',
  },
);

export const ElementOrderInput = builder.inputRef<ElementOrder, false>('ElementOrder');
ElementOrderInput.implement({
  description: 'One criterion to order elements by.',
  fields: (t) => ({
    by: t.field({ type: OrderFieldEnum, required: true, description: 'The criterion.' }),
    direction: t.field({ type: DirectionEnum, defaultValue: 'ASC', description: 'Which way.' }),
    property: t.field({ type: PropertyNameInput, description: 'For PROPERTY: which one.' }),
    template: t.string({ description: `For CONFORMANCE: the template. ${TEMPLATE_REF}` }),
    rules: t.string({ description: 'For CONFORMANCE: any rule set, in place of `template`.' }),
    exchange: t.string(EXCHANGE),
    reading: t.field(READING),
    followMappedItems: t.boolean(FOLLOW_MAPPED_ITEMS),
  }),
});
