import type { ElementFilter } from '../../selection/filter.js';
import { builder } from '../builder.js';

export const ElementFilterInput = builder.inputRef<ElementFilter>('ElementFilter');
ElementFilterInput.implement({
  fields: (t) => ({
    ifcTypes: t.stringList(),
    globalIds: t.stringList(),
    failing: t.string(),
    passing: t.string(),
  }),
});
