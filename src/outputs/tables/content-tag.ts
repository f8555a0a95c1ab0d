import { readFileSync } from 'node:fs';
import { packagePath } from '../../common/package-path.js';
import { createRevisionHash, revisionOf } from '../../ifc/revision.js';
import type { Context } from '../../service/context.js';
import { unreadLibraries } from '../../service/plans.js';
import type { Parameters } from '../parameters.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
};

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
  const rules = [context.catalog.revision, ...unreadLibraries(context)];
  const parts = [version, ...rules, await Promise.all(models), parameters, form];
  return revisionOf(createRevisionHash().update(JSON.stringify(parts)));
}
