import { UserError } from '../../common/errors.js';
import { CLOSE, COMMA, DOLLAR, DOUBLE_QUOTE, OPEN, QUOTE, STAR } from './ascii.js';
import type { ByteWriter } from './byte-writer.js';
import { checkCodePage } from './code-page-check.js';
import { excerpt, quotedExcerpt, type DiagnosticCode } from './diagnostics.js';
import { FOREIGN_TYPE, MAX_WORD_LENGTH, writeNumber, writeString } from './dialect.js';
import type { Lexer } from './lexer.js';
import type { ScanContext } from './scan-context.js';
import { decodeString } from './strings.js';
import type { TableBuilder } from './table-builder.js';
import { A_TYPE } from './vocabulary.js';

const NOT_A_NUMBER = /^[+-]?(?:\.?\d|(?:[qs]?nan[qs]?|inf|infinity)(?![a-z]))/i;

export interface Problem {
  readonly code: DiagnosticCode;
  /** Follows the record's number in a sentence: "has an invalid escape". */
  readonly clause: string;
  readonly attribute?: number;
}

export interface RewriteContext extends ScanContext {
  readonly table: TableBuilder;
  readonly output: ByteWriter;
}

/** Reads values in any spelling and writes them in web-ifc's dialect. A bad one becomes `$`. */
export class ValueRewriter {
  /** The position of the attribute that is being read. */
  attribute = 0;
  /** The first problem of each kind. */
  readonly problems: Problem[] = [];

  constructor(
    private readonly lexer: Lexer,
    private readonly context: RewriteContext,
    private readonly line: number,
  ) {}

  /** Rewrites one value within `depth` brackets. Returns false if the file leaves it unset. */
  value(depth: number): boolean {
    const { lexer } = this;
    const { output } = this.context;
    const next = lexer.peek();
    if (next === DOLLAR || next === STAR) {
      // web-ifc would drop a `*`, and move the attributes after it up.
      lexer.position++;
      output.write('$');
      return false;
    }
    if (next === OPEN) this.#list(depth + 1);
    else if (next === QUOTE) output.write(this.#string());
    else if (next === DOUBLE_QUOTE) output.write(this.#binary());
    else if (next === COMMA || next === CLOSE) this.#invalid('INVALID_VALUE', 'an empty value');
    else this.#word(depth);
    return true;
  }

  /** Returns the number of members. */
  #list(depth: number, brackets = '()'): number {
    const { lexer } = this;
    const { output, limits } = this.context;
    if (depth > limits.maxNestingDepth) {
      throw new UserError(
        'NESTING_TOO_DEEP',
        `The record on line ${this.line} has brackets nested more than ${limits.maxNestingDepth} deep, which is the limit.`,
      );
    }
    lexer.expect(OPEN);
    output.write(brackets.charAt(0));
    let members = 0;
    while (!lexer.take(CLOSE)) {
      if (members > 0) {
        if (!lexer.take(COMMA)) throw lexer.unexpected('"," or ")"');
        if (lexer.peek() === CLOSE) {
          this.#note('INVALID_VALUE', 'has a comma at the end of a list');
          continue;
        }
        output.write(',');
      }
      this.value(depth);
      members++;
    }
    output.write(brackets.charAt(1));
    return members;
  }

  #string(): string {
    const written = this.lexer.string();
    checkCodePage(this.context.diagnostics, written, this.line);
    const { text, invalidEscape } = decodeString(written);
    if (invalidEscape !== undefined) {
      const kind = /^\\X[24]\\\\X0\\$/i.test(invalidEscape) ? 'empty' : 'invalid';
      this.#note('INVALID_ESCAPE', `has an ${kind} escape, ${quotedExcerpt(invalidEscape)},`);
    }
    return writeString(text);
  }

  /** A binary is answered as its hexadecimal digits. */
  #binary(): string {
    this.lexer.position++;
    const digits = this.lexer.word();
    this.lexer.expect(DOUBLE_QUOTE);
    if (/^[\dA-F]*$/i.test(digits)) return writeString(digits.toUpperCase());
    this.#note('INVALID_VALUE', `has an invalid binary, ${quotedExcerpt(digits)},`);
    return '$';
  }

  #word(depth: number): void {
    const { lexer } = this;
    const { output, table } = this.context;
    const word = lexer.word();
    if (word === '') throw lexer.unexpected('a value');
    if (word.startsWith('#')) {
      const id = recordNumberOf(word);
      if (id === undefined) return this.#invalid('INVALID_VALUE', 'an invalid reference', word);
      const key = table.recordKeys.assign(id);
      table.references.add(key, this.attribute);
      return output.write(`#${key}`);
    }
    const number = writeNumber(word);
    if (number !== undefined) return output.write(number);
    if (/^\.\w+\.$/.test(word) && word.length <= MAX_WORD_LENGTH) {
      return output.write(word.toUpperCase());
    }
    if (NOT_A_NUMBER.test(word)) {
      // C libraries add a detail in brackets, and the exporter its decimal point: -nan(ind).
      let detail = '';
      if (lexer.take(OPEN)) {
        detail = `(${lexer.word()})`;
        lexer.expect(CLOSE);
        detail += lexer.word();
      }
      return this.#invalid('INVALID_NUMBER', 'an invalid number', word + detail);
    }
    if (lexer.peek() === OPEN) return this.#typed(word.toUpperCase(), depth);
    this.#invalid('INVALID_VALUE', 'an invalid value', word);
  }

  #typed(name: string, depth: number): void {
    const { output, table, vocabulary } = this.context;
    const isKnown = vocabulary.meaningOf(name) === A_TYPE;
    if (!isKnown) {
      const clause = `has a value of the type ${excerpt(name)}, which ${vocabulary.schema.name} does not define,`;
      this.#note('UNKNOWN_TYPE', clause);
    }
    const [length, references] = [output.length, table.references.count];
    output.write(isKnown ? `${name}(` : `${FOREIGN_TYPE}((${writeString(name)},`);
    const members = this.#list(depth + 1, '');
    output.write(isKnown ? ')' : '))');
    if (members === 1) return;
    [output.length, table.references.count] = [length, references];
    this.#invalid('INVALID_VALUE', `${members} values in one ${excerpt(name)}`);
  }

  #invalid(code: DiagnosticCode, what: string, word?: string): void {
    this.#note(code, word === undefined ? `has ${what}` : `has ${what}, ${quotedExcerpt(word)},`);
    this.context.output.write('$');
  }

  #note(code: DiagnosticCode, clause: string): void {
    if (this.problems.some((problem) => problem.code === code)) return;
    this.problems.push({ code, clause, attribute: this.attribute });
  }
}

/** Undefined unless the word is `#` and a whole number that JavaScript holds exactly. */
export function recordNumberOf(word: string): number | undefined {
  const id = /^#\d+$/.test(word) ? Number(word.slice(1)) : NaN;
  return Number.isSafeInteger(id) ? id : undefined;
}
