import type { JSX } from 'preact';
import { formatCount } from '../format.js';

interface Props {
  /** From 0. */
  readonly page: number;
  readonly size: number;
  readonly total: number;
  readonly onTurn: (page: number) => void;
}

export function Pager({ page, size, total, onTurn }: Props): JSX.Element {
  const last = Math.min(total, (page + 1) * size);
  return (
    <div class="pager">
      <span role="status">
        {total > 0 &&
          `${formatCount(page * size + 1)}–${formatCount(last)} of ${formatCount(total)}`}
      </span>
      <button
        class="button icon"
        aria-label="Previous page"
        disabled={page === 0}
        onClick={() => onTurn(page - 1)}
      >
        ‹
      </button>
      <button
        class="button icon"
        aria-label="Next page"
        disabled={last >= total}
        onClick={() => onTurn(page + 1)}
      >
        ›
      </button>
    </div>
  );
}
