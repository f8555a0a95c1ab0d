import type { StepId } from '../ifc/values.js';
import { compareScalars } from './compare.js';
import { gather, partition, type Group, type Grouping } from './groups.js';
import type { Subject } from './subject.js';
import { lookUpOf, soleValue, termsBySet, type ValueName } from './values.js';

/** The numbers of one unit. */
interface Amounts {
  count: number;
  sum: number;
  min: number;
  max: number;
}

/** `unusable` counts those without a value that have the property, but not as one number in SI. */
const NONE_WITHOUT = { withoutValue: 0, unusable: 0 };
type Without = Readonly<typeof NONE_WITHOUT>;

/** What one model adds to a group. */
export interface Subtotal extends Group, Without {
  readonly byUnit: readonly (readonly [unit: string | null, Amounts])[];
}

export interface TotalRow extends Group, Without {
  readonly count: number;
  readonly withValue: number;
  readonly unit: string | null;
  readonly sum: number | null;
  readonly min: number | null;
  readonly max: number | null;
  readonly mean: number | null;
}

/** With no property, the elements are only counted. */
export function subtotals(
  subject: Subject,
  ids: readonly StepId[],
  property: ValueName | null,
  grouping: Grouping,
): Subtotal[] {
  const lookUp = property ? lookUpOf(subject.elements, property) : () => [];
  return partition(subject, ids, grouping).map(({ group, members }) => {
    const rest = { ...NONE_WITHOUT };
    const byUnit = new Map<string | null, Amounts>();
    for (const id of members) {
      subject.checkpoint();
      const found = lookUp(id);
      const values = termsBySet(subject.model, found).flat();
      const { value, unit = null, unconverted } = soleValue(values) ?? {};
      if (
        typeof value === 'number' &&
        !unconverted &&
        found.every(({ kind }) => kind !== 'BOUNDED')
      ) {
        add(byUnit, unit, { count: 1, sum: value, min: value, max: value });
      } else {
        rest.withoutValue++;
        if (values.length > 0) rest.unusable++;
      }
    }
    return { ...group, ...rest, byUnit: [...byUnit] };
  });
}

/**
 * One row for each group and unit, as metres and square metres cannot be added. The elements with
 * no value are counted in the group's first row, which has its commonest unit.
 */
export function mergeTotals(parts: readonly Subtotal[], grouping: Grouping): TotalRow[] {
  return gather(parts, grouping).flatMap(({ group, rows }) => {
    const byUnit = new Map<string | null, Amounts>();
    const rest = { ...NONE_WITHOUT };
    for (const row of rows) {
      rest.withoutValue += row.withoutValue;
      rest.unusable += row.unusable;
      for (const [unit, amounts] of row.byUnit) add(byUnit, unit, amounts);
    }
    const [first, ...others] = [...byUnit].sort(
      ([unitA, a], [unitB, b]) => b.count - a.count || compareScalars(unitA, unitB),
    );
    return [rowOf(group, rest, first), ...others.map((other) => rowOf(group, NONE_WITHOUT, other))];
  });
}

function add(byUnit: Map<string | null, Amounts>, unit: string | null, more: Amounts): void {
  const amounts = byUnit.get(unit);
  if (!amounts) return void byUnit.set(unit, { ...more });
  amounts.count += more.count;
  amounts.sum += more.sum;
  amounts.min = Math.min(amounts.min, more.min);
  amounts.max = Math.max(amounts.max, more.max);
}

function rowOf(group: Group, rest: Without, entry?: [unit: string | null, Amounts]): TotalRow {
  const [unit = null, amounts] = entry ?? [];
  const withValue = amounts?.count ?? 0;
  return {
    ...group,
    ...rest,
    count: withValue + rest.withoutValue,
    withValue,
    unit,
    sum: amounts ? tidy(amounts.sum) : null,
    min: amounts?.min ?? null,
    max: amounts?.max ?? null,
    mean: amounts ? tidy(amounts.sum / amounts.count) : null,
  };
}

/** 0.1 m and 0.2 m make 0.3 m. */
function tidy(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(13));
}
