import type { Cell, Row } from '../../worker/operations/tables.js';
import type { Table } from '../tables/table.js';
import { columnNamed } from './compile.js';

/** How a client wants its JSON. */
export interface Presentation {
  /** The service root, with its closing slash. */
  readonly root: string;
  /** IEEE754Compatible=true: 64-bit integers are written as text. */
  readonly integersAsText: boolean;
}

export function contextUrl(root: string, table: Table, selected: string[] | null): string {
  return `${root}$metadata#${table.name}${selected ? `(${selected.join(',')})` : ''}`;
}

export function entityWriter(
  table: Table,
  selected: string[] | null,
  { root, integersAsText }: Presentation,
): (row: Row) => Record<string, Cell> {
  const names = selected ?? table.columns.map(({ name }) => name);
  const columns = names.map((name) => columnNamed(table.columns, name));
  const key = table.key.map((name) => columnNamed(table.columns, name));
  // A client that is not given the key cannot work the id out.
  const needsId = !table.key.every((name) => names.includes(name));
  return (row) => {
    const entity: Record<string, Cell> = {};
    if (needsId) {
      const parts = key.map(({ name, index }) => `${name}=${literalOf(row[index] ?? null)}`);
      entity['@odata.id'] = `${root}${table.name}(${parts.join(',')})`;
    }
    for (const { name, type, index } of columns) {
      const cell = row[index] ?? null;
      entity[name] = integersAsText && type === 'integer' && cell !== null ? String(cell) : cell;
    }
    return entity;
  };
}

function literalOf(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell);
  // Half a surrogate pair has no percent-encoding.
  return `'${encodeURIComponent(cell.replaceAll("'", "''").replace(/\p{Cs}/gu, '\ufffd'))}'`;
}
