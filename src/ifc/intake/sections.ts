import { UserError } from '../../common/errors.js';
import { OPEN, SEMICOLON } from './ascii.js';
import type { Diagnostics } from './diagnostics.js';
import { readFields } from './header.js';
import { END, type Lexer } from './lexer.js';

const TRAILER = 'END-ISO-10303-21';
/** Line breaks mean nothing, so a keyword that lacks its semicolon runs into what follows. */
const KEYWORD = /^(?:DATA|ENDSEC|END-ISO-10303-21|ISO-10303-21|SIGNATURE)/;

/** Follows the keywords around the records, and so knows whether the file came to its end. */
export class Sections {
  #last: 'nothing' | 'DATA' | 'record' | 'ENDSEC' | typeof TRAILER = 'nothing';
  #hasRecords = false;
  #hasTrailer = false;
  #trailerIsWhole = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  /** Whether the file may end here. */
  get #isClosed(): boolean {
    return this.#hasTrailer || this.#last === 'ENDSEC';
  }

  sawRecord(line: number): void {
    if (this.#last === 'record') return;
    if (this.#last !== 'DATA') {
      this.#report(line, 'Records stand outside a DATA section. They are read all the same.');
    }
    this.#last = 'record';
    this.#hasRecords = true;
  }

  /** Reads a statement that is no record. Throws a SyntaxFault if it is no keyword either. */
  readKeyword(lexer: Lexer, line: number): void {
    if (lexer.take(SEMICOLON)) return;
    const start = lexer.position;
    const keyword = KEYWORD.exec(lexer.word().toUpperCase())?.[0];
    lexer.position = start;
    if (keyword === undefined) throw lexer.unexpected('a record');
    for (let letter = 0; letter < keyword.length; letter++, lexer.position++) lexer.peek();
    if (keyword === 'ISO-10303-21') {
      const message = `The file holds several models: another starts on line ${line}.`;
      throw new UserError('SEVERAL_MODELS', message);
    }
    if (keyword === 'SIGNATURE') lexer.upTo(SEMICOLON, 'signature');
    else if (keyword === 'DATA') {
      if (lexer.peek() === OPEN) readFields(lexer);
      this.#last = keyword;
    } else if (keyword === TRAILER) {
      if (!this.#isClosed) this.#report(line, 'The data is not closed by "ENDSEC;".');
      this.#hasTrailer = true;
      this.#trailerIsWhole = lexer.peek() !== END;
      this.#last = keyword;
    } else this.#last = 'ENDSEC';
  }

  /** At the end of the file, whose last statement is on `line`. */
  finish(line: number): void {
    if (!this.#isClosed) {
      const message = `The file is cut short: it ends at line ${line}, in the middle of its data.`;
      throw new UserError('FILE_TRUNCATED', message);
    }
    if (!this.#hasRecords) this.#report(line, 'The file holds no records.');
    if (!this.#trailerIsWhole) {
      this.#report(line, `The file does not end with "${TRAILER};", so it may be cut short.`);
    }
  }

  #report(line: number, message: string): void {
    this.diagnostics.report('MALFORMED_FILE', line, null, () => message);
  }
}
