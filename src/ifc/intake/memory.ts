/** A larger model has its own thread: its load would stall its neighbours, and only a thread's end frees its memory. */
export const LARGE_TEXT_BYTES = 16 * 2 ** 20;

/**
 * Zeroed memory for a text, or for a column of its index. That of a large text can be shared with
 * another thread. The garbage collector does not weigh shared memory, so a small text must not use it.
 */
export function memoryFor(textBytes: number, byteLength = textBytes): ArrayBufferLike {
  return new (textBytes > LARGE_TEXT_BYTES ? SharedArrayBuffer : ArrayBuffer)(byteLength);
}

type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array;

/** A zeroed column in the same kind of memory as `other`. */
export function columnLike<T extends Column>(other: T, length: number): T {
  const Memory = other.buffer.constructor as new (byteLength: number) => ArrayBufferLike;
  const Kind = other.constructor as new (memory: ArrayBufferLike) => T;
  return new Kind(new Memory(length * other.BYTES_PER_ELEMENT));
}

export function doubled<T extends Column>(column: T): T {
  const larger = columnLike(column, column.length * 2);
  larger.set(column);
  return larger;
}
