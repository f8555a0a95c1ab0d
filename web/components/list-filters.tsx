import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Cause } from '../api/summaries.js';
import { CHANGES } from '../changes.js';
import { storeyLabel } from '../format.js';
import type { Filters } from '../state.js';
import { VERDICTS } from '../verdicts.js';
import type { StateProps } from './props.js';

const TYPING_PAUSE_MS = 250;

type Chip = [label: string | null, off: Partial<Filters>];

interface Props extends StateProps {
  readonly causes: readonly Cause[];
}

/** The search box, and a chip for each filter that the charts have set. */
export function ListFilters({ causes, state, update }: Props): JSX.Element {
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

  const cause = causes.find(({ key }) => key === state.cause);
  const chips: Chip[] = [
    [state.change && CHANGES[state.change].label, { change: null }],
    [state.verdict && VERDICTS[state.verdict].label, { verdict: null }],
    [
      state.cause === null ? null : (cause?.title ?? 'A cause that does not occur'),
      { cause: null },
    ],
    [state.storey && storeyLabel(state.storey.name), { storey: null }],
    [state.entity, { entity: null }],
    [state.onlyModel, { onlyModel: null }],
    ...state.excluded.map((entity): Chip => [
      `Without ${entity}`,
      { excluded: state.excluded.filter((other) => other !== entity) },
    ]),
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
            <button
              class="chip"
              title={label}
              aria-label={`Remove filter ${label}`}
              onClick={() => update(off)}
            >
              <span>{label}</span> ×
            </button>
          ),
      )}
    </>
  );
}
