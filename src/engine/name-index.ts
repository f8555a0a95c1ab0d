import { UserError } from '../common/errors.js';
import { unknownName } from '../common/near-matches.js';
import type { Identity } from './mvdxml/concept-template.js';
import { quoted } from './mvdxml/diagnostics.js';
import type { Library } from './mvdxml/library.js';

const MAX_LISTED = 10;

interface Entry<T> {
  readonly item: T;
  readonly builtIn: boolean;
}

/** Finds templates or views by uuid, by name in any letter case, or by either after `library:`. */
export class NameIndex<T extends Identity> {
  readonly #entries = new Map<string, Entry<T>[]>();
  readonly #refs = new Map<T, string[]>();

  constructor(
    /** As in a message, and as in an error code. */
    private readonly kind: { readonly label: string; readonly code: string },
    libraries: readonly Library[],
    itemsOf: (library: Library) => readonly T[],
  ) {
    for (const library of libraries) {
      for (const item of itemsOf(library)) {
        const qualified = (name: string): string => `${library.name}:${name}`;
        const twins = this.#lookUp(qualified(item.uuid)).length;
        const refs = [item.name, qualified(item.name), item.uuid, qualified(item.uuid)];
        // The last resort, for a library that repeats both a name and a uuid.
        refs.push(qualified(`${item.uuid}#${twins + 1}`));
        this.#refs.set(item, refs);
        for (const key of new Set(refs.map(keyOf))) {
          const entries = this.#entries.get(key) ?? [];
          this.#entries.set(key, entries);
          entries.push({ item, builtIn: library.builtIn });
        }
      }
    }
  }

  get items(): T[] {
    return [...this.#refs.keys()];
  }

  find(ref: string): T {
    const [item, ...others] = this.#meant(ref);
    const { label, code } = this.kind;
    if (!item) {
      const named = this.items.filter(({ name, uuid }) => name !== uuid);
      const known = ref.includes(':')
        ? named.flatMap((each) => this.#refs.get(each)?.slice(0, 2) ?? [])
        : named.map((each) => this.refOf(each));
      throw unknownName(`UNKNOWN_${code}`, label, ref, known);
    }
    if (others.length === 0) return item;
    const suggestions = [item, ...others].slice(0, MAX_LISTED).map((each) => this.refOf(each));
    throw new UserError(
      `AMBIGUOUS_${code}`,
      `${quoted(ref)} names ${others.length + 1} ${label}s. Use one of ${suggestions.map(quoted).join(', ')}.`,
      { suggestions },
    );
  }

  /** The plainest ref that means this item alone. */
  refOf(item: T): string {
    const means = (ref: string): boolean => {
      const meant = this.#meant(ref);
      return meant.length === 1 && meant[0] === item;
    };
    return this.#refs.get(item)?.find(means) ?? item.uuid;
  }

  #lookUp(ref: string): readonly Entry<T>[] {
    return this.#entries.get(keyOf(ref)) ?? [];
  }

  #meant(ref: string): T[] {
    const entries = this.#lookUp(ref);
    const builtIn = entries.filter((entry) => entry.builtIn);
    return (builtIn.length > 0 ? builtIn : entries).map(({ item }) => item);
  }
}

function keyOf(ref: string): string {
  return ref.trim().normalize().toLowerCase();
}
