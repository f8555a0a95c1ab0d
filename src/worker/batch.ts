import type { StepId } from '../ifc/values.js';
import type { OpenModel } from './open-model.js';

/** The arguments of an operation that a dataloader calls: one answer is given for each key. */
export type Batch<Key = StepId, Params = object> = Params & { readonly keys: readonly Key[] };

/** Makes such an operation from the function that answers one key. */
export function batched<Answer, Params = object, Key = StepId>(
  answer: (open: OpenModel, key: Key, params: Params) => Answer,
): (open: OpenModel, batch: Batch<Key, Params>) => Answer[] {
  return (open, batch) =>
    batch.keys.map((key) => {
      open.checkpoint();
      return answer(open, key, batch);
    });
}
