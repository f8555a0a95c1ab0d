import { setImmediate } from 'node:timers/promises';

/** About how many characters are written in one turn of the event loop. */
const PIECE = 256_000;
/** What a value is taken to add to the text, beside the characters of a string. */
const PER_VALUE = 16;

/** The bytes of `JSON.stringify(value)`. Other requests are served between two pieces. */
export async function* jsonPieces(value: unknown): AsyncGenerator<Buffer> {
  let piece = '';
  for (const text of textsOf(value)) {
    if ((piece += text).length < PIECE) continue;
    yield Buffer.from(piece);
    piece = '';
    await setImmediate();
  }
  yield Buffer.from(piece);
}

function* textsOf(value: unknown): Generator<string> {
  if (!hasMembers(value) || roomAfter(value, PIECE) >= 0) {
    yield JSON.stringify(value);
    return;
  }
  const isList = Array.isArray(value);
  let comma = '';
  yield isList ? '[' : '{';
  for (const [name, member] of isList ? (value as unknown[]).entries() : Object.entries(value)) {
    // JSON has neither, and Yoga keeps a function in its results.
    const isLeftOut = member === undefined || typeof member === 'function';
    if (isLeftOut && !isList) continue;
    yield isList ? comma : `${comma}${JSON.stringify(name)}:`;
    yield* textsOf(isLeftOut ? null : member);
    comma = ',';
  }
  yield isList ? ']' : '}';
}

/** The room that a value leaves. Counting stops below zero, so a large value costs little. */
function roomAfter(value: unknown, room: number): number {
  let left = room - PER_VALUE - (typeof value === 'string' ? value.length : 0);
  if (!hasMembers(value)) return left;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if ((left = roomAfter(member, left)) < 0) break;
  }
  return left;
}

function hasMembers(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !('toJSON' in value);
}
