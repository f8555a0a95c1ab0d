import { quoted } from '../../../common/wording.js';
import type { Connective } from '../../checks/truth.js';
import { Pattern } from './pattern.js';
import {
  ExpressionError,
  metricNamed,
  METRICS,
  OPERATORS,
  type Comparison,
  type Literal,
  type Parameter,
  type ParsedExpression,
} from './syntax.js';
import { tokenize, type Token } from './tokens.js';

const MAX_LENGTH = 20_000;
const MAX_NESTING = 50;

/** The connectives, loosest first. The grammar gives no precedence, so it is the usual one. */
const LEVELS: readonly (readonly Connective[])[] = [
  ['or', 'nor'],
  ['xor', 'nxor'],
  ['and', 'nand'],
];
const SYMBOLS = new Map(Object.entries({ '&': 'and', ';': 'and', '|': 'or', '!': 'not' }));
/** Operators that the grammar lacks, and that authors write all the same. */
const FOREIGN = { '<>': '!=', '==': '=' } as const;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function isNumeric(text: string): boolean {
  return NUMBER.test(text);
}

/**
 * Reads the rule grammar of mvdXML 1.1 and 1.2, or the 1.0 form. Throws an ExpressionError.
 * `warn` is told how a form outside the grammar was read.
 */
export function parseExpression(text: string, warn?: (reading: string) => void): ParsedExpression {
  if (text.length > MAX_LENGTH) {
    throw new ExpressionError(`it is longer than ${MAX_LENGTH} characters`);
  }
  return parsePairs(text.trim()) ?? new Parser(text, warn).parse();
}

