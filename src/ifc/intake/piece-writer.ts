import { ByteWriter } from './byte-writer.js';

const PIECE_BYTES = 1 << 20;

/** Text for web-ifc, and how much of the file is behind it. */
export interface Piece {
  readonly bytes: Uint8Array;
  readonly fraction: number;
}

export type OnPiece = (piece: Piece) => void;

/** Joins the runs of plain records, which stay as they are, with the rewritten ones between them. */
export class PieceWriter {
  /** Rewritten records are written here, after a call of `interrupt`. */
  readonly output = new ByteWriter();
  /** The run of plain records that has not been written yet. */
  #runStart = 0;
  #runEnd = 0;

  constructor(
    private readonly source: Buffer,
    private readonly onPiece: OnPiece,
  ) {}

  /** Adds a plain record. It extends the run, unless `interrupt` was called since the last one. */
  keep(start: number, end: number): void {
    if (this.#runEnd === this.#runStart) this.#runStart = start;
    this.#runEnd = end;
    if (end - this.#runStart >= PIECE_BYTES) this.flush();
  }

  /** Ends the run before anything that is not plain. */
  interrupt(position: number): void {
    this.output.copy(this.source, this.#runStart, this.#runEnd);
    this.#runStart = this.#runEnd = position;
    if (this.output.length >= PIECE_BYTES) this.flush();
  }

  flush(): void {
    const fraction = this.#runEnd / this.source.length;
    const run = this.source.subarray(this.#runStart, this.#runEnd);
    if (this.output.length > 0) this.onPiece({ bytes: Buffer.from(this.output.bytes), fraction });
    if (run.length > 0) this.onPiece({ bytes: run, fraction });
    this.output.length = 0;
    this.#runStart = this.#runEnd;
  }
}
