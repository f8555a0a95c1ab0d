import { ownScope, type Context } from '../service/context.js';
import { ElementList, type ElementListArgs } from '../service/element-list.js';
import type { ElementNode } from '../service/located.js';
import { validateRules } from '../service/validate-selection.js';
import { builder } from './builder.js';
import { pageArgs, PageInfoRef } from './paging.js';
import { ElementRef, ModelRef } from './refs.js';
import { ElementFilterInput } from './selection/filter.js';
import { ElementOrderInput } from './selection/order.js';
import { MODELS } from './verdict.js';

const WHERE = {
  type: ElementFilterInput,
  description: 'Which elements; all products if left out.',
};
const ORDER_BY = 'The order, most important first. Ties go by model, then by record number.';

const EdgeRef = builder
  .objectRef<{ list: ElementList; node: ElementNode }>('ElementEdge')
  .implement({
    description: 'An element with its place in the list.',
    fields: (t) => ({
      cursor: t.string({
        description: 'Pass it as `after` to go on from this element.',
        resolve: ({ list, node }) => list.cursorOf(node),
      }),
      node: t.expose('node', { type: ElementRef, description: 'The element.' }),
    }),
  });

const ConnectionRef = builder.objectRef<ElementList>('ElementConnection').implement({
  description: 'A page of elements.',
  fields: (t) => ({
    totalCount: t.int({
      description: 'How many elements match, on all pages.',
      resolve: (list) => list.count(),
    }),
    nodes: t.field({
      type: [ElementRef],
      description: 'The elements of this page.',
      resolve: async (list) => (await list.page()).nodes,
    }),
    edges: t.field({
      type: [EdgeRef],
      description: 'The same, each with its cursor.',
      resolve: async (list) => (await list.page()).nodes.map((node) => ({ list, node })),
    }),
    pageInfo: t.field({
      type: PageInfoRef,
      description: 'How to get the next page.',
      resolve: async (list) => {
        const { nodes, hasNextPage } = await list.page();
        const last = nodes.at(-1);
        return { hasNextPage, endCursor: last ? list.cursorOf(last) : null };
      },
    }),
  }),
});

builder.queryField('elements', (t) =>
  t.field({
    type: ConnectionRef,
    description:
      'The elements of all readable models, or of those named. The response lists any model that was left out under `extensions.unreadableModels`.',
    args: {
      models: t.arg.idList(MODELS),
      where: t.arg(WHERE),
      orderBy: t.arg({ type: [ElementOrderInput], description: ORDER_BY }),
      ...pageArgs(t.arg),
    },
    resolve: (_root, args, context) => ElementList.of(context, context.scope(args.models), args),
  }),
);

builder.objectField(ModelRef, 'elements', (t) =>
  t.field({
    type: ConnectionRef,
    description: 'Its elements. If it cannot be read there are none, and the response says why.',
    args: {
      where: t.arg(WHERE),
      orderBy: t.arg({ type: [ElementOrderInput], description: ORDER_BY }),
      ...pageArgs(t.arg),
    },
    extensions: {
      precheck: (context: Context, { where, orderBy }: ElementListArgs) =>
        validateRules(context, where ?? null, orderBy ?? []),
    },
    resolve: (model, args, context) => ElementList.of(context, ownScope(model), args),
  }),
);
