import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { plural } from '../format.js';

interface Props<T> {
  readonly items: readonly T[];
  /** How many show while the list is folded. */
  readonly limit: number;
  readonly noun: string;
  /** An item that shows wherever it is in the list. */
  readonly pinned?: T;
  readonly children: (item: T) => JSX.Element;
}

export function Folded<T>({ items, limit, noun, pinned, children }: Props<T>): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  // The button would take the room of the one item that it hides.
  const isLong = items.length > limit + 1;
  const shown = items.filter(
    (item, index) => !isLong || isOpen || index < limit || item === pinned,
  );
  return (
    <>
      {shown.map(children)}
      {isLong && (
        <button class="unfold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show fewer' : `Show all ${plural(items.length, noun)}`}
        </button>
      )}
    </>
  );
}
