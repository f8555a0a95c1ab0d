import { unknownName } from '../../common/near-matches.js';
import { quoted } from '../../common/wording.js';
import type { Cell, Row } from '../../worker/operations/tables.js';
import type { Column, ColumnType } from '../tables/table.js';
import { badQuery, notImplemented } from './errors.js';
import { FUNCTIONS } from './functions.js';
import type { Expression } from './parse.js';

type Type = ColumnType | 'null';

export interface Compiled {
  readonly type: Type;
  readonly read: (row: Row) => Cell;
}

/** Null equals null, and is neither above nor below anything. */
const above = (a: Cell, b: Cell): boolean => a !== null && b !== null && a > b;
const COMPARISONS = new Map<string, (a: Cell, b: Cell) => boolean>([
  ['eq', (a, b) => a === b],
  ['ne', (a, b) => a !== b],
  ['gt', above],
  ['lt', (a, b) => above(b, a)],
  ['ge', (a, b) => a === b || above(a, b)],
  ['le', (a, b) => a === b || above(b, a)],
]);

/** A row is kept if the filter is true: not if it is null. */
export function compileFilter(
  filter: Expression,
  columns: readonly Column[],
): (row: Row) => boolean {
  const { type, read } = compile(filter, columns);
  if (!fits(type, 'boolean')) throw badQuery(`$filter must be true or false; it is ${type}.`);
  return (row) => read(row) === true;
}

/** Names and types are checked here, so a mistake is an error even if there are no rows. */
export function compile(expression: Expression, columns: readonly Column[]): Compiled {
  if (expression.kind === 'literal') return { type: expression.type, read: () => expression.value };
  if (expression.kind === 'column') {
    const { index, type } = columnNamed(columns, expression.name);
    return { type, read: (row) => row[index] ?? null };
  }
  const { name } = expression;
  const isOperator = COMPARISONS.has(name) || ['in', 'and', 'or'].includes(name);
  if (!isOperator && !FUNCTIONS.has(name)) throw notImplemented(`The function ${quoted(name)}`);
  const operands = expression.operands.map((operand) => compile(operand, columns));
  if (!isOperator) return application(name, operands);
  return name === 'and' || name === 'or' ? connective(name, operands) : comparison(name, operands);
}

export function columnNamed(columns: readonly Column[], name: string): Column & { index: number } {
  const index = columns.findIndex((column) => column.name === name);
  const column = columns[index];
  if (column) return { ...column, index };
  const names = columns.map((each) => each.name);
  throw unknownName('UNKNOWN_COLUMN', 'column', name, names);
}

/** Null stands for unknown: `null and false` is false, and `null and true` is null. */
function connective(name: 'and' | 'or', operands: readonly Compiled[]): Compiled {
  if (!operands.every(({ type }) => fits(type, 'boolean'))) throw mismatch(name, operands);
  const decisive = name === 'or';
  const read = (row: Row): Cell => {
    let result: Cell = !decisive;
    for (const operand of operands) {
      const value = operand.read(row);
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
  return { type: 'boolean', read };
}

function comparison(name: string, operands: readonly Compiled[]): Compiled {
  const [left, ...others] = operands;
  const holds = COMPARISONS.get(name === 'in' ? 'eq' : name);
  const misfit = others.find(
    ({ type }) => left && !fits(type, left.type) && !fits(left.type, type),
  );
  if (!left || !holds || misfit) throw mismatch(name, [left ?? [], misfit ?? []].flat());
  const read = (row: Row): Cell => {
    const value = left.read(row);
    return others.some((other) => holds(value, other.read(row)));
  };
  return { type: 'boolean', read };
}

function application(name: string, operands: readonly Compiled[]): Compiled {
  const overload = FUNCTIONS.get(name)?.find(
    ({ takes }) =>
      takes.length === operands.length && operands.every(({ type }, at) => fits(type, takes[at])),
  );
  if (!overload) throw mismatch(name, operands);
  const read = (row: Row): Cell => {
    const values = operands.map((operand) => operand.read(row));
    return values.includes(null) ? null : overload.apply(...values);
  };
  return { type: overload.gives, read };
}

function fits(type: Type, wanted: Type | undefined): boolean {
  return type === wanted || type === 'null' || (type === 'integer' && wanted === 'number');
}

function mismatch(name: string, operands: readonly Compiled[]): Error {
  return badQuery(`"${name}" cannot take (${operands.map(({ type }) => type).join(', ')}).`);
}
