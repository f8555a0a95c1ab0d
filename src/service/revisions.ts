import { unknownName } from '../common/near-matches.js';
import type { ServedModel } from '../store/live-models.js';
import type { Context } from './context.js';

export interface RevisionChoice {
  readonly model: string | number;
  /** With none, the current one. */
  readonly revision?: string | null;
}

export async function chosenRevision(
  context: Context,
  choice: RevisionChoice,
): Promise<ServedModel> {
  const model = context.model(String(choice.model));
  if (choice.revision == null) return model;
  const { revision } = await context.info(model);
  if (choice.revision === revision) return model;
  throw unknownName('UNKNOWN_REVISION', 'revision', choice.revision, [revision]);
}
