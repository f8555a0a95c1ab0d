import { UserError } from '../common/errors.js';
import { fingerprint } from '../common/fingerprint.js';
import type { Optional } from '../selection/input.js';
import type { ServedModel } from '../store/live-models.js';
import type { Context, ModelScope } from './context.js';

export const MAX_PAGE_SIZE = 10_000;

/** A place in one revision of one model. It depends on content alone, so any replica takes it. */
export interface Cursor {
  readonly model: ServedModel;
  /** A record number, or a place among the findings of the model. */
  readonly position: number;
}

export type PageArgs = Optional<{ first: number; after: string }>;

export function pageSize(first: number | null | undefined): number {
  const size = first ?? 100;
  if (size >= 0 && size <= MAX_PAGE_SIZE) return size;
  throw new UserError(
    'BAD_USER_INPUT',
    `"first" must be from 0 to ${MAX_PAGE_SIZE}; it is ${size}.`,
  );
}

/** The model must have been open. `basis` stands for all else that the place depends on. */
export function encodeCursor({ model, position }: Cursor, basis = ''): string {
  return textOf([model.id, model.revision.knownHash, position, basis]);
}

function textOf(parts: readonly unknown[]): string {
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

export async function decodeCursor(
  context: Context,
  scope: ModelScope,
  text: string,
  basis = '',
): Promise<Cursor> {
  const [id, revision, position, givenBasis] = partsOf(text);
  // The scope may hold a stored revision, which has the id of its model.
  const model = [...scope.models, ...context.models].find((each) => each.id === id);
  const named = `model ${JSON.stringify(id)}`;
  if (!model) throw staleCursor(`${named} has been removed`);
  if ((await model.revision.hash()) !== revision) throw staleCursor(`${named} has a new revision`);
  if (!(Number.isSafeInteger(position) && position >= 0)) throw badCursor();
  if (!scope.models.includes(model))
    throw badCursor(`The cursor is from ${named}, which this list does not cover.`);
  if (givenBasis !== basis)
    throw staleCursor('the order, a template or the revision of a model has changed');
  return { model, position };
}

export interface OffsetPage<Node> {
  readonly nodes: readonly Node[];
  readonly totalCount: number;
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

/** A page of a list that `dependsOn` fixes, so that a cursor is just a place in it. */
export async function offsetPage<Node>(
  { first, after }: PageArgs,
  dependsOn: unknown,
  read: (offset: number, size: number) => Promise<Pick<OffsetPage<Node>, 'nodes' | 'totalCount'>>,
): Promise<OffsetPage<Node>> {
  const basis = fingerprint(dependsOn);
  const [, , offset, givenBasis] = after == null ? ['', '', 0, basis] : partsOf(after);
  if (!(Number.isSafeInteger(offset) && offset >= 0)) throw badCursor();
  if (givenBasis !== basis) throw staleCursor('a revision, the rules or the filter has changed');
  const page = await read(offset, pageSize(first));
  const end = offset + page.nodes.length;
  const endCursor = end > offset ? textOf(['', '', end, basis]) : null;
  return { ...page, endCursor, hasNextPage: end < page.totalCount };
}

export function badCursor(
  message = 'This is not a cursor of this server. Pass an endCursor as it came.',
): UserError {
  return new UserError('BAD_CURSOR', message);
}

function staleCursor(cause: string): UserError {
  return new UserError(
    'STALE_CURSOR',
    `The cursor is out of date: ${cause} since it was given. Start again from the first page.`,
  );
}

function partsOf(text: string): [string, string, number, string] {
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    throw badCursor();
  }
  const shape = Array.isArray(parts) && parts.map((part) => typeof part).join();
  if (shape !== 'string,string,number,string') throw badCursor();
  return parts as [string, string, number, string];
}
