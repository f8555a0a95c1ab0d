import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Filters } from '../state.js';
import { VERDICTS } from '../verdicts.js';
import type { PanelProps } from './check-view.js';

const TYPING_PAUSE_MS = 250;

/** The search box, and a chip for each filter that the charts have set. */
export function ListFilters({ state, update }: Omit<PanelProps, 'question'>): JSX.Element {
  // What has been typed and not yet searched for.
  const [typed, setTyped] = useState<string | null>(null);
  useEffect(() => {
    if (typed === null) return;
    const timer = setTimeout(() => {
      update({ search: typed }, 'replace');
      setTyped(null);
    }, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  const chips: [label: string | null, off: Partial<Filters>][] = [
    [state.verdict && VERDICTS[state.verdict].label, { verdict: null }],
    [state.storey && (state.storey.name ?? 'No storey'), { storey: null }],
    [state.entity, { entity: null }],
  ];
  return (
    <>
      <input
        type="search"
        placeholder="Search name, tag or GlobalId"
        aria-label="Search the elements"
        value={typed ?? state.search}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {chips.map(
        ([label, off]) =>
          label !== null && (
            <button class="chip" aria-label={`Remove filter ${label}`} onClick={() => update(off)}>
              {label} ×
            </button>
          ),
      )}
    </>
  );
}
