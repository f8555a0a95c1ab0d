/**
 * The quick path of the scan, which nearly every record of an exported file takes. It accepts only
 * what web-ifc reads faithfully, and so a plain record goes to web-ifc untouched. It makes no
 * objects. Bytes are written as their ASCII codes:
 *
 *     35 #   36 $   39 '   40 (   41 )   43 +   44 ,   45 -   46 .   59 ;   61 =   92 \   95 _
 */
import { isUtf8 } from 'node:buffer';
import { MAX_INTEGER_DIGITS, MAX_STRING_BYTES, MAX_WORD_LENGTH } from './dialect.js';
import { REGULAR } from './record-table.js';
import type { References } from './references.js';
import { attributeBit, type ScannedRecord } from './table-builder.js';
import { A_TYPE, FIRST_NAME_BYTE, NAME_BYTES, type Vocabulary } from './vocabulary.js';

export const NOT_PLAIN = -1;

// Deeper than IFC ever nests, and shallow enough for one bit to a level.
const MAX_PLAIN_DEPTH = 8;

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
const isLetter = (byte: number): boolean => byte >= 65 && byte <= 90;

export class PlainRecordScanner implements ScannedRecord {
  key = 0;
  entity = 0;
  attributeCount = 0;
  unset = 0;
  empty = 0;
  flags = 0;
  /** The line ends within the last record. */
  lineEnds = 0;
  /** Where its first attribute starts and ends. */
  firstStart = 0;
  firstEnd = 0;
  /** What `#name` and `#recordNumber` last read. */
  #found = 0;
  #isUtf8: boolean | undefined;
  readonly #maxDepth: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly vocabulary: Vocabulary,
    private readonly references: References,
    maxDepth: number,
  ) {
    this.#maxDepth = Math.min(maxDepth, MAX_PLAIN_DEPTH);
  }

  /** From the "#" of a record, returns the position after its ";", or NOT_PLAIN. */
  scan(start: number): number {
    const { bytes, references } = this;
    const { count } = references;
    this.lineEnds = this.empty = 0;
    let at = this.#head(start);
    if (at !== NOT_PLAIN) at = this.#attributes(at);
    if (at !== NOT_PLAIN && bytes[(at = this.#spaces(at))] === 59) return at + 1;
    references.count = count;
    return NOT_PLAIN;
  }

  /** `#12=IFCWALL(` */
  #head(start: number): number {
    let at = this.#recordNumber(start);
    if (at === NOT_PLAIN || this.bytes[(at = this.#spaces(at))] !== 61) return NOT_PLAIN;
    this.key = this.#found;
    at = this.#name(this.#spaces(at + 1));
    this.entity = this.#found;
    return this.entity < 0 ? NOT_PLAIN : at;
  }

  #attributes(start: number): number {
    const { bytes } = this;
    let at = (this.firstStart = this.#spaces(start));
    let attribute = 0;
    let unset = 0;
    let depth = 1;
    const aggregates = this.vocabulary.entities[this.entity]?.aggregates ?? 0;
    let listed = 0;
    this.flags = REGULAR;
    // One bit for each open bracket, set if it is that of a typed value, which holds one member.
    let typed = 0;
    for (;;) {
      let byte = bytes[at] ?? 0;
      if (byte <= 32) byte = bytes[(at = this.#spaces(at))] ?? 0;
      if (byte === 35) {
        const before = bytes[at - 1];
        at = this.#recordNumber(at);
        this.references.add(this.#found, attribute);
        const bit = attributeBit(attribute);
        // Each member of a list vouches for the next, so only the first need look back.
        const isRegular =
          (aggregates & bit) === 0
            ? depth === 1
            : depth === 2 &&
              typed === 0 &&
              (before === 40 || (listed & bit) !== 0) &&
              (bytes[at] === 41 || (bytes[at] === 44 && bytes[at + 1] === 35));
        if (!isRegular) this.flags = 0;
        listed |= bit;
      } else if (byte === 36) {
        if (depth === 1) unset |= attributeBit(attribute);
        at++;
      } else if (byte === 40) {
        if (++depth > this.#maxDepth) return NOT_PLAIN;
        typed <<= 1;
        if (bytes[++at] !== 41) continue;
        if (depth === 2) this.empty |= attributeBit(attribute);
      } else if (byte === 39) at = this.#string(at);
      else if (byte === 46) at = this.#enumeration(at);
      else if (isLetter(byte)) {
        at = this.#name(at);
        if (at === NOT_PLAIN || this.#found !== A_TYPE) return NOT_PLAIN;
        if (++depth > this.#maxDepth) return NOT_PLAIN;
        typed = (typed << 1) | 1;
        continue;
      } else at = this.#number(at);
      if (at === NOT_PLAIN) return NOT_PLAIN;
      if (attribute === 0) this.firstEnd = at;
      // After a value come closing brackets, and then a comma.
      for (;;) {
        byte = bytes[at] ?? 0;
        if (byte <= 32) byte = bytes[(at = this.#spaces(at))] ?? 0;
        at++;
        if (byte !== 41) break;
        typed >>= 1;
        if (--depth > 0) continue;
        this.attributeCount = attribute + 1;
        this.unset = unset;
        return at;
      }
      if (byte !== 44 || typed & 1) return NOT_PLAIN;
      if (depth === 1) attribute++;
    }
  }

  #spaces(start: number): number {
    const { bytes } = this;
    for (let at = start; ; at++) {
      const byte = bytes[at];
      if (byte === 10 || (byte === 13 && bytes[at + 1] !== 10)) this.lineEnds++;
      else if (byte !== 32 && byte !== 13 && byte !== 9) return at;
    }
  }

  /** `#12`, if it needs no alias. */
  #recordNumber(start: number): number {
    const { bytes } = this;
    let at = start + 1;
    let key = 0;
    for (let byte = bytes[at] ?? 0; isDigit(byte); byte = bytes[++at] ?? 0) {
      key = (key * 10 + byte - 48) | 0;
    }
    this.#found = key;
    return key === 0 || at - start > 10 ? NOT_PLAIN : at;
  }

  /** `IFCLABEL(` */
  #name(start: number): number {
    const { bytes } = this;
    const { trie, meanings } = this.vocabulary;
    const [first, width] = [FIRST_NAME_BYTE, NAME_BYTES];
    let at = start;
    let node = 1;
    for (;;) {
      const letter = (bytes[at] ?? 0) - first;
      if (letter < 0 || letter >= width) break;
      node = trie[node * width + letter] ?? 0;
      at++;
    }
    this.#found = meanings[node] ?? 0;
    if (bytes[at] !== 40) at = this.#spaces(at);
    return bytes[at] === 40 ? at + 1 : NOT_PLAIN;
  }

  /** `-12` or `-12.5E-03` */
  #number(start: number): number {
    const { bytes } = this;
    const digits = bytes[start] === 45 ? start + 1 : start;
    let at = digits;
    while (isDigit(bytes[at] ?? 0)) at++;
    if (at === digits) return NOT_PLAIN;
    if (bytes[at] !== 46) return at - digits > MAX_INTEGER_DIGITS ? NOT_PLAIN : at;
    at++;
    while (isDigit(bytes[at] ?? 0)) at++;
    if (bytes[at] === 69 || bytes[at] === 101) {
      at += bytes[at + 1] === 45 || bytes[at + 1] === 43 ? 2 : 1;
      // Two digits that count: a larger exponent could overflow.
      if (bytes[at] === 48 && isDigit(bytes[at + 1] ?? 0)) at++;
      if (!isDigit(bytes[at++] ?? 0)) return NOT_PLAIN;
      if (isDigit(bytes[at] ?? 0)) at++;
    }
    return at - start > MAX_WORD_LENGTH ? NOT_PLAIN : at;
  }

  /** `.NOT_DEFINED.` */
  #enumeration(start: number): number {
    const { bytes } = this;
    let at = start + 1;
    let byte = bytes[at] ?? 0;
    if (!isLetter(byte)) return NOT_PLAIN;
    while (isLetter(byte) || isDigit(byte) || byte === 95) byte = bytes[++at] ?? 0;
    return byte !== 46 || at - start > MAX_WORD_LENGTH ? NOT_PLAIN : at + 1;
  }

  /** Printable text on one line, with the commonest escapes. */
  #string(start: number): number {
    const { bytes } = this;
    // A byte-order mark starts with this byte.
    if (bytes[start + 1] === 0xef) return NOT_PLAIN;
    for (let at = start + 1; ;) {
      const byte = bytes[at++] ?? 0;
      if (byte === 39) {
        if (bytes[at] !== 39) return at - start > MAX_STRING_BYTES ? NOT_PLAIN : at;
        at++;
      } else if (byte === 92) {
        if ((at = this.#escape(at)) === NOT_PLAIN) return NOT_PLAIN;
      } else if (byte < 32 || (byte > 127 && !(this.#isUtf8 ??= isUtf8(bytes)))) return NOT_PLAIN;
    }
  }

  /** After a backslash: another, `X\E9` or `X2\00E9\X0\`, for characters from U+00A0 to U+D7FF. */
  #escape(start: number): number {
    const { bytes } = this;
    if (bytes[start] === 92) return start + 1;
    if (bytes[start] !== 88) return NOT_PLAIN;
    if (bytes[start + 1] === 92) return this.#hex(start + 2, 2) >= 0xa0 ? start + 4 : NOT_PLAIN;
    if (bytes[start + 1] !== 50 || bytes[start + 2] !== 92) return NOT_PLAIN;
    let at = start + 3;
    do {
      const code = this.#hex(at, 4);
      if (code < 0xa0 || code >= 0xd800) return NOT_PLAIN;
    } while (bytes[(at += 4)] !== 92);
    const closed = bytes[at + 1] === 88 && bytes[at + 2] === 48 && bytes[at + 3] === 92;
    return closed ? at + 4 : NOT_PLAIN;
  }

  #hex(start: number, digits: number): number {
    let code = 0;
    for (let at = start; at < start + digits; at++) {
      const byte = this.bytes[at] ?? 0;
      if (!isDigit(byte) && (byte < 65 || byte > 70)) return NOT_PLAIN;
      code = code * 16 + byte - (isDigit(byte) ? 48 : 55);
    }
    return code;
  }
}
