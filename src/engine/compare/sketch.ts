import type { Signature } from './signature.js';

// In metres, or radians. The second is for files that round to six decimals, and adds up as noise does.
const TOLERANCE = 1e-5;
const TOLERANCE_PER_NUMBER = 2e-6;

const SUMS = 4;
const TURNS = Array.from({ length: 256 }, (_, step) => (step * Math.PI) / 128);
const [COSINES, SINES] = [TURNS.map(Math.cos), TURNS.map(Math.sin)];

/**
 * Sums up any amount of content in a few numbers, which a small change moves little. Whatever is exact
 * goes into a hash. Each real number is added to four sums in the plane, in directions that the hash so
 * far picks: so rounding errors mostly cancel, while two edits do so only by a chance of one in billions.
 */
export class Sketch {
  #low = 0x811c9dc5 | 0;
  #high = 0x2545f491;
  #count = 0;
  /** An x and a y for each sum. */
  readonly #sums = new Array<number>(2 * SUMS).fill(0);

  get signature(): Signature {
    return {
      structure: `${this.#high} ${this.#low}`,
      numbers: this.#sums,
      tolerance: TOLERANCE + TOLERANCE_PER_NUMBER * Math.sqrt(this.#count),
    };
  }

  addText(text: string): void {
    for (let at = 0; at < text.length; at++) this.#mix(text.charCodeAt(at));
    this.#mix(-1);
  }

  addInteger(integer: number): void {
    if (integer === (integer | 0)) this.#mix(integer);
    else this.addText(String(integer));
  }

  addReal(real: number): void {
    this.#mix(-2);
    this.#count++;
    for (let sum = 0; sum < SUMS; sum++) this.#turnInto(sum, real, 0);
  }

  add(part: Sketch): void {
    this.#mix(part.#low);
    this.#mix(part.#high);
    this.#count += part.#count;
    this.#addSums(part.#sums);
  }

  /** Each column is sorted by itself, as two parts that a rounding error swaps then change nothing. */
  addUnordered(parts: readonly Sketch[]): void {
    this.#mix(parts.reduce((sum, part) => (sum + part.#low) | 0, 0));
    this.#mix(parts.reduce((sum, part) => (sum + part.#high) | 0, 0));
    for (const part of parts) this.#count += part.#count;
    // The hash is added, so that a number stays tied to the part that it came from.
    const columns = this.#sums.map((_, at) =>
      Float64Array.from(parts, (part) => (part.#sums[at] ?? 0) + part.#low / 2 ** 24).sort(),
    );
    parts.forEach((_, row) => {
      this.#mix(-3);
      this.#addSums(columns.map((column) => column[row] ?? 0));
    });
  }

  #addSums(sums: readonly number[]): void {
    for (let sum = 0; sum < SUMS; sum++)
      this.#turnInto(sum, sums[2 * sum] ?? 0, sums[2 * sum + 1] ?? 0);
  }

  #turnInto(sum: number, x: number, y: number): void {
    const turn = (this.#high >>> (8 * sum)) & 0xff;
    const cosine = COSINES[turn] ?? 0;
    const sine = SINES[turn] ?? 0;
    const sums = this.#sums;
    sums[2 * sum] = (sums[2 * sum] ?? 0) + x * cosine - y * sine;
    sums[2 * sum + 1] = (sums[2 * sum + 1] ?? 0) + x * sine + y * cosine;
  }

  #mix(word: number): void {
    this.#low = Math.imul(this.#low ^ word, 0x9e3779b1);
    this.#low ^= this.#low >>> 13;
    this.#high = Math.imul(this.#high ^ this.#low, 0x5bd1e995);
    this.#high ^= this.#high >>> 15;
  }
}
