// "true" is not true, and "0,3" is not 0.3. A filter that asks for the wrong kind of value matches
// nothing, which must not look like an answer.
import { listed, quoted } from '../common/wording.js';
import { partsOf, valueFiltersOf, type ElementFilter } from '../selection/filter.js';
import { kindsWantedBy } from '../selection/property-filter.js';
import { nounOf, type ValueKind, type ValueName } from '../selection/values.js';
import type { ServedModel } from '../store/live-models.js';
import { isUnreadable } from '../store/revision.js';
import type { Context } from './context.js';

const WORDS = { text: 'text', number: 'a number', boolean: 'a boolean' };
const ADVICE = {
  text: 'Put text in quotes.',
  number: 'Write a number in SI, with a decimal point and no quotes.',
  boolean: 'Write true or false with no quotes.',
};

export async function warnOfWrongKinds(
  context: Context,
  where: ElementFilter | null,
  models: readonly ServedModel[],
): Promise<void> {
  for (const filter of partsOf(where).flatMap(valueFiltersOf)) {
    for (const kind of kindsWantedBy(filter)) {
      const mismatch = await mismatchOf(context, models, filter, [kind]);
      if (mismatch) context.warnings.add(mismatch);
    }
  }
}

/** Null if a model has a value of a wanted kind, or if none has any value. */
async function mismatchOf(
  context: Context,
  models: readonly ServedModel[],
  { source, set = null, name }: ValueName,
  wanted: readonly ValueKind[],
): Promise<string | null> {
  const [held, holders] = [new Set<ValueKind>(), new Set<string>()];
  for (const model of models) {
    const kinds = await context
      .ask(model, 'valueKinds', { name: { source, set, name }, wanted })
      .catch((error: unknown) => {
        if (isUnreadable(error)) return [];
        throw error;
      });
    if (kinds.some((kind) => wanted.includes(kind))) return null;
    for (const kind of kinds) held.add(kind);
    if (kinds.length > 0) holders.add(model.id);
  }
  if (held.size === 0) return null;
  const words = (kinds: Iterable<ValueKind>): string =>
    listed(
      [...kinds].map((kind) => WORDS[kind]),
      'or',
    );
  return [
    `In ${listed([...holders], 'and')}, the ${nounOf(source)} ${quoted(name)} is ${words(held)}, but the filter compares it with ${words(wanted)}.`,
    ...[...held].map((kind) => ADVICE[kind]),
  ].join(' ');
}
