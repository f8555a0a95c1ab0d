/** A part of an answer that would hold the worker too long if it were made at once. */
export interface Slice<Item> {
  readonly items: readonly Item[];
  /** Where the next slice starts; null after the last. A slice may be empty and not the last. */
  readonly next: number | null;
}

/** With no `from`, the store asks for every slice in turn and joins them. */
export interface SliceRequest {
  readonly from?: number;
}

// A slice is small enough that other work on the model waits some milliseconds at most.
const SLICE_RECORDS = 1000;
export const SLICE_ITEMS = 1000;

/** The bounds of a slice depend on content alone, so an answer is always cut in the same places. */
export function sliceOf<Id, Item>(
  { checkpoint }: { checkpoint: () => void },
  ids: readonly Id[],
  { from = 0 }: SliceRequest,
  itemsOf: (id: Id, index: number) => readonly Item[],
  limit = SLICE_ITEMS,
): Slice<Item> {
  const items: Item[] = [];
  let next = from;
  for (const id of ids.slice(from, from + SLICE_RECORDS)) {
    checkpoint();
    for (const item of itemsOf(id, next++)) items.push(item);
    if (items.length >= limit) break;
  }
  return { items, next: next < ids.length ? next : null };
}

/** As `sliceOf`, for work that sums the records of a slice up. */
export function summedSlice<Id, Item>(
  ids: readonly Id[],
  { from = 0 }: SliceRequest,
  sum: (ids: readonly Id[]) => readonly Item[],
): Slice<Item> {
  const end = from + SLICE_RECORDS;
  return { items: sum(ids.slice(from, end)), next: end < ids.length ? end : null };
}
