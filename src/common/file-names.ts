// A name on disk is bytes, and an archive or a share of an older Windows leaves some that are not
// UTF-8. A path here keeps each such byte as a lone surrogate, as Python does, and so stays a string.
import { isUtf8 } from 'node:buffer';

const KEPT_BYTE = /[\udc80-\udcff]/gu;
const KEPT_FROM = 0xdc00;

export function pathOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[^/\\]+/g, (name) => {
    const own = Buffer.from(name, 'latin1');
    if (isUtf8(own)) return own.toString();
    return String.fromCharCode(...[...own].map((byte) => (byte < 0x80 ? byte : KEPT_FROM + byte)));
  });
}

export function isUtf8Path(path: string): boolean {
  return path.search(KEPT_BYTE) < 0;
}

/** The path as `node:fs` must be given it. */
export function systemPath(path: string): string | Buffer {
  if (isUtf8Path(path)) return path;
  const bytesOf = (each: string): Buffer =>
    isUtf8Path(each) ? Buffer.from(each) : Buffer.of(each.charCodeAt(0) - KEPT_FROM);
  return Buffer.concat([...path].map(bytesOf));
}

/** The path as people are shown it: other bytes are read as Latin-1, or spelt out as `%81`. */
export function shownPath(path: string): string {
  return path.replace(KEPT_BYTE, (kept) => {
    const byte = kept.charCodeAt(0) - KEPT_FROM;
    return byte < 0xa0 ? `%${byte.toString(16).toUpperCase()}` : String.fromCharCode(byte);
  });
}

/** macOS writes ü as u and a mark where others write one character, and both look alike. */
export function isSameName(a: string, b: string): boolean {
  return a.normalize() === b.normalize();
}

/** The item with exactly this id, or else one whose id differs only in how accents are written. */
export function withId<T extends { readonly id: string }>(
  items: readonly T[],
  id: string,
): T | undefined {
  return items.find((each) => each.id === id) ?? items.find((each) => isSameName(each.id, id));
}
