import { isUtf8 } from 'node:buffer';
import { quotedExcerpt, type Diagnostics } from './diagnostics.js';
import { decodeRawBytes } from './encodings.js';

const MIN_SUSPECT_STRINGS = 5;

/**
 * A file does not say which code page its unescaped bytes are in. Western words have an accent here
 * and there, while Cyrillic, Greek or Chinese ones read as Windows-1252 are nothing but accents.
 */
export class CodePageCheck {
  readonly #suspects = new Set<string>();
  /** Strings that look foreign, less those that look Western. */
  #balance = 0;
  #first: { readonly latin1: string; readonly line: number } | undefined;

  /** Takes a string as it is written, one byte to a character. */
  add(latin1: string, line: number): void {
    if (!/[\x80-\xff]/.test(latin1) || isUtf8(Buffer.from(latin1, 'latin1'))) return;
    const isSuspect = /[\x80-\xff]{3}/.test(latin1);
    this.#balance += isSuspect ? 1 : -1;
    if (!isSuspect || this.#suspects.size >= MIN_SUSPECT_STRINGS) return;
    this.#suspects.add(latin1);
    this.#first ??= { latin1, line };
  }

  report(diagnostics: Diagnostics): void {
    if (!this.#first || this.#suspects.size < MIN_SUSPECT_STRINGS || this.#balance <= 0) return;
    const example = quotedExcerpt(decodeRawBytes(this.#first.latin1));
    const message = `Text such as ${example} is read as Windows-1252, but seems to be in another code page. Save the file as UTF-8.`;
    diagnostics.report('ENCODING_UNCERTAIN', this.#first.line, null, () => message);
  }
}
