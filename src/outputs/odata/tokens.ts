import type { UserError } from '../../common/errors.js';
import { quoted } from '../../common/wording.js';
import { DATE_TIME } from './date-time.js';
import { badQuery, notImplemented } from './errors.js';

export interface Token {
  readonly kind: 'text' | 'dateTime' | 'number' | 'word' | 'mark' | 'end';
  readonly text: string;
  /** From 1. */
  readonly place: number;
}

const PATTERNS = [
  ['text', /'(?:[^']|'')*'(?!')/y],
  ['dateTime', DATE_TIME],
  ['number', /[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?[dfml]?(?![\w.:-])/iy],
  ['word', /[\p{L}_][\p{L}\p{N}_.]*(?![\p{L}\p{N}_.'/])/uy],
  ['mark', /[(),=]|-(?!\d)/y],
] as const;

/** Aliases, $it, paths, JSON, and literals of other types: times of day, guids, duration'…'. */
const UNSUPPORTED = /^(?:[@$[{]|[\w.]+['/]|\d+:\d|\d{4}-\d\d-|[\da-f]{8}-)\S*/i;

/** The tokens of one query option, read from left to right. */
export class Tokens {
  #index = 0;
  #current: Token;

  constructor(
    /** Such as `$filter`, for messages. */
    readonly option: string,
    private readonly source: string,
  ) {
    this.#current = this.#scan();
  }

  get current(): Token {
    return this.#current;
  }

  take(): Token {
    const token = this.#current;
    this.#current = this.#scan();
    return token;
  }

  /** Takes the current token if it is this mark or word, in any letter case. */
  accept(text: string): boolean {
    const fits = this.#current.text.toLowerCase() === text;
    if (fits) this.take();
    return fits;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  expectEnd(): void {
    if (this.#current.kind !== 'end') throw this.unexpected('an operator or the end');
  }

  unexpected(expected: string): UserError {
    const { kind, text, place } = this.#current;
    const found = kind === 'end' ? 'the end' : quoted(text);
    return badQuery(`${this.option}, character ${place}: expected ${expected}, found ${found}.`);
  }

  #scan(): Token {
    const { source, option } = this;
    while (/\s/.test(source.charAt(this.#index))) this.#index++;
    const place = this.#index + 1;
    if (this.#index === source.length) return { kind: 'end', text: '', place };
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = this.#index;
      const [text] = pattern.exec(source) ?? [];
      if (text === undefined) continue;
      this.#index += text.length;
      return { kind, text, place };
    }
    const rest = source.slice(this.#index);
    const [unsupported] = UNSUPPORTED.exec(rest) ?? [];
    if (unsupported) throw notImplemented(`In ${option}, ${quoted(unsupported)}`);
    const cause = rest.startsWith("'") ? 'a quote is not closed' : `cannot read ${quoted(rest)}`;
    throw badQuery(`${option}, character ${place}: ${cause}.`);
  }
}
