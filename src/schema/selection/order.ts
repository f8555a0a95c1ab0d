import type { ElementOrder } from '../../selection/order.js';
import { enumOf, input, inputType, required } from '../fields.js';
import { ATTRIBUTE_NAME, EXCHANGE, TEMPLATE_OPTIONS, TEMPLATE_REF } from '../verdict.js';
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
  ATTRIBUTE: 'The value of `attribute`, with numbers in SI.',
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

export const ElementOrderInput = inputType<ElementOrder>('ElementOrder', {
  description: 'One criterion to order elements by.',
  fields: () => ({
    by: required(OrderFieldEnum, 'The criterion.'),
    direction: input(DirectionEnum, 'Which way.', 'ASC'),
    property: input(PropertyNameInput, 'For PROPERTY: which one.'),
    attribute: input('String', `For ATTRIBUTE: which one. ${ATTRIBUTE_NAME}`),
    template: input('String', `For CONFORMANCE: the template. ${TEMPLATE_REF}`),
    rules: input('String', 'For CONFORMANCE: any rule set, in place of `template`.'),
    exchange: EXCHANGE,
    ...TEMPLATE_OPTIONS,
  }),
});
