import type { ElementOrder } from '../../selection/order.js';
import { builder } from '../builder.js';

export const ElementOrderInput = builder.inputRef<ElementOrder, false>('ElementOrder');
ElementOrderInput.implement({
  fields: (t) => ({
    by: t.field({
      type: builder.enumType('OrderKey', { values: ['NAME'] as const }),
      required: true,
    }),
  }),
});
