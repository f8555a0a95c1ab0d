import type { JSX } from 'preact';
import type { Resemblance } from '../api/resemblance.js';

interface Props {
  /** The id that the file would have as a model of its own. */
  readonly ownId: string;
  readonly offers: readonly Resemblance[];
  readonly onChoose: (follows: Resemblance | undefined) => void;
}

export function RevisionOffer({ ownId, offers, onChoose }: Props): JSX.Element {
  return (
    <>
      <p>
        Is this a new export of a model that the server has? As its next revision it becomes the
        current file, and the one before stays in the history.
      </p>
      {offers.map((offer) => (
        <button key={offer.id} class="offer" onClick={() => onChoose(offer)}>
          <strong>Store as the next revision of “{offer.id}”</strong> {reasonOf(offer)}
        </button>
      ))}
      <button class="offer" onClick={() => onChoose(undefined)}>
        <strong>Store as a new model, “{ownId}”</strong> It starts a history of its own.
      </button>
    </>
  );
}

function reasonOf({ hasLikeName, hasSameProject }: Resemblance): string {
  if (!hasLikeName)
    return 'The project’s GlobalId is the same, but the name is not: it may be another part of the project.';
  const name = 'The names differ only by a date, a number or a revision mark';
  if (hasSameProject === null) return `${name}.`;
  return `${name}, ${hasSameProject ? 'and the project’s GlobalId is the same' : 'but the project’s GlobalId is another'}.`;
}
