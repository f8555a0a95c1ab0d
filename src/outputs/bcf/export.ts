import type { Check } from '../../service/check.js';
import type { Context, ModelScope } from '../../service/context.js';
import type { Since } from '../../service/since.js';
import { writeArchive } from './archive.js';
import { failuresOf } from './failures.js';
import { topicsSince } from './since.js';
import { topicsOf, unreadableTopic, type Topic } from './topics.js';

/** The failures of some checks on the same models, as a BCF 2.1 file. */
export async function exportBcf(
  context: Context,
  scope: ModelScope,
  checks: readonly Check[],
  {
    confirmEmpty,
    since,
  }: { confirmEmpty?: (context: Context) => Promise<void>; since?: Since } = {},
): Promise<Uint8Array> {
  const failing = checks.map((check) => check.narrowed({ status: ['FAIL'] }));
  const topics: Topic[][] = [];
  // One after another, as each takes a thread.
  for (const model of scope.models) {
    const [found] = await context.across({ ...scope, models: [model] }, async () => {
      const { projectGlobalId, groups } = await failuresOf(context, model, failing);
      const open = failing.flatMap(({ plan }, index) =>
        topicsOf(model, plan, projectGlobalId, groups[index] ?? []),
      );
      return since ? topicsSince(context, since, model, failing, open) : open;
    });
    topics.push(found ?? [unreadableTopic(model, context.unreadable.get(model.id)?.error ?? '')]);
  }
  if (topics.flat().length === 0) await confirmEmpty?.(context);
  return writeArchive(topics.flat());
}
