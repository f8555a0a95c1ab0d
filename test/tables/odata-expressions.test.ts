import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UserError } from '../../src/common/errors.js';
import { mayBe } from '../../src/outputs/odata/analysis.js';
import { compile, compileFilter } from '../../src/outputs/odata/compile.js';
import { parseFilter } from '../../src/outputs/odata/parse.js';
import { optional } from '../../src/outputs/tables/table.js';

const COLUMNS = [
  optional('model', 'text', ''),
  optional('n', 'integer', ''),
  optional('notes', 'text', ''),
  optional('flag', 'boolean', ''),
];
const valueOf = (text: string, row = ['Café', 7, null, null]) =>
  compile(parseFilter(text), COLUMNS).read(row);

it.each([
  ['not (n eq 7) and n eq 8', false],
  ["not contains(model,'C') or n eq 7", true],
  ['true or false and false', true],
  ['n sub 1 sub 2', 4],
  ['1 add 2 mul 3', 7],
  ['-n div 2', -3],
  ['n div 2.0', 3.5],
  ['n mod 4 add n divby 2', 6.5],
  ['n gt 6.5d AND n LT 1e1 and n gt -INF', true],
  ['round(-2.5) add floor(1.9) add ceiling(0.1)', -1],
  ["n in (1, 7) and not (model in ('a','b'))", true],
  ["concat(toupper(model), trim(' it''s '))", "CAFÉit's"],
  ["startswith(tolower(model),'caf') eq true and endswith(model,'é')", true],
  ["indexof(model,'f') add length(model)", 6],
  ['concat(substring(model,1,2), substring(model,3))', 'afé'],
  ['notes eq null', true],
  ["notes ne 'a'", true],
  ["notes lt 'a' or notes ge 'a'", false],
  ['notes ge null and notes le null and not (notes gt null)', true],
  ["notes in ('a', null)", true],
  ["not contains(notes,'a')", null],
  ['n add null', null],
  ['flag and false', false],
  ['flag and true', null],
  ['flag or true', true],
  ['flag or false', null],
  [Array.from({ length: 2000 }, (_, n) => `n eq ${n}`).join(' or '), true],
])('evaluates expression %#', (text, value) => {
  expect(valueOf(text)).toBe(value);
});

it.each([
  ['n eq', 'BAD_ODATA_QUERY', '$filter, character 5: expected a value, found the end.'],
  ['n eq 1 n', 'BAD_ODATA_QUERY', 'character 8: expected an operator or the end, found "n".'],
  ["model eq 'it''s", 'BAD_ODATA_QUERY', 'character 10: a quote is not closed.'],
  ["n eq '7'", 'BAD_ODATA_QUERY', '"eq" cannot take (integer, text).'],
  ['contains(model)', 'BAD_ODATA_QUERY', '"contains" cannot take (text).'],
  ['not n eq 7', 'BAD_ODATA_QUERY', '"not" cannot take (integer).'],
  ['n div 0', 'BAD_ODATA_QUERY', 'divides a whole number by zero'],
  ['('.repeat(8000), 'BAD_ODATA_QUERY', 'nested over 500 deep'],
  [`1${' add 1'.repeat(3000)}`, 'BAD_ODATA_QUERY', 'nested over 500 deep'],
  ['Model eq null', 'UNKNOWN_COLUMN', 'Did you mean "model"'],
  ['cast(n, Edm.String)', 'NOT_IMPLEMENTED', 'The function "cast" is not supported.'],
  ['constructor(n)', 'NOT_IMPLEMENTED', 'The function "constructor"'],
  ['n eq 2024-01-01', 'BAD_ODATA_QUERY', '"eq" cannot take (integer, dateTime).'],
  ['n eq 12:30:00', 'NOT_IMPLEMENTED', '"12:30:00" is not supported'],
  ['n eq @p', 'NOT_IMPLEMENTED', '"@p" is not supported'],
  ['model/any(x:true)', 'NOT_IMPLEMENTED', 'model/any'],
  ['n has 1', 'NOT_IMPLEMENTED', 'The operator "has"'],
])('refuses expression %#', (text, code, message) => {
  expect(() => valueOf(text)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(message) }),
  );
});

describe('any filter', () => {
  const quote = (text: string) => `'${text.replaceAll("'", "''")}'`;
  const model = fc.constantFrom('a', 'b', "o'; or (");
  const row = fc.tuple(model, fc.option(fc.nat(2)), fc.constant(null), fc.option(fc.boolean()));
  // Its text with as few brackets as precedence allows, and its truth as 0, 0.5 (null) or 1.
  const { filter } = fc.letrec((tie) => ({
    filter: fc.oneof(
      { maxDepth: 5 },
      fc.oneof(
        model.map((m) => ({ text: `model eq ${quote(m)}`, level: 2, truth: (r) => +(r[0] === m) })),
        fc.nat(2).map((n) => ({ text: `n gt ${n}`, level: 2, truth: (r) => +(r[1] > n) })),
        fc.constant({ text: 'flag', level: 3, truth: (r) => (r[3] === null ? 0.5 : +r[3]) }),
      ),
      tie('filter').map((a) => ({
        text: `not ${at(3, a)}`,
        level: 3,
        truth: (r) => 1 - a.truth(r),
      })),
      fc.tuple(tie('filter'), tie('filter'), fc.nat(1)).map(([a, b, level]) => ({
        text: `${at(level, a)} ${level ? 'and' : 'or'} ${at(level + 1, b)}`,
        level,
        truth: (r) => (level ? Math.min : Math.max)(a.truth(r), b.truth(r)),
      })),
    ),
  }));
  const at = (level: number, part) => (part.level < level ? `(${part.text})` : part.text);

  it('means what it was built to mean, and pushing it down drops no row that it keeps', () => {
    fc.assert(
      fc.property(filter, row, ({ text, truth }, cells) => {
        expect(valueOf(text, cells)).toBe([false, null, true][2 * truth(cells)]);
        if (truth(cells) === 1)
          expect(mayBe(true, parseFilter(text), COLUMNS.slice(0, 1))(cells[0])).toBe(true);
      }),
      { numRuns: 2000 },
    );
  });

  it('holds any text', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: fc.oneof(fc.constant("'"), fc.string({ unit: 'binary' })) }),
        (text) => {
          expect(valueOf(quote(text))).toBe(text);
        },
      ),
    );
  });

  it('is compiled or refused with a reason, whatever it holds', () => {
    const piece = fc.constantFrom(
      ...`( ) , ' - = $ . 1 2.5 n model not eq in and length null é`.split(' '),
      ' ',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), fc.boolean(), (pieces, spaced) => {
        try {
          compileFilter(parseFilter(pieces.join(spaced ? ' ' : '')), COLUMNS)(['a', 1, null, true]);
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
        }
      }),
      { numRuns: 3000 },
    );
  });
});
