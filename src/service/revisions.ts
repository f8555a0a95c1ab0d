import { UserError } from '../common/errors.js';
import { unknownName } from '../common/near-matches.js';
import { quoted } from '../common/wording.js';
import type { StoredRevision } from '../store/history/listings.js';
import type { ServedModel } from '../store/live-models.js';
import type { Context } from './context.js';
import { infoOrNull } from './models.js';

export interface RevisionChoice {
  readonly model: string | number;
  /** With none, the current one. */
  readonly revision?: string | null;
}

/** One step in the history of a model. Content that comes back is a further step with the same id. */
export interface ModelRevision {
  readonly id: string;
  readonly number: number;
  readonly seenAt: string;
  readonly fileName: string;
  readonly fileSize: number;
  /** It is the one that answers for the model. */
  readonly isCurrent: boolean;
  /** The model as it was then. */
  readonly model: ServedModel;
}

export async function chosenRevision(
  context: Context,
  choice: RevisionChoice,
): Promise<ServedModel> {
  const model = context.model(String(choice.model));
  if (choice.revision == null || choice.revision === (await model.revision.hash())) return model;
  return (await revisionNamed(context, model, choice.revision)).model;
}

export async function revisionNamed(
  context: Context,
  model: ServedModel,
  id: string,
): Promise<ModelRevision> {
  const revisions = await revisionsOf(context, model);
  const found = revisions.find((each) => each.id === id);
  if (found) return found;
  const ids = revisions.map((each) => each.id);
  const advice = context.store.history?.keep
    ? `It is not among the \`revisions\` of ${quoted(model.id)}.`
    : 'No history is kept, so there is only the current one.';
  throw unknownName('UNKNOWN_REVISION', 'revision', id, ids, advice);
}

/** Newest first. Throws if the history cannot be read, rather than give a part for the whole. */
export function revisionsOf(context: Context, { id }: ServedModel): Promise<ModelRevision[]> {
  return context.once(`revisions of ${id}`, async () => {
    const current = context.model(id);
    // Read before the listing: the revision may be stored between the two.
    const wasStored = current.revision.stored !== undefined;
    const stored = (await context.store.history?.revisionsOf(id)) ?? [];
    return withCurrent(context, current, stored, wasStored);
  });
}

/** As `revisionsOf`, for an answer that can carry a warning. */
export async function knownRevisionsOf(
  context: Context,
  model: ServedModel,
): Promise<ModelRevision[]> {
  try {
    return await revisionsOf(context, model);
  } catch (error) {
    if (!(error instanceof UserError) || error.code !== context.store.history?.problem?.code)
      throw error;
    context.warnings.add(`Only the current revisions are listed. ${error.message}`);
    return withCurrent(context, context.model(model.id), [], false);
  }
}

/** Plain data that changes whenever the history of these models does, for an ETag. */
export function revisionsTag(context: Context, ids?: readonly string[]): Promise<unknown> {
  const tags = context
    .scope(ids)
    .models.map(async (each) =>
      (await revisionsOf(context, each)).map(({ model, ...rest }) => [
        rest,
        model.revision.refusal?.code,
      ]),
    );
  return Promise.all(tags);
}

/** The current revision is listed as soon as it answers, which may be before it is stored. */
async function withCurrent(
  context: Context,
  current: ServedModel,
  stored: readonly StoredRevision[],
  wasStored: boolean,
): Promise<ModelRevision[]> {
  const { history } = context.store;
  const { revision } = current;
  const hash = await revision.hash();
  const at = stored.findIndex((each) => each.revision === hash);
  // Another replica may have stored a newer file than this one has seen.
  const currentAt = at === 0 || wasStored ? at : -1;
  const revisions = stored.map((each, index): ModelRevision => {
    const { revision: id, number, seenAt, fileName, fileSize } = each;
    const isCurrent = index === currentAt;
    const own = id === hash || !history ? revision : history.revisionOf(current.id, each);
    const earlier = { id: current.id, fileName, revision: own, updating: false, updateError: null };
    const model = isCurrent ? current : earlier;
    return { id, number, seenAt, fileName, fileSize, isCurrent, model };
  });
  if (currentAt >= 0 || hash === null || !(await infoOrNull(context, current))) return revisions;
  const newest: ModelRevision = {
    id: hash,
    number: (stored[0]?.number ?? 0) + 1,
    seenAt: new Date(revision.seenAt).toISOString(),
    fileName: current.fileName,
    fileSize: revision.fileSize,
    isCurrent: true,
    model: current,
  };
  return [newest, ...revisions].slice(0, Math.max(1, history?.keep ?? 0));
}
