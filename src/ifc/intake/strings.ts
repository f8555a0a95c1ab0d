import { decodeIso8859, decodeRawBytes } from './encodings.js';

// ISO 10303-21, 6.4.3: the control directives of a string.
const DIRECTIVES = [
  /\\\\/,
  /\\S\\[ -~]/,
  /\\P[A-I]\\/,
  /\\[NF]\\/,
  /\\[Xx]\\[\dA-Fa-f]{2}/,
  /\\[Xx][24]\\[\dA-Fa-f]*\\[Xx]0\\/,
].map(({ source }) => source);
const ESCAPE = new RegExp(["''", ...DIRECTIVES, '\\\\'].join('|'), 'g');

interface DecodedString {
  readonly text: string;
  /** The first escape that means nothing, with what follows it. */
  readonly invalidEscape: string | undefined;
}

/** Whether a quote after this text is the character of a `\S\`, and so does not end the string. */
export function escapesQuote(text: string): boolean {
  return text.endsWith('\\S\\') && `${text}'`.match(ESCAPE)?.at(-1) === "\\S\\'";
}

/** What stands between the quotes, one byte to a character. A bad escape stays as it is written. */
export function decodeString(latin1: string): DecodedString {
  const raw = decodeRawBytes(latin1);
  let invalidEscape: string | undefined;
  let part = 1;
  const text = raw.replace(ESCAPE, (escape, at: number) => {
    if (escape === "''" || escape === '\\\\') return escape.charAt(0);
    const kind = escape.charAt(1).toUpperCase();
    if (kind === 'S') return decodeIso8859(part, escape.charCodeAt(3) + 128);
    if (kind === 'P') part = escape.charCodeAt(2) - 'A'.charCodeAt(0) + 1;
    if (kind === 'P' || kind === 'N' || kind === 'F') return '';
    const decoded = kind === 'X' ? decodeHex(escape) : undefined;
    if (!decoded) invalidEscape ??= escape.length > 1 ? escape : raw.slice(at, at + 10);
    return decoded ?? escape;
  });
  const whole = text.replace(/\p{Cs}/gu, '\ufffd');
  return { text: whole, invalidEscape: invalidEscape ?? (whole === text ? undefined : raw) };
}

function decodeHex(escape: string): string | undefined {
  if (escape.charAt(2) === '\\') return String.fromCharCode(parseInt(escape.slice(3), 16));
  const width = 2 * Number(escape.charAt(2));
  const digits = escape.slice(4, -4);
  if (digits.length % width !== 0) return undefined;
  let text = '';
  for (let at = 0; at < digits.length; at += width) {
    const code = parseInt(digits.slice(at, at + width), 16);
    if (code > 0x10ffff) return undefined;
    text += String.fromCodePoint(code);
  }
  return text;
}
