/**
 * A file does not say which code page its unescaped bytes are in. Western words have an accent here
 * and there, while Cyrillic, Greek or Chinese ones read as Windows-1252 are nothing but accents.
 */
import { isUtf8 } from 'node:buffer';
import { quotedExcerpt, type Diagnostics } from './diagnostics.js';
import { decodeRawBytes } from './encodings.js';

const PUNCTUATION = /[\xa0‘’‚“”„«»–—…]/g;
/** The signs that Western drawings do put side by side, as in "Ø½" or "±2°". */
const SIGNS = /[°±×÷·•€£§©®™²³¼½¾µØøº]{2,}/g;
const FOREIGN = [
  // Bytes that Windows-1252 does not have.
  /[\x80-\x9f\ufffd]/,
  // A word with no plain letter, or with more accents in a row than a Western one has.
  /(?<![a-z\P{ASCII}])\P{ASCII}{2,}(?![a-z\P{ASCII}])|\P{ASCII}{4}/iu,
  // Signs in place of letters, as Shift JIS and the Central European code pages give.
  /[ƒˆ˜¨¸¯¤¦¬‡]\p{L}|\p{L}[¹¿£¥¼¾]\p{L}|(?![mt])\p{L}³\p{L}/u,
];

/** Reports the first string that seems foreign. It takes one as it is written, a byte to a character. */
export function checkCodePage(diagnostics: Diagnostics, latin1: string, line: number): void {
  if (!/[\x80-\xff]/.test(latin1) || diagnostics.has('ENCODING_UNCERTAIN')) return;
  if (isUtf8(Buffer.from(latin1, 'latin1'))) return;
  const text = decodeRawBytes(latin1);
  const words = text.replace(PUNCTUATION, ' ').replace(SIGNS, '0');
  if (!FOREIGN.some((pattern) => pattern.test(words))) return;
  const message = `Text such as ${quotedExcerpt(text)} is read as Windows-1252, but seems to be in another code page. Name it with --encoding, or save the file as UTF-8.`;
  diagnostics.report('ENCODING_UNCERTAIN', line, null, () => message);
}
