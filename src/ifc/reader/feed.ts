const NOTHING = new Uint8Array(0);

/**
 * Answers web-ifc's requests for text from pieces that come once, in order. No piece is empty.
 *
 * web-ifc reads its input twice. The first pass only counts lines, as a hint that was measured to
 * gain nothing, and is told that there is no text. The second reads on from the start, and steps
 * back one byte at most.
 */
export class Feed {
  #hasCounted = false;
  #pieces: Iterator<Uint8Array, void> | undefined;
  #piece: Uint8Array = NOTHING;
  #pieceStart = 0;
  #byteBefore = 0;
  #failure: Error | undefined;

  constructor(pieces: Iterator<Uint8Array, void>) {
    this.#pieces = pieces;
  }

  read(offset: number, size: number): Uint8Array {
    if (!this.#hasCounted) {
      this.#hasCounted = true;
      return NOTHING;
    }
    if (offset < this.#pieceStart) return Uint8Array.of(this.#byteBefore);
    if (offset === this.#pieceStart + this.#piece.length) this.#advance();
    const from = offset - this.#pieceStart;
    return this.#piece.subarray(from, from + size);
  }

  /**
   * Lets go of the text, as web-ifc holds this object until the model closes. Returns the error, if
   * any, that cut the text short.
   */
  release(): Error | undefined {
    this.#pieces = undefined;
    this.#piece = NOTHING;
    return this.#failure;
  }

  #advance(): void {
    this.#byteBefore = this.#piece.at(-1) ?? this.#byteBefore;
    this.#pieceStart += this.#piece.length;
    this.#piece = NOTHING;
    // An error thrown through WebAssembly would leave web-ifc in an unknown state.
    try {
      this.#piece = this.#pieces?.next().value ?? NOTHING;
    } catch (error) {
      this.#failure ??= error instanceof Error ? error : new Error(String(error));
    }
  }
}
