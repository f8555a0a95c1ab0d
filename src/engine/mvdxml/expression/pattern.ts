import { RE2JS } from 're2js';
import { messageOf } from '../../../common/errors.js';
import { quoted } from '../../../common/wording.js';
import { ExpressionError } from './syntax.js';

/** A regular expression that must match the whole text. RE2 does so in linear time. */
export class Pattern {
  readonly #exact: RE2JS;
  #anyCase: RE2JS | undefined;

  constructor(readonly source: string) {
    try {
      this.#exact = RE2JS.compile(source, RE2JS.DOTALL);
    } catch (error) {
      throw new ExpressionError(`the pattern ${quoted(source)} is not valid (${messageOf(error)})`);
    }
  }

  matches(text: string, anyCase: boolean): boolean {
    if (!anyCase) return this.#exact.matches(text);
    this.#anyCase ??= RE2JS.compile(this.source, RE2JS.DOTALL | RE2JS.CASE_INSENSITIVE);
    return this.#anyCase.matches(text);
  }
}
