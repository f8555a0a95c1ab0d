import { BUILD_TAG } from '../../common/build-tag.js';
import { createRevisionHash, revisionOf } from '../../ifc/revision.js';
import type { Context } from '../../service/context.js';
import { unreadLibraries } from '../../service/plans.js';
import type { Parameters } from '../parameters.js';

/**
 * A hash of all that an answer depends on. It opens no model. A refusal counts once it is known, as
 * it may come from a lack of memory and not from the file; so take the tag again after opening.
 */
export async function contentTag(
  context: Context,
  parameters: Parameters,
  form: unknown,
): Promise<string> {
  const models = context
    .scope(parameters.model)
    .models.map(async ({ id, fileName, revision, updateError }) => [
      ...[id, fileName, await revision.hash()],
      ...[updateError, revision.refusal?.code],
    ]);
  const served = [context.catalog.revision, ...unreadLibraries(context), ...context.unsearched];
  const parts = [BUILD_TAG, ...served, await Promise.all(models), parameters, form];
  return revisionOf(createRevisionHash().update(JSON.stringify(parts)));
}
