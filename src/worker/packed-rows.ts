// To copy rows between threads cell by cell takes longer than to make them. Most texts of a slice
// come again and again, so each crosses once.
import type { Slice } from './slices.js';

export type Cell = string | number | boolean | null;
export type Row = readonly Cell[];

export interface PackedRows extends Pick<Slice<Row>, 'next'> {
  readonly width: number;
  readonly cells: readonly Cell[];
  /** Row by row, the place of each cell in `cells`. */
  readonly places: Uint32Array;
}

/** The rows must all have one length, and that not 0. */
export function packed({ items: rows, next }: Slice<Row>): PackedRows {
  const width = rows[0]?.length ?? 0;
  const cells: Cell[] = [];
  const known = new Map<Cell, number>();
  const places = new Uint32Array(rows.length * width);
  const placeOf = (cell: Cell): number => {
    // A map takes -0 for 0.
    let place = cell === 0 ? undefined : known.get(cell);
    if (place === undefined) known.set(cell, (place = cells.push(cell) - 1));
    return place;
  };
  let at = 0;
  let above: Row | undefined;
  for (const row of rows) {
    for (let column = 0; column < width; column++, at++) {
      const cell = row[column] ?? null;
      places[at] =
        cell !== 0 && cell === above?.[column] ? (places[at - width] ?? 0) : placeOf(cell);
    }
    above = row;
  }
  return { width, cells, places, next };
}

export function unpacked({ width, cells, places, next }: PackedRows): Slice<Row> {
  const rows: Row[] = [];
  for (let at = 0; at < places.length;) {
    const row = new Array<Cell>(width);
    for (let column = 0; column < width; column++) row[column] = cells[places[at++] ?? 0] ?? null;
    rows.push(row);
  }
  return { items: rows, next };
}
