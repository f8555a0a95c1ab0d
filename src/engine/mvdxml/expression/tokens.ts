import { quoted } from '../../../common/wording.js';
import { ExpressionError } from './syntax.js';

const KINDS = ['pattern', 'string', 'metric', 'symbol', 'word'] as const;

export interface Token {
  readonly kind: (typeof KINDS)[number] | 'end';
  /** The text without its quotes or brackets, and with escapes resolved. */
  readonly text: string;
  /** The position counts from 1. */
  readonly position: number;
}

const STRING = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const TOKEN = [
  String.raw`reg\s*(?<pattern>${STRING})`,
  `(?<string>${STRING})`,
  String.raw`\[\s*(?<metric>\w*)\s*\]`,
  '(?<symbol>!=|>=|<=|<>|==|[=<>()!&|;])',
  // Typographic quotes end a word, so that text from a word processor is refused and not misread.
  String.raw`(?<word>[^\s'"‘’“”„[\]=<>()!&|;]+)`,
].join('|');

const ESCAPES = new Map(Object.entries({ b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' }));

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const scanner = new RegExp(TOKEN, 'sy');
  for (let index = 0; index < text.length;) {
    if (/\s/.test(text.charAt(index))) {
      index++;
      continue;
    }
    scanner.lastIndex = index;
    const groups = scanner.exec(text)?.groups;
    const kind = KINDS.find((name) => groups?.[name] !== undefined);
    if (!groups || !kind) throw strayCharacter(text.charAt(index), index + 1);
    tokens.push({ kind, text: contentOf(kind, groups[kind] ?? ''), position: index + 1 });
    index = scanner.lastIndex;
  }
  return tokens;
}

function strayCharacter(character: string, position: number): ExpressionError {
  return new ExpressionError(
    `'"`.includes(character)
      ? `the quote at character ${position} is never closed`
      : `unexpected ${quoted(character)} at character ${position}`,
  );
}

function contentOf(kind: Token['kind'], raw: string): string {
  // A pattern keeps its own escapes, so both `\d` and the grammar's `\\d` mean a digit.
  if (kind === 'pattern') return raw.slice(1, -1).replace(/\\(['"\\])/g, '$1');
  if (kind !== 'string') return raw;
  return raw
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|[0-3][0-7]{2}|[0-7]{1,2}|[btnfr'"\\])/g, (_, escape: string) => {
      if (escape.startsWith('u')) return String.fromCharCode(parseInt(escape.slice(1), 16));
      if (/\d/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
      return ESCAPES.get(escape) ?? escape;
    });
}
