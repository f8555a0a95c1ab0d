// OData's expressions. @odata/parser is not used, as it gives wrong rows for real filters: it reads
// `not (a) and b` as `not (a and b)` and `a sub b sub c` from the right, and it has no `in`.
import type { Cell } from '../../worker/operations/tables.js';
import type { ColumnType } from '../tables/table.js';
import { dateTimeOf } from './date-time.js';
import { badQuery, notImplemented } from './errors.js';
import { Tokens } from './tokens.js';

export type Expression =
  | { readonly kind: 'literal'; readonly value: Cell; readonly type: ColumnType | 'null' }
  | { readonly kind: 'column'; readonly name: string }
  /** An operator or a function. `in` has the value first, and then the list. */
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] };

export interface Ordering {
  readonly expression: Expression;
  readonly descending: boolean;
}

/** From the loosest to the tightest. All associate to the left. */
const LEVELS = [
  ['or'],
  ['and'],
  ['eq', 'ne'],
  ['gt', 'ge', 'lt', 'le'],
  ['add', 'sub'],
  ['mul', 'div', 'divby', 'mod'],
];
const MAX_DEPTH = 500;

const CONSTANTS = new Map<string, Expression>([
  ['null', { kind: 'literal', value: null, type: 'null' }],
  ['true', { kind: 'literal', value: true, type: 'boolean' }],
  ['false', { kind: 'literal', value: false, type: 'boolean' }],
  ['inf', { kind: 'literal', value: Infinity, type: 'number' }],
  ['nan', { kind: 'literal', value: NaN, type: 'number' }],
]);

export function parseFilter(text: string): Expression {
  const tokens = new Tokens('$filter', text);
  const filter = expression(tokens, 0);
  tokens.expectEnd();
  return filter;
}

export function parseOrderBy(text: string): Ordering[] {
  const tokens = new Tokens('$orderby', text);
  const order = listOf(tokens, () => ({
    expression: expression(tokens, 0),
    descending: !tokens.accept('asc') && tokens.accept('desc'),
  }));
  tokens.expectEnd();
  return order;
}

/** `'a'` or `model='a',expressId=1`, as the filter that finds that row. */
export function parseKey(text: string, key: readonly string[]): Expression {
  const tokens = new Tokens('The key', text);
  const given = listOf(tokens, (): [string | undefined, Expression] => {
    const name = tokens.current.kind === 'word' ? tokens.take().text : undefined;
    if (name !== undefined) tokens.expect('=');
    return [name ?? (key.length === 1 ? key[0] : undefined), literal(tokens)];
  });
  tokens.expectEnd();
  const values = new Map(given);
  const tests = key.map((name) => {
    const value = values.get(name);
    if (value && given.length === key.length) return call('eq', { kind: 'column', name }, value);
    throw badQuery(`The key of this table is (${key.map((each) => `${each}=…`).join(',')}).`);
  });
  return call('and', ...tests);
}

function expression(tokens: Tokens, depth: number, minLevel = 0): Expression {
  let left = unary(tokens, depth + 1);
  for (;;) {
    const name = tokens.current.text.toLowerCase();
    const level = LEVELS.findIndex((operators) => operators.includes(name));
    if (level < minLevel) return left;
    tokens.take();
    const right = expression(tokens, depth + 1, level + 1);
    // A long list of alternatives is one call, so it does not count as nesting.
    if (left.kind === 'call' && left.name === name && (name === 'or' || name === 'and')) {
      left = call(name, ...left.operands, right);
    } else {
      left = call(name, left, right);
      depth++;
    }
  }
}

function unary(tokens: Tokens, depth: number): Expression {
  if (depth > MAX_DEPTH) throw badQuery(`${tokens.option} is nested over ${MAX_DEPTH} deep.`);
  if (tokens.accept('not')) return call('not', unary(tokens, depth + 1));
  if (tokens.accept('-')) return call('-', unary(tokens, depth + 1));
  const value = primary(tokens, depth);
  if (tokens.accept('has')) throw notImplemented('The operator "has"');
  if (!tokens.accept('in')) return value;
  tokens.expect('(');
  const members = listOf(tokens, () => literal(tokens));
  tokens.expect(')');
  return call('in', value, ...members);
}

function primary(tokens: Tokens, depth: number): Expression {
  if (tokens.accept('(')) {
    const inner = expression(tokens, depth);
    tokens.expect(')');
    return inner;
  }
  const { kind, text } = tokens.current;
  if (kind !== 'word' || CONSTANTS.has(text.toLowerCase())) return literal(tokens);
  const name = text.toLowerCase();
  if (name === 'in' || LEVELS.flat().includes(name)) throw tokens.unexpected('a value');
  tokens.take();
  if (!tokens.accept('(')) return { kind: 'column', name: text };
  if (tokens.accept(')')) return call(name);
  const operands = listOf(tokens, () => expression(tokens, depth));
  tokens.expect(')');
  return call(name, ...operands);
}

function literal(tokens: Tokens): Expression {
  const { kind, text } = tokens.current;
  let found = CONSTANTS.get(text.toLowerCase());
  if (kind === 'text') {
    found = { kind: 'literal', value: text.slice(1, -1).replaceAll("''", "'"), type: 'text' };
  } else if (kind === 'number') {
    const type = /^[+-]?\d+l?$/i.test(text) ? 'integer' : 'number';
    found = { kind: 'literal', value: parseFloat(text), type };
  } else if (kind === 'dateTime') {
    const value = dateTimeOf(text);
    if (value === undefined) throw tokens.unexpected('a date and time that exist');
    found = { kind: 'literal', value, type: 'dateTime' };
  }
  if (!found) throw tokens.unexpected('a value');
  tokens.take();
  return found;
}

function listOf<T>(tokens: Tokens, member: () => T): T[] {
  const members = [member()];
  while (tokens.accept(',')) members.push(member());
  return members;
}

function call(name: string, ...operands: Expression[]): Expression {
  return { kind: 'call', name, operands };
}
