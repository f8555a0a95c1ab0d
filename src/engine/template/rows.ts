import { Undecided } from '../diagnostics.js';
import type { Bound } from '../expression/compare.js';

const MAX_ROWS = 100_000;

/** A bound value, with a key that is equal for values that the search need not tell apart. */
interface Cell {
  readonly bound: Bound;
  readonly key: string;
}

/** One path through a template, as the value of each target on it. */
export type Row = readonly (Cell | undefined)[];

/** The one path on which nothing is bound. */
export const NOTHING: readonly Row[] = [[]];

export function rowOf(slot: number, cell: Cell): Row {
  const row: (Cell | undefined)[] = [];
  while (row.length < slot) row.push(undefined);
  row.push(cell);
  return row;
}

export function distinct(rows: readonly Row[]): readonly Row[] {
  if (rows.length < 2) return rows;
  const byKey = new Map<string, Row>();
  for (const row of rows) {
    let key = '';
    for (const cell of row) key += cell ? `${cell.key.length}:${cell.key}` : '-';
    if (!byKey.has(key)) byKey.set(key, row);
  }
  return [...byKey.values()];
}

/** The paths that take one row from each side. */
export function product(left: readonly Row[], right: readonly Row[]): readonly Row[] {
  if (left === NOTHING) return right;
  if (right === NOTHING) return left;
  if (left.length > 1 && right.length > 1) checkSize(left.length * right.length);
  const rows: Row[] = [];
  for (const a of left) for (const b of right) merge(a, b, rows);
  return distinct(rows);
}

/** Where two rules on one path share a rule id, either value may stand for it. */
function merge(a: Row, b: Row, rows: Row[], row: (Cell | undefined)[] = []): void {
  for (let slot = row.length; slot < Math.max(a.length, b.length); slot++) {
    const [first, second] = [a[slot], b[slot]];
    if (first && second && first.key !== second.key) {
      checkSize(rows.length);
      merge(a, b, rows, [...row, second]);
    }
    row.push(first ?? second);
  }
  rows.push(row);
}

function checkSize(size: number): void {
  if (size > MAX_ROWS) {
    throw new Undecided(`The check stopped at its limit of ${MAX_ROWS} combinations of values.`);
  }
}
