import type { ObjectRef } from '@pothos/core';
import { nodesOf, type FindingNode } from '../resolvers/findings.js';
import { MAX_PAGE_SIZE } from '../service/cursors.js';
import type { FindingList } from '../service/finding-list.js';
import { builder, type AllTypes } from './builder.js';
import { optional, type Args } from './fields.js';

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export const PageInfoRef = builder.objectRef<PageInfo>('PageInfo').implement({
  description: 'How to go on from a page.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more follows this page.' }),
    endCursor: t.exposeString(
      'endCursor',
      optional('Pass it as `after` for the next page. Null if the page is empty.'),
    ),
  }),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function pageArgs(arg: Args) {
  return {
    first: arg.int({
      defaultValue: 100,
      description: `The size of the page, up to ${MAX_PAGE_SIZE}.`,
    }),
    after: arg.string({
      description:
        'The `endCursor` of the page before. One from an older revision of a model is an error.',
    }),
  };
}

/** A page of findings, each shown as a `node`. */
export function findingConnection(
  name: string,
  node: ObjectRef<AllTypes, FindingNode>,
  noun: string,
): ObjectRef<AllTypes, FindingList> {
  return builder.objectRef<FindingList>(name).implement({
    description: `A page of ${noun}.`,
    fields: (t) => ({
      totalCount: t.int({
        description: 'How many match, on all pages.',
        resolve: ({ check }) => check.count(),
      }),
      nodes: t.field({ type: [node], description: `The ${noun} of this page.`, resolve: nodesOf }),
      pageInfo: t.field({
        type: PageInfoRef,
        description: 'How to get the next page.',
        resolve: (list) => list.page(),
      }),
    }),
  });
}
