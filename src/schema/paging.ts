import type { ArgBuilder } from '@pothos/core';
import { MAX_PAGE_SIZE } from '../service/cursors.js';
import { builder, type Types } from './builder.js';

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export const PageInfoRef = builder.objectRef<PageInfo>('PageInfo').implement({
  description: 'How to go on from a page.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more follows this page.' }),
    endCursor: t.exposeString('endCursor', {
      nullable: true,
      description: 'Pass it as `after` for the next page. Null if the page is empty.',
    }),
  }),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function pageArgs(arg: ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<Types>>) {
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
