import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combine, CONNECTIVES } from '../../src/engine/checks/truth.js';
import { evaluate, termsOf } from '../../src/engine/mvdxml/expression/logic.js';
import { parseExpression } from '../../src/engine/mvdxml/expression/parse.js';
import { ExpressionError, OPERATORS } from '../../src/engine/mvdxml/expression/syntax.js';

const ruleId = fc.stringMatching(/^R[A-Za-z0-9_]{0,6}$/);
const space = fc.constantFrom(' ', '  ', '\n', '\t');
const TABLES = { and: '0001', or: '0111', nand: '1110', nor: '1000', xor: '0110', nxor: '1001' };
const SPELLINGS = { and: ['&', ';'], or: ['|'] };

describe('any expression', () => {
  it('keeps the parts of a comparison, whatever its text holds', () => {
    const metric = fc.constantFrom('Value', 'Type');
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string());
    fc.assert(
      fc.property(
        ruleId,
        metric,
        fc.constantFrom(...OPERATORS),
        text,
        space,
        (id, metric, operator, text, gap) => {
          const literal = `'${text.replace(/['\\]/g, '\\$&')}'`;
          expect(
            parseExpression([`${id}[${metric.toUpperCase()}]`, operator, literal].join(gap)),
          ).toEqual({
            kind: 'comparison',
            left: { kind: 'parameter', ruleId: id, metric },
            operator,
            right: { kind: 'string', text },
            includesSubtypes: false,
          });
        },
      ),
    );
  });

  it('reads every number as a number', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (number) => {
        expect(parseExpression(`A>=${number}`)).toMatchObject({
          right: { kind: 'number', text: `${number}` },
        });
      }),
    );
  });

  it("means what the standard's truth tables say", () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.boolean().map((truth) => ({ text: `A=${truth}`, truth })),
        fc
          .tuple(fc.constantFrom('NOT ', 'not ', '!'), tie('tree'))
          .map(([not, { text, truth }]) => ({ text: `${not}(${text})`, truth: !truth })),
        fc
          .tuple(tie('tree'), fc.constantFrom(...CONNECTIVES), fc.nat(), space, tie('tree'))
          .map(([a, connective, pick, gap, b]) => {
            const spellings = [
              connective,
              connective.toUpperCase(),
              ...(SPELLINGS[connective] ?? []),
            ];
            return {
              text: [`(${a.text})`, spellings[pick % spellings.length], `(${b.text})`].join(gap),
              truth: TABLES[connective][2 * a.truth + b.truth] === '1',
            };
          }),
      ),
    }));
    fc.assert(
      fc.property(tree, ({ text, truth }) => {
        expect(evaluate(parseExpression(text), ({ right }) => right.text === 'true')).toBe(truth);
      }),
    );
  });

  it('reads the 1.0 form, with spaces in names and values', () => {
    const words = fc.stringMatching(/^R[a-z]{0,5}( [A-Za-z]{1,5}){0,2}$/);
    fc.assert(
      fc.property(fc.array(fc.tuple(words, words), { minLength: 1 }), (pairs) => {
        const terms = termsOf(
          parseExpression(pairs.map(([name, value]) => `${name}=${value};`).join('')),
        );
        expect(terms.map(({ left, right }) => [left.ruleId, right.text])).toEqual(pairs);
      }),
    );
  });

  it('parses or is refused with a reason, and never crashes', () => {
    const token = fc.constantFrom(
      ..."A SELF [Value] [Size] [x] [ = != < ( ) NOT AND or ; ' 'a' reg'(' reg \\ 1e TRUE".split(
        ' ',
      ),
      ' ',
    );
    fc.assert(
      fc.property(
        fc.oneof(
          fc.string(),
          fc.array(token).map((tokens) => tokens.join('')),
        ),
        (text) => {
          try {
            expect(termsOf(parseExpression(text)).length).toBeGreaterThan(0);
          } catch (error) {
            expect(error).toBeInstanceOf(ExpressionError);
          }
        },
      ),
      { numRuns: 3000 },
    );
  });
});

it('decides a group only where the undecided members cannot matter', () => {
  const truths = fc.array(fc.constantFrom(true, false, null), { minLength: 1, maxLength: 5 });
  const fillings = (list) =>
    list.reduce(
      (all, truth) =>
        all.flatMap((each) => (truth === null ? [true, false] : [truth]).map((t) => [...each, t])),
      [[]],
    );
  fc.assert(
    fc.property(fc.constantFrom(...CONNECTIVES), truths, (connective, list) => {
      const possible = new Set(fillings(list).map((each) => combine(connective, each, (t) => t)));
      expect(combine(connective, list, (t) => t)).toBe(
        possible.size === 1 ? [...possible][0] : null,
      );
    }),
  );
});

it('binds AND tighter than OR', () => {
  const truthOf = (text) => evaluate(parseExpression(text), ({ right }) => right.text === '1');
  expect([
    truthOf('A=1 OR A=0 AND A=0'),
    truthOf('A=0 AND A=0 OR A=1'),
    truthOf('NOT A=1 OR A=1'),
  ]).toEqual([true, true, true]);
});

it.each([
  ["Name[Value]='x", 'the quote at character 13 is never closed'],
  [
    'Name[Vaule]=1',
    'expected one of the metrics Value, Size, Type, Unique, Exists, but found "Vaule" at character 5',
  ],
  ['Name=1 AND', 'expected a rule id, but found the end'],
  ['(Name=1', 'expected ")", but found the end'],
  ['Name=North wall', 'expected AND, OR or the end, but found "wall" at character 12'],
  ['Name=‘North’', 'unexpected "‘" at character 6'],
  ['Name=;', 'expected a value, but found the end'],
  ['Width>0,9', 'write 0,9 with a decimal point, or in quotes if it is text'],
  ['Name[Exists]=yes', '[Exists] is TRUE or FALSE, not "yes"'],
  ["Name>reg'a'", 'a pattern value takes "=" or "!=", not ">"'],
  ["Name=reg'(a'", 'the pattern "(a" is not valid'],
  [`${'('.repeat(60)}A=1${')'.repeat(60)}`, 'it is nested more than 50 deep'],
])('refuses %s', (text, message) => {
  expect(() => parseExpression(text)).toThrow(message);
});
