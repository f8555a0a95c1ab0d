import { setImmediate } from 'node:timers/promises';
import type { Context } from '../../service/context.js';
import type { Row } from '../../worker/operations/tables.js';
import type { Source } from './table.js';

/** Where a slice starts. It means the same for as long as the revisions do. */
export interface Position {
  readonly part: number;
  readonly from: number;
}

export interface Batch {
  readonly rows: readonly Row[];
  /** Null after the last. */
  readonly next: Position | null;
}

export const START: Position = { part: 0, from: 0 };

/** Reads one slice ahead and no more: the worker keeps busy, and memory stays flat. */
export async function* batchesOf(
  context: Context,
  { parts }: Source,
  start = START,
): AsyncGenerator<Batch> {
  async function read({ part, from }: Position): Promise<Batch> {
    const { items: rows = [], next = null } = (await parts[part]?.(context, from)) ?? {};
    if (next !== null) return { rows, next: { part, from: next } };
    return { rows, next: part + 1 < parts.length ? { part: part + 1, from: 0 } : null };
  }

  let ahead: Promise<Batch> | null = read(start);
  while (ahead) {
    const batch: Batch = await ahead;
    ahead = batch.next && read(batch.next);
    // The reader may stop before it gets there.
    ahead?.catch(() => {});
    // Rows that are at hand must not keep other requests waiting.
    await setImmediate();
    context.signal.throwIfAborted();
    yield batch;
  }
}
