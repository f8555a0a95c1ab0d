import type { Cell, Row } from '../../worker/operations/tables.js';
import type { Batch } from '../tables/read.js';
import type { Column } from '../tables/table.js';
import { compile } from './compile.js';
import type { Ordering } from './parse.js';

export type RowOrder = (a: Row, b: Row) => number;

export interface Sorted {
  /** The first ones, if there are too many. */
  readonly rows: readonly Row[];
  readonly total: number;
}

/** Sorted in one go, during which nothing else is answered. */
const RUN_ROWS = 10_000;

export function compileOrder(orderBy: readonly Ordering[], columns: readonly Column[]): RowOrder {
  const keys = orderBy.map(({ expression, descending }) => ({
    read: compile(expression, columns).read,
    sign: descending ? -1 : 1,
  }));
  return (a, b) => {
    for (const { read, sign } of keys) {
      const order = compareCells(read(a), read(b));
      if (order !== 0) return sign * order;
    }
    return 0;
  };
}

/** Rows that tie stay in the table's order, so that pages never overlap. */
export async function firstInOrder(
  batches: AsyncIterable<Batch>,
  keeps: (row: Row) => boolean,
  order: RowOrder,
  most: number,
): Promise<Sorted> {
  let rows: Row[] = [];
  let run: Row[] = [];
  let total = 0;
  for await (const batch of batches) {
    const last = rows[most - 1];
    for (const row of batch.rows) {
      if (!keeps(row)) continue;
      total++;
      if (!last || order(row, last) < 0) run.push(row);
    }
    if (run.length < RUN_ROWS && batch.next) continue;
    // The engine's sort is stable, and merges with a run that is in order already.
    rows = rows.concat(run).sort(order).slice(0, most);
    run = [];
  }
  return { rows, total };
}

/** Null comes first, as OData says, and text is in the order that `lt` gives it. */
function compareCells(a: Cell, b: Cell): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a < b ? -1 : Number(a > b);
}
