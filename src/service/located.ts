import type { ElementIdentity } from '../ifc/elements/identity.js';
import type { ServedModel } from '../store/live-models.js';

/** A record with the model that it came from, which its own fields are then asked of. */
export type Located<T> = T & { readonly model: ServedModel };

export type ElementNode = Located<ElementIdentity>;

export function locate<T extends object>(model: ServedModel, record: T): Located<T> {
  // A spread would give each object a hidden class of its own, which slows every read.
  return Object.assign({}, record, { model });
}

export function locateOrNull<T extends object>(
  model: ServedModel,
  record: T | null,
): Located<T> | null {
  return record && locate(model, record);
}

export function locateAll<T extends object>(
  model: ServedModel,
  records: readonly T[],
): Located<T>[] {
  return records.map((record) => locate(model, record));
}
