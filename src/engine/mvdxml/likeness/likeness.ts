/** The likenesses that a lens may make. Beyond that, sharing evidently does not pay. */
const MAX_LIKENESSES = 50_000;

/**
 * A sequence of things seen, as one object: equal sequences give the same one. Nothing is hashed,
 * so two that differ can never be taken for each other.
 */
export class Likeness {
  /** Orders the likenesses of one lens. */
  readonly serial: number;
  #first: unknown;
  #afterFirst: Likeness | undefined;
  #afterOthers: Map<unknown, Likeness> | undefined;

  constructor(private readonly allowance = { left: MAX_LIKENESSES }) {
    this.serial = allowance.left;
  }

  /** The sequence with one more member; null if it is new and the allowance is spent. */
  with(seen: unknown): Likeness | null {
    const known = this.#first === seen ? this.#afterFirst : this.#afterOthers?.get(seen);
    if (known) return known;
    if (this.allowance.left === 0) return null;
    this.allowance.left--;
    const next = new Likeness(this.allowance);
    if (this.#afterFirst) (this.#afterOthers ??= new Map()).set(seen, next);
    else [this.#first, this.#afterFirst] = [seen, next];
    return next;
  }
}
