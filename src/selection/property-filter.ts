import { combine, type Truth } from '../engine/checks/truth.js';
import {
  plainValuesOf,
  type PlainValue,
  type Property,
  type PropertyName,
  type Scalar,
} from '../ifc/elements/properties/property.js';
import { distinct } from '../ifc/elements/records.js';
import { compareNumbers } from './compare.js';
import { invalidFilter, type Optional } from './input.js';
import { folded, textTests, type TextConditions } from './text-filter.js';
import { kindOf, nounOf, type ValueKind, type ValueName } from './values.js';

/** Numbers are in SI. One value of one property must meet all conditions. */
export type PropertyFilter = PropertyName &
  TextConditions &
  Optional<{
    exists: boolean;
    /** Any JSON arrives here, and all but scalars is refused. */
    equals: unknown;
    in: readonly unknown[];
    lt: number;
    lte: number;
    gt: number;
    gte: number;
  }>;

type ValueTest = (value: PlainValue) => Truth;

/** The outcomes of `compareNumbers` that each bound allows. */
const BOUNDS = [
  ['lt', [-1]],
  ['lte', [-1, 0]],
  ['gt', [1]],
  ['gte', [0, 1]],
] as const;

/** The test of the properties that an element has under the filter's name. */
export function propertyFilterTest(
  filter: PropertyFilter & ValueName,
): (found: readonly Property[]) => Truth {
  const tests = valueTests(filter);
  if (filter.exists === false) {
    if (tests.length > 0) {
      throw invalidFilter(
        `The filter on ${nounOf(filter.source)} ${JSON.stringify(filter.name)} asks for a value and for "exists: false". Join the two with "or".`,
      );
    }
    return (found) => found.every((each) => plainValuesOf(each).length === 0);
  }
  const meets: ValueTest = (value) => combine('and', tests, (test) => test(value));
  return (found) => combine('or', found, (each) => combine('or', plainValuesOf(each), meets));
}

/** The kinds of value that the filter's conditions ask for. */
export function kindsWantedBy(filter: PropertyFilter): ValueKind[] {
  const kinds = [filter.equals == null ? [] : [filter.equals], filter.in ?? []].map((values) =>
    // "UNKNOWN" is the third value of a logical.
    values.includes('UNKNOWN') ? [] : distinct(values.map(kindOf)),
  );
  if (BOUNDS.some(([key]) => filter[key] != null)) kinds.push(['number']);
  if ((filter.contains ?? filter.startsWith ?? filter.matches) != null) kinds.push(['text']);
  return distinct(kinds.flat());
}

function valueTests(filter: PropertyFilter): ValueTest[] {
  const tests = textTests(filter).map<ValueTest>(
    (test) =>
      ({ value }) =>
        typeof value === 'string' && test(value),
  );
  if (filter.equals != null) tests.push(oneOf([filter.equals], filter));
  if (filter.in) tests.push(oneOf(filter.in, filter));
  for (const [key, allowed] of BOUNDS) {
    const bound = filter[key];
    if (bound == null) continue;
    tests.push(({ value, unconverted }) => {
      if (typeof value !== 'number') return false;
      return unconverted ? null : allowed.some((sign) => sign === compareNumbers(value, bound));
    });
  }
  return tests;
}

function oneOf(
  candidates: readonly unknown[],
  { source, name, ignoreCase }: PropertyFilter & ValueName,
): ValueTest {
  if (!candidates.every(isScalar)) {
    throw invalidFilter(
      `${source === 'attribute' ? 'Attribute' : 'Property'} ${JSON.stringify(name)} can be compared only with text, a number or a boolean. For one of several, use "in".`,
    );
  }
  const normal = (value: Scalar): Scalar =>
    typeof value === 'string' ? folded(value, ignoreCase) : value;
  const exact = new Set(candidates.map(normal));
  const numbers = candidates.filter((candidate) => typeof candidate === 'number');
  return ({ value, unconverted }) => {
    if (typeof value !== 'number') return exact.has(normal(value));
    return combine('or', numbers, (number) =>
      unconverted ? null : compareNumbers(value, number) === 0,
    );
  };
}

function isScalar(value: unknown): value is Scalar {
  return ['string', 'number', 'boolean'].includes(typeof value);
}
