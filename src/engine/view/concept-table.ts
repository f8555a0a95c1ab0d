import type { StepId } from '../../ifc/values.js';
import type { Truth } from '../expression/logic.js';
import { lastAtMost } from '../sorted.js';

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

/** Every result of a view on a model, by element and then by concept, at four bytes each. */
export class ConceptTable {
  readonly #ids: Float64Array;
  /** Where each element's cells begin, and then where the last one's end. */
  readonly #starts: Uint32Array;
  readonly #kinds: Uint32Array;

  constructor(ids: readonly StepId[], cellsOf: (id: StepId) => readonly Cell[]) {
    this.#ids = Float64Array.from(ids);
    this.#starts = new Uint32Array(ids.length + 1);
    let kinds = new Uint32Array(1024);
    let size = 0;
    ids.forEach((id, index) => {
      for (const { concept, holds } of cellsOf(id)) {
        if (size === kinds.length) {
          const larger = new Uint32Array(size * 2);
          larger.set(kinds);
          kinds = larger;
        }
        kinds[size++] = kindOf(concept, holds);
      }
      this.#starts[index + 1] = size;
    });
    this.#kinds = kinds.slice(0, size);
  }

  /** The positions of the cells of the wanted kinds and elements, ascending. */
  select(kinds: Uint8Array, elements?: ReadonlySet<StepId>): Uint32Array {
    const positions = new Uint32Array(this.#kinds.length);
    let size = 0;
    this.#scan(elements, (kind, position) => {
      if (kinds[kind]) positions[size++] = position;
    });
    return positions.slice(0, size);
  }

  /** The number of cells of each kind. */
  count(concepts: number, elements?: ReadonlySet<StepId>): Uint32Array {
    const counts = new Uint32Array(concepts * TRUTHS.length);
    this.#scan(elements, (kind) => (counts[kind] = (counts[kind] ?? 0) + 1));
    return counts;
  }

  at(position: number): Cell {
    const kind = this.#kinds[position] ?? 0;
    return {
      id: this.#ids[lastAtMost(this.#starts, position)] ?? 0,
      concept: Math.floor(kind / TRUTHS.length),
      holds: TRUTHS[kind % TRUTHS.length] ?? null,
    };
  }

  #scan(
    elements: ReadonlySet<StepId> | undefined,
    visit: (kind: number, position: number) => void,
  ): void {
    this.#ids.forEach((id, index) => {
      if (elements && !elements.has(id)) return;
      const end = this.#starts[index + 1] ?? 0;
      for (let position = this.#starts[index] ?? 0; position < end; position++) {
        visit(this.#kinds[position] ?? 0, position);
      }
    });
  }
}
