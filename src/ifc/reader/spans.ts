/**
 * Finds the attributes of a record that is in web-ifc's dialect, and reads no value. Bytes are written
 * as their ASCII codes:
 *
 *     35 #   39 '   40 (   41 )   44 ,   59 ;
 */

export const TOO_FAR = -1;

/** From the "#" of a record, where its first attribute starts. */
export function attributesStart(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at++] !== 40);
  return at;
}

/** The comma or the bracket that ends the attribute at `start`; TOO_FAR if none comes before `limit`. */
export function attributeEnd(bytes: Uint8Array, start: number, limit: number): number {
  for (let at = start, depth = 0; at < limit; at++) {
    const byte = bytes[at] ?? 0;
    if (byte > 44) continue;
    if (byte === 39) while (++at < limit && bytes[at] !== 39);
    else if (byte === 40) depth++;
    else if (byte === 44 ? depth === 0 : byte === 41 && depth-- === 0) return at;
  }
  return TOO_FAR;
}

/** Where each attribute of the record at `start` starts, and then the position after its last bracket. */
export function attributeStarts(bytes: Uint8Array, start: number): number[] {
  let at = attributesStart(bytes, start);
  const starts = [at];
  while (bytes[at - 1] !== 41) starts.push((at = attributeEnd(bytes, at, bytes.length) + 1));
  return starts;
}

/** The position after the ";" of the record at `start`. */
export function recordEnd(bytes: Uint8Array, start: number): number {
  for (let at = start; ; at++) {
    const byte = bytes[at];
    if (byte === 59) return at + 1;
    if (byte === 39) while (bytes[++at] !== 39);
  }
}

export function afterSpaces(bytes: Uint8Array, start: number): number {
  let at = start;
  while ((bytes[at] ?? 255) <= 32) at++;
  return at;
}

/** Whether a value is a list whose members are all references. */
export function isReferenceList(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== 40) return false;
  for (let at = start; at < end; at++) {
    if ((at === start || bytes[at] === 44) && bytes[afterSpaces(bytes, at + 1)] !== 35)
      return false;
  }
  return true;
}
