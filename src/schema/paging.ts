import type { ObjectRef } from '@pothos/core';
import { nodesOf, type FindingNode } from '../resolvers/findings.js';
import { MAX_PAGE_SIZE, type OffsetPage } from '../service/cursors.js';
import type { FindingList } from '../service/finding-list.js';
import type { AllTypes } from './builder.js';
import { addFields, field, input, objectType, optional } from './fields.js';

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export const PageInfoRef = objectType<PageInfo>('PageInfo', 'How to go on from a page.');
addFields(PageInfoRef, {
  hasNextPage: field('Boolean', 'Whether more follows this page.'),
  endCursor: optional('String', 'Pass it as `after` for the next page. Null if the page is empty.'),
});

export const PAGE_ARGS = {
  first: input('Int', `The size of the page, up to ${MAX_PAGE_SIZE}.`, 100),
  after: input(
    'String',
    'The `endCursor` of the page before. One from an older revision of a model is an error.',
  ),
};

/** A page of findings, each shown as a `node`. */
export function findingConnection(
  name: string,
  node: ObjectRef<AllTypes, FindingNode>,
  noun: string,
): ObjectRef<AllTypes, FindingList> {
  const ref = objectType<FindingList>(name, `A page of ${noun}.`);
  addFields(ref, {
    totalCount: field('Int', 'How many match, on all pages.').from(({ check }) => check.count()),
    nodes: field([node], `The ${noun} of this page.`).from(nodesOf),
    pageInfo: field(PageInfoRef, 'How to get the next page.').from((list) => list.page()),
  });
  return ref;
}

export function offsetConnection<Node>(
  name: string,
  node: ObjectRef<AllTypes, Node>,
  noun: string,
): ObjectRef<AllTypes, OffsetPage<Node>> {
  const ref = objectType<OffsetPage<unknown>>(name, `A page of ${noun}.`);
  addFields(ref, {
    totalCount: field('Int', 'How many match, on all pages.'),
    nodes: field([node as ObjectRef<AllTypes, unknown>], `The ${noun} of this page.`),
    pageInfo: field(PageInfoRef, 'How to get the next page.').from((page) => page),
  });
  return ref as ObjectRef<AllTypes, OffsetPage<Node>>;
}
