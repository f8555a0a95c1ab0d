import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { SEMICOLON } from './ascii.js';
import { memoryFor } from './memory.js';

const TRANSCODE_BYTES = 1 << 22;

/** A byte-order mark or, without one, the zeros around the first two ASCII characters. */
const WIDE_ENCODINGS = [
  ['utf-32le', /^(?:fffe0000|..000000..000000)/],
  ['utf-32be', /^(?:0000feff|000000..000000..)/],
  ['utf-16le', /^(?:fffe|..00..00)/],
  ['utf-16be', /^(?:feff|00..00..)/],
] as const;

// Most files never need iconv-lite, and every load would wait for its import.
let loaded: typeof Iconv | undefined;
export const iconv = (): typeof Iconv =>
  (loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);

/** UTF-16 and UTF-32 as UTF-8. Anything else is left as it is. */
export function narrowed(bytes: Buffer): Buffer {
  const start = bytes.toString('hex', 0, 8);
  const wide = WIDE_ENCODINGS.find(([, pattern]) => pattern.test(start));
  return !wide || /^0*$/.test(start) ? bytes : transcoded(bytes, wide[0]);
}

/** Bytes as UTF-8. `edit` gets the text in parts, which end at a semicolon and so within no escape. */
export function transcoded(
  bytes: Buffer,
  encoding: string,
  edit = (part: string): string => part,
): Buffer {
  const decoder = iconv().getDecoder(encoding);
  const parts: Buffer[] = [];
  for (let at = 0, end: number; at < bytes.length; at = end) {
    const ahead = bytes.subarray(at + TRANSCODE_BYTES, at + 2 * TRANSCODE_BYTES);
    end = at + TRANSCODE_BYTES + ahead.indexOf(SEMICOLON) + 1;
    parts.push(Buffer.from(edit(decoder.write(bytes.subarray(at, end)))));
  }
  const text = Buffer.from(memoryFor(parts.reduce((sum, { length }) => sum + length, 0)));
  parts.reduce((at, part) => at + part.copy(text, at), 0);
  return text;
}

/**
 * Unescaped bytes, given one to a character: UTF-8 if they can be, and Windows-1252 if not. Each
 * string is judged alone, because a file that was edited by hand can hold both.
 */
export function decodeRawBytes(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString('utf8') : iconv().decode(bytes, 'windows-1252');
}

/** A character of the upper half of ISO 8859-`part`. */
export function decodeIso8859(part: number, code: number): string {
  if (part === 1) return String.fromCharCode(code);
  return iconv().decode(Buffer.of(code), `iso-8859-${part}`);
}
