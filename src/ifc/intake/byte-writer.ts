/** A buffer that grows. */
export class ByteWriter {
  /** Set the length back to take bytes back. */
  length = 0;
  #bytes = Buffer.allocUnsafeSlow(1024);

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.length);
  }

  write(text: string): void {
    this.#reserve(text.length * 3);
    const bytes = this.#bytes;
    // Texts are short and nearly always ASCII, for which this loop beats a call to native code.
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f) {
        this.length += bytes.write(text.slice(at), this.length);
        return;
      }
      bytes[this.length++] = code;
    }
  }

  /** Whether exactly this ASCII text was written from `start` on. */
  holds(text: string, start: number): boolean {
    if (this.length - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) {
      if (this.#bytes[start + at] !== text.charCodeAt(at)) return false;
    }
    return true;
  }

  copy(source: Buffer, start: number, end: number): void {
    this.#reserve(end - start);
    this.length += source.copy(this.#bytes, this.length, start, end);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.ceil(1.5 * (this.length + more)));
    this.#bytes.copy(larger, 0, 0, this.length);
    this.#bytes = larger;
  }
}