/** `Name=Value;Name=Value;`, in which names and values may hold spaces. */
function parsePairs(text: string): ParsedExpression | undefined {
  if (!text.endsWith(';')) return undefined;
  const comparisons: Comparison[] = [];
  for (const pair of text.slice(0, -1).split(';')) {
    const [name = '', value = '', ...more] = pair.split('=').map((part) => part.trim());
    const plain =
      /^[\p{L}_][\p{L}\p{N}_ ]*$/u.test(name) && /^(?!reg\s*['"]|['"‘“„])[^<>[]+$/.test(value);
    if (!plain || more.length > 0 || /^not /i.test(name)) return undefined;
    comparisons.push({
      kind: 'comparison',
      left: parameter(name, null),
      operator: '=',
      right: /^#[a-z_]\w*$/i.test(value)
        ? parameter(value.slice(1), null)
        : { kind: isNumeric(value) ? 'number' : 'string', text: value },
      includesSubtypes: true,
    });
  }
  const [first, ...rest] = comparisons;
  if (!first || rest.length === 0) return first;
  return { kind: 'chain', first, rest: rest.map((comparison) => ['and', comparison]) };
}

function parameter(name: string | null, metric: Parameter['metric']): Parameter {
  return { kind: 'parameter', ruleId: name?.toUpperCase() === 'SELF' ? null : name, metric };
}

function keywordOf(token: Token): string | undefined {
  if (token.kind === 'symbol') return SYMBOLS.get(token.text) ?? token.text;
  return token.kind === 'word' ? token.text.toLowerCase() : undefined;
}

class Parser {
  readonly #tokens: Token[];
  readonly #end: Token;
  readonly #endsAsPairs: boolean;
  #index = 0;

  constructor(
    text: string,
    private readonly warn?: (reading: string) => void,
  ) {
    this.#tokens = tokenize(text);
    this.#end = { kind: 'end', text: '', position: text.length + 1 };
    const last = this.#tokens.at(-1);
    this.#endsAsPairs = last?.kind === 'symbol' && last.text === ';';
    if (this.#endsAsPairs) this.#tokens.pop();
  }

  parse(): ParsedExpression {
    const expression = this.#chain(0, 0);
    if (this.#next.kind !== 'end') throw this.#expected('AND, OR or the end');
    return expression;
  }

  get #next(): Token {
    return this.#tokens[this.#index] ?? this.#end;
  }

  #take<Keyword extends string>(keywords: readonly Keyword[]): Keyword | undefined {
    const next = keywordOf(this.#next);
    const keyword = keywords.find((candidate) => candidate === next);
    if (keyword !== undefined) this.#index++;
    return keyword;
  }

  #chain(level: number, nesting: number): ParsedExpression {
    const connectives = LEVELS[level];
    if (!connectives) return this.#term(nesting);
    const first = this.#chain(level + 1, nesting);
    const rest: [Connective, ParsedExpression][] = [];
    for (let next = this.#take(connectives); next; next = this.#take(connectives)) {
      rest.push([next, this.#chain(level + 1, nesting)]);
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest };
  }

  #term(nesting: number): ParsedExpression {
    if (nesting > MAX_NESTING) {
      throw new ExpressionError(`it is nested more than ${MAX_NESTING} deep`);
    }
    if (this.#take(['not'])) return { kind: 'not', operand: this.#term(nesting + 1) };
    if (!this.#take(['('])) return this.#comparison();
    const inner = this.#chain(0, nesting + 1);
    if (!this.#take([')'])) throw this.#expected('")"');
    return inner;
  }

  #comparison(): Comparison {
    const left = this.#parameter();
    const foreign = this.#take(['<>', '=='] as const);
    if (foreign) this.warn?.(`"${foreign}" is read as "${FOREIGN[foreign]}".`);
    const operator = foreign ? FOREIGN[foreign] : this.#take(OPERATORS);
    if (!operator) return this.#alone(left);
    const right = this.#value();
    const isEquality = operator === '=' || operator === '!=';
    if (!isEquality && (right.kind === 'pattern' || right.kind === 'logical')) {
      throw new ExpressionError(`a ${right.kind} value takes "=" or "!=", not "${operator}"`);
    }
    checkMetric(left, right);
    const includesSubtypes =
      left.metric === null && operator === '=' && (this.#endsAsPairs || right.kind === 'word');
    return { kind: 'comparison', left, operator, right, includesSubtypes };
  }

  /** A rule id alone asks that it exists. With [Value], it might as well ask that it is true. */
  #alone({ ruleId, metric }: Parameter): Comparison {
    const isWhole =
      this.#next.kind === 'end' || [')', ...LEVELS.flat()].includes(keywordOf(this.#next) ?? '');
    const asked = metric ?? 'Exists';
    if (!isWhole || (ruleId ?? metric) === null || (asked !== 'Exists' && asked !== 'Unique'))
      throw this.#expected('a comparison such as "="');
    this.warn?.(
      `${quoted(ruleId ?? 'SELF')} is compared with nothing, and is read as [${asked}]=TRUE.`,
    );
    const right = { kind: 'logical', text: 'TRUE' } as const;
    return {
      kind: 'comparison',
      left: parameter(ruleId, asked),
      operator: '=',
      right,
      includesSubtypes: false,
    };
  }

  #parameter(): Parameter {
    const first = this.#next;
    if (first.kind === 'word') this.#index++;
    else if (first.kind !== 'metric') throw this.#expected('a rule id');
    const name = first.kind === 'word' ? first.text : null;
    if (this.#next.kind !== 'metric') return parameter(name, null);
    const metric = metricNamed(this.#next.text);
    if (!metric) throw this.#expected(`one of the metrics ${METRICS.join(', ')}`);
    this.#index++;
    return parameter(name, metric);
  }

  #value(): Parameter | Literal {
    const { kind, text } = this.#next;
    if (kind === 'symbol' || kind === 'end') throw this.#expected('a value');
    const hasMetric = kind === 'word' && this.#tokens[this.#index + 1]?.kind === 'metric';
    if (kind === 'metric' || hasMetric || (kind === 'word' && /^self$/i.test(text))) {
      return this.#parameter();
    }
    this.#index++;
    if (kind === 'pattern') return { kind, text: new Pattern(text).source };
    if (kind === 'string') return { kind, text };
    if (isNumeric(text)) return { kind: 'number', text };
    if (/^[+-]?\d+,\d+$/.test(text)) {
      throw new ExpressionError(`write ${text} with a decimal point, or in quotes if it is text`);
    }
    return { kind: /^(true|false|unknown)$/i.test(text) ? 'logical' : 'word', text };
  }

  #expected(what: string): ExpressionError {
    const { kind, text, position } = this.#next;
    const found = kind === 'end' ? 'the end' : `${quoted(text)} at character ${position}`;
    return new ExpressionError(`expected ${what}, but found ${found}`);
  }
}

/** A comparison that no value could satisfy is a mistake, and must not become a failing model. */
function checkMetric({ metric }: Parameter, right: Parameter | Literal): void {
  if (right.kind === 'parameter') return;
  if ((metric === 'Exists' || metric === 'Unique') && !/^(true|false)$/i.test(right.text)) {
    throw new ExpressionError(`[${metric}] is TRUE or FALSE, not ${quoted(right.text)}`);
  }
  if (metric === 'Size' && right.kind !== 'word' && !isNumeric(right.text)) {
    throw new ExpressionError(`[Size] is a number, not ${quoted(right.text)}`);
  }
}
