// What can be told of a filter without a row.
import type { Cell } from '../../worker/operations/tables.js';
import type { Column } from '../tables/table.js';
import { compile } from './compile.js';
import type { Expression } from './parse.js';

/** The test is false only if the filter cannot be `wanted` in any row with those cells in these columns. */
export function mayBe(
  wanted: boolean,
  filter: Expression,
  known: readonly Column[],
): (...cells: Cell[]) => boolean {
  if (filter.kind === 'call' && ['not', 'and', 'or'].includes(filter.name)) {
    const { name, operands } = filter;
    const tests = operands.map((each) => mayBe(name === 'not' ? !wanted : wanted, each, known));
    const quantifier = (name === 'and') === wanted ? 'every' : 'some';
    return (...cells) => tests[quantifier]((test) => test(...cells));
  }
  if (!columnsIn(filter).every((column) => known.some(({ name }) => name === column)))
    return () => true;
  const { read } = compile(filter, known);
  return (...cells) => read(cells) === wanted;
}

export function columnsIn(filter: Expression): string[] {
  return partsOf(filter).flatMap((part) => (part.kind === 'column' ? part.name : []));
}

/** The texts of every `column eq x`, `x eq column` and `column in (x, y)`. */
export function namesIn(filter: Expression, column: string): string[] {
  return partsOf(filter)
    .flatMap((part) => valuesEqualTo(column, part))
    .filter((value) => typeof value === 'string');
}

/** The one value that every row must have in a column, if the filter says so plainly. */
export function demanded(filter: Expression, column: string): Cell {
  if (filter.kind === 'call' && filter.name === 'and') {
    const values = filter.operands.map((each) => demanded(each, column));
    return values.find((value) => value !== null) ?? null;
  }
  const [value = null, ...others] = valuesEqualTo(column, filter);
  return others.length === 0 ? value : null;
}

/** The filter, with each text that it equates with the column replaced by those that it stands for. */
export function respelled(
  filter: Expression,
  column: string,
  spell: (text: string) => readonly string[],
): Expression {
  if (filter.kind !== 'call') return filter;
  const values = valuesEqualTo(column, filter.name === 'ne' ? { ...filter, name: 'eq' } : filter);
  if (values.length === 0)
    return { ...filter, operands: filter.operands.map((each) => respelled(each, column, spell)) };
  const members = values
    .flatMap((value): readonly Cell[] => (typeof value === 'string' ? spell(value) : [value]))
    .map((value) => ({ kind: 'literal', value, type: 'text' }) as const);
  const operands = [{ kind: 'column', name: column } as const, ...members];
  const test = { kind: 'call', name: 'in', operands } as const;
  return filter.name === 'ne' ? { kind: 'call', name: 'not', operands: [test] } : test;
}

function valuesEqualTo(column: string, test: Expression): Cell[] {
  if (test.kind !== 'call' || !['eq', 'in'].includes(test.name)) return [];
  if (!test.operands.some((each) => each.kind === 'column' && each.name === column)) return [];
  return test.operands.flatMap((each) => (each.kind === 'literal' ? [each.value] : []));
}

function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if (part.kind === 'call') parts.push(...part.operands);
  return parts;
}
