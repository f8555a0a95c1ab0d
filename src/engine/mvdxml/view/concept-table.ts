import { lastAtMost } from '../../../common/sorted.js';
import type { StepId } from '../../../ifc/values.js';
import type { Truth } from '../expression/logic.js';

/** One concept on one element. */
export interface Cell {
  readonly id: StepId;
  /** The index of the concept in its view's plan. */
  readonly concept: number;
  readonly holds: Truth;
}

export const TRUTHS = [true, false, null] as const;

/** A cell without its element, as one small number. */
export function kindOf(concept: number, holds: Truth): number {
  return concept * TRUTHS.length + TRUTHS.indexOf(holds);
}

/** Which cells are wanted: a flag for each kind, and the elements, or null for all. */
export interface CellFilter {
  readonly kinds: Uint8Array;
  readonly elements: readonly StepId[] | null;
}

/** Results of a view on a model, by element and then by concept, at four bytes each. */
export class ConceptTable {
  readonly #ids: Float64Array;
  /** Where each element's cells begin, and then where the last one's end. */
  readonly #starts: Uint32Array;
  #kinds = new Uint32Array(1024);
  #filled = 0;
  /** Pages ask for the same cells again and again. */
  #last: { readonly filter: CellFilter; readonly positions: Uint32Array } | undefined;

  /** The elements in ascending order. */
  constructor(ids: Float64Array) {
    this.#ids = ids;
    this.#starts = new Uint32Array(ids.length + 1);
  }

  get isComplete(): boolean {
    return this.#filled === this.#ids.length;
  }

  get elementCount(): number {
    return this.#ids.length;
  }

  /** Goes on from where an interrupted call left off. */
  fill(cellsOf: (id: StepId) => readonly Cell[]): this {
    for (const id of this.#ids.subarray(this.#filled)) {
      let size = this.#starts[this.#filled] ?? 0;
      for (const { concept, holds } of cellsOf(id)) {
        if (size === this.#kinds.length) {
          const larger = new Uint32Array(size * 2);
          larger.set(this.#kinds);
          this.#kinds = larger;
        }
        this.#kinds[size++] = kindOf(concept, holds);
      }
      this.#starts[++this.#filled] = size;
    }
    return this;
  }

  slice(filter: CellFilter, offset: number, limit: number): Cell[] {
    return Array.from(this.#select(filter).subarray(offset, offset + limit), (position) => {
      const kind = this.#kinds[position] ?? 0;
      return {
        id: this.#ids[lastAtMost(this.#starts, position)] ?? 0,
        concept: Math.floor(kind / TRUTHS.length),
        holds: TRUTHS[kind % TRUTHS.length] ?? null,
      };
    });
  }

  /** The number of cells of each kind. */
  count(filter: CellFilter): number[] {
    const counts = Array.from(filter.kinds, () => 0);
    this.#scan(filter, (kind) => (counts[kind] = (counts[kind] ?? 0) + 1));
    return counts;
  }

  #select(filter: CellFilter): Uint32Array {
    const last = this.#last;
    if (
      last?.filter.elements === filter.elements &&
      Buffer.compare(last.filter.kinds, filter.kinds) === 0
    ) {
      return last.positions;
    }
    const positions = new Uint32Array(this.#starts[this.#filled] ?? 0);
    let size = 0;
    this.#scan(filter, (_, position) => (positions[size++] = position));
    this.#last = { filter, positions: positions.slice(0, size) };
    return this.#last.positions;
  }

  #scan({ kinds, elements }: CellFilter, visit: (kind: number, position: number) => void): void {
    const wanted = elements && new Set(elements);
    this.#ids.forEach((id, index) => {
      if (wanted && !wanted.has(id)) return;
      const end = this.#starts[index + 1] ?? 0;
      for (let position = this.#starts[index] ?? 0; position < end; position++) {
        const kind = this.#kinds[position] ?? 0;
        if (kinds[kind]) visit(kind, position);
      }
    });
  }
}
