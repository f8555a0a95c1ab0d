/** Raw text in a code page that the user names. */
import { isAscii, isUtf8 } from 'node:buffer';
import { UserError } from '../../common/errors.js';
import { quoted } from '../../common/wording.js';
import type { Diagnostics } from './diagnostics.js';
import { iconv, transcoded } from './encodings.js';
import { countLineEnds } from './lexer.js';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const STEP_SAMPLE = "#1=IFCWALL('a+b-c&d\\X2\\',$,*,.T.);\n";
/** A backslash after another script's character, which is neither half of a pair nor a directive. */
const SPARE_BACKSLASH = /(\P{ASCII})\\(?=(?:\\\\)*(?!\\|(?:[SNF]|P[A-I]|X[24]?)\\))/gu;

/** Refuses a name that is unknown, or whose bytes below 128 are not the ASCII of STEP's syntax. */
export function assertCodePage(name: string): void {
  const isKnown = iconv().encodingExists(name);
  if (isKnown && iconv().decode(Buffer.from(STEP_SAMPLE), name) === STEP_SAMPLE) return;
  const cause = isKnown
    ? `The encoding ${quoted(name)} is no code page; UTF-16 and UTF-32 are recognised without being named.`
    : `Unknown encoding ${quoted(name)}.`;
  throw new UserError(
    'BAD_OPTION',
    `${cause} Give a name such as windows-1250, windows-1251, gbk, big5, shift_jis or euc-kr.`,
  );
}

/**
 * The file as UTF-8. It is converted whole, before any token is read, because the second byte of a
 * character may be a backslash. A file that is UTF-8 already is left as it is.
 */
export function fromCodePage(bytes: Buffer, name: string, diagnostics: Diagnostics): Buffer {
  if (isAscii(bytes) || BYTE_ORDER_MARK.equals(bytes.subarray(0, 3))) return bytes;
  const report = (text: Buffer, at: number, message: string): void =>
    diagnostics.report('ENCODING_UNCERTAIN', 1 + countLineEnds(text, 0, at), null, () => message);
  if (isUtf8(bytes)) {
    if (!mayBeDoubleBytes(bytes, name)) return bytes;
    const message = `The text is read as ${name}, but is valid UTF-8 too. If it comes out garbled, leave out --encoding.`;
    report(
      bytes,
      bytes.findIndex((byte) => byte > 0x7f),
      message,
    );
  }
  // An exporter that escapes byte by byte doubles a second byte that looks like a backslash.
  const undoubled = (both: string, character: string): string =>
    iconv().encode(character, name).at(-1) === 0x5c ? character : both;
  const text = transcoded(bytes, name, (part) => part.replace(SPARE_BACKSLASH, undoubled));
  const lost = text.indexOf('\ufffd');
  if (lost >= 0)
    report(text, lost, `The text has bytes that are not ${name}, and are read as "\ufffd".`);
  return text;
}

/** One Chinese or Korean character in ten is by chance a two-byte character of UTF-8 as well. */
function mayBeDoubleBytes(utf8: Buffer, name: string): boolean {
  const isDoubleByte = iconv().decode(Buffer.of(0xc4, 0xbb), name).length === 1;
  return isDoubleByte && !/^utf/i.test(name) && utf8.every((byte) => byte < 0xe0);
}
