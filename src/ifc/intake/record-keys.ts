import type { StepId } from '../values.js';

/** Record numbers from here on, and #0, do not go to web-ifc as they are. */
const FIRST_ALIAS = 1_000_000_000;

/**
 * A record's key is the number under which web-ifc and our tables know it. That is its number in
 * the file, unless web-ifc would wrap it or take it for "none": those get an alias.
 */
export class RecordKeys {
  readonly #aliases = new Map<StepId, number>();

  /** `aliased` holds the record number behind each alias, in order. */
  constructor(readonly aliased: StepId[] = []) {
    aliased.forEach((id, index) => this.#aliases.set(id, FIRST_ALIAS + index));
  }

  /** 0, which no record has, if the file never mentions a number that would need an alias. */
  keyOf(id: StepId): number {
    return id > 0 && id < FIRST_ALIAS && Number.isInteger(id) ? id : (this.#aliases.get(id) ?? 0);
  }

  assign(id: StepId): number {
    const known = this.keyOf(id);
    if (known !== 0) return known;
    const alias = FIRST_ALIAS + this.aliased.push(id) - 1;
    this.#aliases.set(id, alias);
    return alias;
  }

  idOf(key: number): StepId {
    return key < FIRST_ALIAS ? key : (this.aliased[key - FIRST_ALIAS] ?? key);
  }
}
