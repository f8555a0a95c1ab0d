/**
 * The part of STEP that web-ifc 0.0.81 reads faithfully, which is all that it is ever given.
 * plain-record.ts recognises it, and record-rewriter.ts turns everything else into it.
 */

/** web-ifc keeps a token's length in 16 bits, and silently cuts a longer string. */
export const MAX_STRING_BYTES = 0xffff;

/** web-ifc keeps integers in 32 bits. Longer ones are given to it as reals. */
export const MAX_INTEGER_DIGITS = 9;

/** Far more than any number or name needs. */
export const MAX_WORD_LENGTH = 200;

/** `LONG_STRING(('piece','piece'))` stands for one string. */
export const LONG_STRING = 'LONG_STRING';

/** `FOREIGN_TYPE(('NAME',value))` stands for a value of a type that the schema does not define. */
export const FOREIGN_TYPE = 'FOREIGN_TYPE';

const BYTE_ORDER_MARK = '\ufeff';
// A character takes five bytes at most, as `\X\0A`.
const PIECE = new RegExp(`${BYTE_ORDER_MARK}|[^]{1,${Math.floor(MAX_STRING_BYTES / 5)}}`, 'gu');

export function writeString(text: string): string {
  // web-ifc drops a byte-order mark from the start of any string but a very short one.
  if (text.length * 5 <= MAX_STRING_BYTES && !text.startsWith(BYTE_ORDER_MARK)) return quote(text);
  return `${LONG_STRING}((${(text.match(PIECE) ?? []).map(quote).join()}))`;
}

function quote(text: string): string {
  const escaped = text.replace(/['\\]|[^ -\uffff]/g, (character) =>
    character >= ' '
      ? character + character
      : `\\X\\${character.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );
  return `'${escaped}'`;
}

/** Undefined if the word is no finite number. Fortran writes its exponents with a D. */
export function writeNumber(word: string): string | undefined {
  if (word.length <= MAX_INTEGER_DIGITS && /^-?\d+$/.test(word)) return word;
  if (!/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ED][+-]?\d+)?$/i.test(word)) return undefined;
  const value = Number(word.replace(/D/i, 'E'));
  if (!Number.isFinite(value)) return undefined;
  const text = Object.is(value, -0) ? '-0' : String(value).toUpperCase();
  if (/^[+-]?\d+$/.test(word) && text.length <= MAX_INTEGER_DIGITS)
    return text.replace(/^-0$/, '0');
  return text.includes('.') ? text : text.replace(/E|$/, '.$&');
}

/** All that web-ifc needs of a header. */
export function writePrologue(schema: string): string {
  return `ISO-10303-21;HEADER;FILE_SCHEMA(('${schema}'));ENDSEC;DATA;`;
}
