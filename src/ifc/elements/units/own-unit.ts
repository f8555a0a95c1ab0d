import type { RecordReader } from '../../model.js';
import type { StepId } from '../../values.js';
import { recordAt } from '../records.js';

/** The attribute that gives the unit of another, where it is not `Unit`. */
const UNIT_ATTRIBUTES = new Map([
  ['DefiningValues', 'DefiningUnit'],
  ['DefinedValues', 'DefinedUnit'],
  ['ValueComponent', 'UnitComponent'],
]);

/**
 * The unit that a record names for one of its attributes; undefined if the project's applies. A
 * dangling unit counts: the value is then in an unknown unit, not in the project's.
 */
export function unitRecordOf(
  model: RecordReader,
  id: StepId,
  attribute: string,
): StepId | undefined {
  const enumeration =
    attribute === 'EnumerationValues' ? recordAt(model, id, 'EnumerationReference') : null;
  return model.referencesAt(enumeration ?? id, UNIT_ATTRIBUTES.get(attribute) ?? 'Unit')[0];
}
