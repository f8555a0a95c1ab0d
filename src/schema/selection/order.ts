import type { ElementOrder } from '../../selection/order.js';
import { builder } from '../builder.js';
import { TEMPLATE_REF } from '../verdict.js';
import { FOLLOW_MAPPED_ITEMS, PropertyNameInput, READING } from './conditions.js';

const OrderFieldEnum = builder.enumType('OrderField', {
  description: 'What elements can be ordered by.',
  values: {
    NAME: { description: 'Alphabetically, with "Wall 2" before "Wall 10".' },
    IFC_TYPE: { description: 'The name of the entity.' },
    GLOBAL_ID: { description: 'The GlobalId, by character code.' },
    EXPRESS_ID: { description: 'The record number.' },
    TAG: { description: 'The tag.' },
    TYPE_NAME: { description: 'The name of the type object.' },
    STOREY: { description: 'The storey’s elevation, then its name.' },
    MODEL: { description: 'The id of the model.' },
    PROPERTY: { description: 'The first value of `property`, with numbers in SI.' },
    CONFORMANCE: {
      description:
        'The verdict of `template`: invalid, missing, undecided, passing, not applicable.',
    },
  } as const,
});

const DirectionEnum = builder.enumType('OrderDirection', {
  description: 'Which way to order. Elements with no value come last either way.',
  values: {
    ASC: { description: 'The least first.' },
    DESC: { description: 'The greatest first.' },
  } as const,
});

export const ElementOrderInput = builder.inputRef<ElementOrder, false>('ElementOrder');
ElementOrderInput.implement({
  description: 'One criterion to order elements by.',
  fields: (t) => ({
    by: t.field({ type: OrderFieldEnum, required: true, description: 'The criterion.' }),
    direction: t.field({ type: DirectionEnum, defaultValue: 'ASC', description: 'Which way.' }),
    property: t.field({ type: PropertyNameInput, description: 'For PROPERTY: which one.' }),
    template: t.string({ description: `For CONFORMANCE: the template. ${TEMPLATE_REF}` }),
    reading: t.field(READING),
    followMappedItems: t.boolean(FOLLOW_MAPPED_ITEMS),
  }),
});
