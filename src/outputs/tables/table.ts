import type { Context } from '../../service/context.js';
import type { Cell, Row, Slice } from '../../worker/operations/tables.js';
import type { ParameterName, Parameters } from '../parameters.js';

export type ColumnType = 'text' | 'integer' | 'number' | 'boolean';

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable: boolean;
  readonly description: string;
  /** For text that may spell a number: the column that holds that number. */
  readonly spells?: string;
}

/** A run of rows, most often those of one model, read a slice at a time from position 0. */
export type Part = (context: Context, from: number) => Promise<Slice>;

/** A table for one question. It holds nothing of the request, so its reading may outlive that. */
export interface Source {
  readonly columns: readonly Column[];
  readonly parts: readonly Part[];
  /** The number of rows, where that can be told without making them. */
  readonly count?: (context: Context) => Promise<number>;
}

export interface Table {
  readonly name: string;
  readonly description: string;
  readonly columns: readonly Column[];
  /** The columns that tell its rows apart. */
  readonly key: readonly string[];
  readonly parameters: readonly ParameterName[];
  /** Throws all that can be known before the first row: unknown names, unreadable models. */
  open(context: Context, parameters: Parameters): Promise<Source>;
}

export function required(name: string, type: ColumnType, description: string): Column {
  return { name, type, nullable: false, description };
}

export function optional(name: string, type: ColumnType, description: string): Column {
  return { name, type, nullable: true, description };
}

const SLICE_ROWS = 1000;

/** For rows that are at hand. */
export function partOf(rows: readonly Row[]): Part {
  return (_context, from) => {
    const next = from + SLICE_ROWS;
    return Promise.resolve({
      rows: rows.slice(from, next),
      next: next < rows.length ? next : null,
    });
  };
}

/** A record's fields in the order of the columns. One that it lacks is null. */
export function rowOf(columns: readonly Column[], record: object): Row {
  return columns.map(({ name }) => (record as Partial<Record<string, Cell>>)[name] ?? null);
}
