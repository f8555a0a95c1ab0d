import type { RecordReader } from '../model.js';
import type { StepId } from '../values.js';
import { ifcTypeOf, textAt } from './records.js';

export interface ElementIdentity {
  readonly expressId: StepId;
  readonly globalId: string | null;
  readonly name: string | null;
  readonly ifcType: string;
}

/** For a record that is known to exist. */
export function identityOf(model: RecordReader, id: StepId): ElementIdentity {
  return {
    expressId: id,
    globalId: textAt(model, id, 'GlobalId'),
    name: textAt(model, id, 'Name'),
    ifcType: ifcTypeOf(model, id),
  };
}
