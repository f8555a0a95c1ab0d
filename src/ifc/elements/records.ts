import type { RecordReader } from '../model.js';
import { referencesIn, textOf, type StepId } from '../values.js';

export function isA(model: RecordReader, id: StepId, entity: string): boolean {
  return model.entityOf(id)?.lineage.has(entity) ?? false;
}

export function textAt(model: RecordReader, id: StepId, attribute: string): string | null {
  return textOf(model.attribute(id, attribute));
}

/** The records that an attribute refers to, less the dangling ones and those of another entity. */
export function recordsAt(
  model: RecordReader,
  id: StepId,
  attribute: string,
  entity?: string,
): StepId[] {
  return referencesIn(model.attribute(id, attribute)).filter((target) =>
    entity === undefined ? model.entityOf(target) !== undefined : isA(model, target, entity),
  );
}

export function recordAt(
  model: RecordReader,
  id: StepId,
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
