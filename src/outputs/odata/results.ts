import { LRUCache } from 'lru-cache';
import type { Context } from '../../service/context.js';
import type { Row } from '../../worker/operations/tables.js';
import { batchesOf, START, type Position } from '../tables/read.js';
import type { Source } from '../tables/table.js';
import { badQuery } from './errors.js';
import { firstInOrder, type RowOrder, type Sorted } from './sort.js';

/** A table, filtered and perhaps ordered. */
export interface Result {
  /** Stands for its rows and their order. */
  readonly tag: string;
  readonly source: Source;
  readonly keeps: (row: Row) => boolean;
  readonly order: RowOrder | null;
}

/** A place in the table, and how many rows of the result come before it. */
interface Landmark {
  /** Null for the end. */
  readonly position: Position | null;
  readonly before: number;
}

const KEPT_LANDMARKS = 200_000;
const MAX_SORTED_ROWS = 200_000;
/** Enough for a preview or a top ten, which then need little memory. */
const FEW_SORTED_ROWS = 10_000;

/**
 * Reads any stretch of a result. What it remembers makes paging linear, by nextLink and by $skip
 * alike; a replica that remembers nothing finds the same rows.
 */
export class Results {
  readonly #landmarks = new LRUCache<string, readonly Landmark[]>({
    max: 1000,
    maxSize: KEPT_LANDMARKS,
    sizeCalculation: (landmarks) => landmarks.length,
  });
  readonly #sorted: LRUCache<string, Sorted>;

  constructor(private readonly maxSortedRows = MAX_SORTED_ROWS) {
    this.#sorted = new LRUCache({
      max: 100,
      maxSize: 2 * maxSortedRows,
      sizeCalculation: ({ rows }) => rows.length + 1,
    });
  }

  /** The rows from `start` up to `end`. The client means to read on as far as `reach`. */
  async rows(
    context: Context,
    result: Result,
    { start, end, reach }: { start: number; end: number; reach: number },
  ): Promise<readonly Row[]> {
    if (start >= end) return [];
    const { source, keeps, order } = result;
    const { maxSortedRows } = this;
    if (!order) return (await this.#scan(context, result, start, end)).rows;
    const covers = ({ rows, total }: Sorted): boolean => rows.length >= Math.min(reach, total);
    let sorted = this.#sorted.get(result.tag);
    if (!sorted || (!covers(sorted) && sorted.rows.length < maxSortedRows)) {
      const most = Math.min(reach > FEW_SORTED_ROWS ? Infinity : FEW_SORTED_ROWS, maxSortedRows);
      sorted = await firstInOrder(batchesOf(context, source), keeps, order, most);
      this.#sorted.set(result.tag, sorted);
    }
    if (covers(sorted)) return sorted.rows.slice(start, end);
    throw badQuery(
      `$orderby gives the first ${maxSortedRows} rows at most, and there are ${sorted.total}. Add $filter or $top, or leave the sorting to your tool.`,
    );
  }

  async count(context: Context, result: Result): Promise<number> {
    const known = this.#sorted.get(result.tag)?.total;
    return known ?? (await this.#scan(context, result, Infinity, Infinity)).passed;
  }

  async #scan(
    context: Context,
    { tag, source, keeps }: Result,
    start: number,
    end: number,
  ): Promise<{ rows: Row[]; passed: number }> {
    const first: Landmark = { position: START, before: 0 };
    const landmarks = [...(this.#landmarks.get(tag) ?? [first])];
    const nearest = landmarks.findLast(({ before }) => before <= start) ?? first;
    let index = landmarks.indexOf(nearest);
    let passed = nearest.before;
    const rows: Row[] = [];
    if (!nearest.position) return { rows, passed };
    for await (const batch of batchesOf(context, source, nearest.position)) {
      for (const row of batch.rows) {
        if (!keeps(row)) continue;
        if (passed >= start && passed < end) rows.push(row);
        passed++;
      }
      landmarks[++index] = { position: batch.next, before: passed };
      if (passed >= end) break;
    }
    if (landmarks.length > (this.#landmarks.get(tag)?.length ?? 0)) {
      this.#landmarks.set(tag, landmarks);
    }
    return { rows, passed };
  }
}
