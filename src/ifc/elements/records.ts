import type { RecordReader } from '../model.js';
import { numberOf, textOf, type StepId } from '../values.js';

// A null id is a record that is not there, and has nothing. So a path is followed with no checks.

export function isA(model: RecordReader, id: StepId | null, entity: string): boolean {
  return id !== null && (model.entityOf(id)?.lineage.has(entity) ?? false);
}

export function textAt(model: RecordReader, id: StepId | null, attribute: string): string | null {
  return id === null ? null : textOf(model.attribute(id, attribute));
}

export function numberAt(model: RecordReader, id: StepId | null, attribute: string): number | null {
  return id === null ? null : numberOf(model.attribute(id, attribute));
}

/** The records that an attribute refers to, less the dangling ones and those of another entity. */
export function recordsAt(
  model: RecordReader,
  id: StepId | null,
  attribute: string,
  entity?: string,
): StepId[] {
  if (id === null) return [];
  const targets = model.referencesAt(id, attribute);
  const isWanted = (target: StepId): boolean =>
    entity === undefined ? model.entityOf(target) !== undefined : isA(model, target, entity);
  return targets.every(isWanted) ? targets : targets.filter(isWanted);
}

export function recordAt(
  model: RecordReader,
  id: StepId | null,
  attribute: string,
  entity?: string,
): StepId | null {
  return recordsAt(model, id, attribute, entity)[0] ?? null;
}

/** For a record that is known to exist. */
export function ifcTypeOf(model: RecordReader, id: StepId): string {
  const entity = model.entityOf(id);
  if (!entity) throw new Error(`There is no record #${id}.`);
  return entity.name;
}

export function distinct<T>(values: Iterable<T>): T[] {
  return [...new Set(values)];
}

/** Up to this many, to search a list is quicker than to make a set of it. */
const FEW = 32;

/** As `distinct`, but it gives the list itself if that has no repeats, as nearly all have none. */
export function withoutRepeats(ids: StepId[]): StepId[] {
  return ids.length <= FEW && ids.every((id, index) => ids.indexOf(id) === index)
    ? ids
    : distinct(ids);
}
