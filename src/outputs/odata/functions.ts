import type { Cell } from '../../worker/operations/tables.js';
import type { ColumnType } from '../tables/table.js';
import { badQuery } from './errors.js';

/** One form of a function or an arithmetic operator. A null operand gives null without a call. */
export interface Overload {
  /** An integer will do for a number. */
  readonly takes: readonly ColumnType[];
  readonly gives: ColumnType;
  apply(...operands: Cell[]): Cell;
}

interface Values {
  text: string;
  integer: number;
  number: number;
  boolean: boolean;
  dateTime: string;
}

function form<const Takes extends readonly ColumnType[], Gives extends ColumnType>(
  takes: Takes,
  gives: Gives,
  apply: (...operands: { [At in keyof Takes]: Values[Takes[At]] }) => Values[Gives],
): Overload {
  return { takes, gives, apply: apply as unknown as Overload['apply'] };
}

function arithmetic(apply: (a: number, b: number) => number, ofIntegers = apply): Overload[] {
  return [
    form(['integer', 'integer'], 'integer', ofIntegers),
    form(['number', 'number'], 'number', apply),
  ];
}

function ofOneNumber(apply: (value: number) => number): Overload[] {
  return [form(['integer'], 'integer', apply), form(['number'], 'number', apply)];
}

/** The digits at this place of a time, which is in UTC. */
function partOfTime(start: number, end: number): Overload[] {
  return [form(['dateTime'], 'integer', (time) => Number(time.slice(start, end)))];
}

function divisor(value: number): number {
  if (value === 0) throw badQuery('The query divides a whole number by zero.');
  return value;
}

function substring(text: string, start: number, length = Infinity): string {
  const from = Math.max(0, start);
  return text.slice(from, from + Math.max(0, length));
}

export const FUNCTIONS = new Map<string, readonly Overload[]>(
  Object.entries({
    not: [form(['boolean'], 'boolean', (value) => !value)],
    '-': ofOneNumber((value) => -value),
    add: arithmetic((a, b) => a + b),
    sub: arithmetic((a, b) => a - b),
    mul: arithmetic((a, b) => a * b),
    div: arithmetic(
      (a, b) => a / b,
      (a, b) => Math.trunc(a / divisor(b)),
    ),
    divby: [form(['number', 'number'], 'number', (a, b) => a / b)],
    mod: arithmetic(
      (a, b) => a % b,
      (a, b) => a % divisor(b),
    ),
    // OData rounds a half away from zero.
    round: ofOneNumber((value) => Math.sign(value) * Math.round(Math.abs(value))),
    floor: ofOneNumber(Math.floor),
    ceiling: ofOneNumber(Math.ceil),
    contains: [form(['text', 'text'], 'boolean', (text, part) => text.includes(part))],
    startswith: [form(['text', 'text'], 'boolean', (text, part) => text.startsWith(part))],
    endswith: [form(['text', 'text'], 'boolean', (text, part) => text.endsWith(part))],
    indexof: [form(['text', 'text'], 'integer', (text, part) => text.indexOf(part))],
    length: [form(['text'], 'integer', (text) => text.length)],
    substring: [
      form(['text', 'integer'], 'text', substring),
      form(['text', 'integer', 'integer'], 'text', substring),
    ],
    tolower: [form(['text'], 'text', (text) => text.toLowerCase())],
    toupper: [form(['text'], 'text', (text) => text.toUpperCase())],
    trim: [form(['text'], 'text', (text) => text.trim())],
    concat: [form(['text', 'text'], 'text', (a, b) => a + b)],
    year: partOfTime(0, 4),
    month: partOfTime(5, 7),
    day: partOfTime(8, 10),
    hour: partOfTime(11, 13),
    minute: partOfTime(14, 16),
    second: partOfTime(17, 19),
    date: [form(['dateTime'], 'dateTime', (time) => `${time.slice(0, 10)}T00:00:00.000Z`)],
  }),
);
