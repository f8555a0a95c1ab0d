import { CLOSE, COMMA, LINE_FEED, QUOTE, RETURN, SLASH, SPACE, STAR } from './ascii.js';
import { quotedExcerpt } from './diagnostics.js';
import { decodeRawBytes } from './encodings.js';
import { escapesQuote } from './strings.js';

export const END = -1;

// Room for an embedded texture, and little enough to decode in memory.
const MAX_TOKEN_BYTES = 50_000_000;
/** A string that holds the end of one record and the start of the next has lost its quote. */
const RUNAWAY = /;[ \t]*[\r\n]\s*#\d+\s*=\s*IFC\w+\s*\(/i;
const LINE_BREAKS = /[\r\n]/g;
/** In Latin-1: a byte-order mark, and a no-break space in UTF-8 and in Windows-1252. */
const WIDE_SPACE = /^(?:\xef\xbb\xbf|\xc2?\xa0)/;
const IN_WORD = Array.from({ length: 256 }, (_, byte) =>
  /[\w.+\-#!?]/.test(String.fromCharCode(byte)),
);

/** The statement cannot be read past this point. The message is a clause: "a string is not closed". */
export class SyntaxFault extends Error {}

/**
 * Reads the tokens of any spelling. As ISO 10303-21 has it, a line break means nothing, even in the
 * middle of a token.
 */
export class Lexer {
  /** How far the lexer has looked, which is the cost of an attempt that failed. */
  reached = 0;

  constructor(
    readonly bytes: Buffer,
    public position = 0,
    /** Only a quote before a comma or a closing bracket ends a string. */
    private readonly lenientQuotes = false,
  ) {}

  /** The first byte of the next token, after spaces and comments. */
  peek(): number {
    for (;;) {
      const byte = this.#byte();
      if (byte === END) return END;
      if (byte <= SPACE) this.position++;
      else if (byte === SLASH ? !this.#skipComment() : !this.#skipWideSpace(byte)) return byte;
    }
  }

  take(byte: number): boolean {
    const found = this.peek() === byte;
    if (found) this.position++;
    return found;
  }

  expect(byte: number): void {
    if (!this.take(byte)) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  unexpected(expected: string): SyntaxFault {
    if (this.peek() === END) return new SyntaxFault(`expected ${expected}, but the record ends`);
    const ahead = this.bytes.toString('latin1', this.position, this.position + 20);
    const found = decodeRawBytes(ahead.split(LINE_BREAKS, 1).join(''));
    return new SyntaxFault(`expected ${expected}, but found ${quotedExcerpt(found)}`);
  }

  /** A keyword, number, enumeration or record number as it is written; empty if none is next. */
  word(): string {
    this.peek();
    const start = this.position;
    while (IN_WORD[this.#byte()]) this.position++;
    return this.#text(start, this.position).replace(LINE_BREAKS, '');
  }

  /** At a quote: the text up to the closing one, still escaped. */
  string(): string {
    const start = ++this.position;
    for (;;) {
      const piece = this.upTo(QUOTE, 'string');
      const end = this.position - 1;
      if (RUNAWAY.test(piece)) throw new SyntaxFault('a string is not closed');
      if (this.lenientQuotes ? this.#endsValue() : this.#endsString(piece)) {
        const text = this.#text(start, end).replace(LINE_BREAKS, '');
        // Some exporters double the apostrophe of `\S\'`, which is a § and no quote.
        return this.lenientQuotes ? text.replaceAll("\\S\\''", "\\S\\'") : text;
      }
    }
  }

  /** The text before the next `delimiter`, which is passed over. */
  upTo(delimiter: number, what: string): string {
    const start = this.position;
    const end = this.#find(delimiter, what);
    return this.#text(start, end);
  }

  #find(delimiter: number, what: string): number {
    const found = this.bytes.indexOf(delimiter, this.position);
    this.reached = Math.max(this.reached, found < 0 ? this.bytes.length : found);
    if (found < 0) throw new SyntaxFault(`a ${what} is not closed`);
    this.position = found + 1;
    return found;
  }

  #text(start: number, end: number): string {
    if (end - start > MAX_TOKEN_BYTES) throw new SyntaxFault('a value is too long');
    return this.bytes.toString('latin1', start, end);
  }

  #byte(): number {
    let byte = this.bytes[this.position];
    while (byte === LINE_FEED || byte === RETURN) byte = this.bytes[++this.position];
    return byte ?? END;
  }

  /** After a quote that follows `piece`. Passes over the second quote of a pair. */
  #endsString(piece: string): boolean {
    if (escapesQuote(piece.replace(LINE_BREAKS, ''))) return false;
    if (this.#byte() !== QUOTE) return true;
    this.position++;
    return false;
  }

  #endsValue(): boolean {
    const after = this.position;
    while (this.#byte() === SPACE) this.position++;
    const next = this.#byte();
    this.position = after;
    return next === COMMA || next === CLOSE;
  }

  #skipComment(): boolean {
    const start = this.position++;
    if (this.#byte() !== STAR) {
      this.position = start;
      return false;
    }
    this.position++;
    do this.#find(STAR, 'comment');
    while (this.#byte() !== SLASH);
    this.position++;
    return true;
  }

  #skipWideSpace(byte: number): boolean {
    if (byte < 0x80) return false;
    const [space = ''] = WIDE_SPACE.exec(this.#text(this.position, this.position + 3)) ?? [];
    this.position += space.length;
    return space !== '';
  }
}

/** A line ends with LF, CR LF or a lone CR. */
export function countLineEnds(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    if (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)) count++;
  }
  return count;
}
