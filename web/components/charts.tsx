import type { JSX } from 'preact';
import type { Summary } from '../api/summaries.js';
import { formatCount } from '../format.js';
import type { Filters } from '../state.js';
import { chartedVerdicts, checkedCount, VERDICTS, type Counts, type Verdict } from '../verdicts.js';
import { Causes } from './causes.js';
import { OutcomeSection } from './outcome.js';
import type { StateProps } from './props.js';
import { Bar, Mark } from './verdict-marks.js';

interface Props extends StateProps {
  readonly summary: Summary;
  readonly isBusy: boolean;
}

interface Group {
  readonly label: string;
  readonly counts: Counts;
  readonly isChosen: boolean;
  /** The filter that picks it, and the one that lets go of it. */
  readonly on: Partial<Filters>;
  readonly off: Partial<Filters>;
}

/** The charts count all of the chosen models; clicking them filters the list and the 3D view. */
export function Charts({ summary, isBusy, state, update }: Props): JSX.Element {
  const verdicts = chartedVerdicts(summary.total);
  const storeys = summary.byStorey.map(([name, counts]) => ({
    label: name === '' ? 'Unnamed storey' : (name ?? 'No storey'),
    counts,
    isChosen: state.storey?.name === name,
    on: { storey: { name } },
    off: { storey: null },
  }));
  const entities = summary.byEntity
    .toSorted(([, a], [, b]) => checkedCount(b) - checkedCount(a))
    .map(([entity, counts]) => ({
      label: entity,
      counts,
      isChosen: state.entity === entity,
      on: { entity },
      off: { entity: null },
    }));

  return (
    <div class="card charts" aria-busy={isBusy}>
      <OutcomeSection {...{ summary, state, update }} />
      {summary.causes.length > 0 && <Causes {...{ summary, state, update }} />}
      {checkedCount(summary.total) > 0 && (
        <>
          <Chart title="By storey" groups={storeys} {...{ verdicts, state, update }} />
          <Chart title="By entity" groups={entities} {...{ verdicts, state, update }} />
        </>
      )}
    </div>
  );
}

interface ChartProps extends StateProps {
  readonly title: string;
  readonly groups: readonly Group[];
  readonly verdicts: readonly Verdict[];
}

function Chart({ title, groups, verdicts, state, update }: ChartProps): JSX.Element {
  const shown = groups.filter(({ counts }) => checkedCount(counts) > 0);
  const scale = Math.max(...shown.map(({ counts }) => checkedCount(counts)));
  // Each row is laid out alone, so the columns are given the width of their longest count.
  const column = (verdict: Verdict): { minWidth: string } => {
    const largest = Math.max(10, ...shown.map(({ counts }) => counts[verdict]));
    return { minWidth: `${formatCount(largest).length + 1.5}ch` };
  };
  const pick = ({ isChosen, on, off }: Group, verdict: Verdict): void =>
    update(isChosen && state.verdict === verdict ? { ...off, verdict: null } : { ...on, verdict });
  return (
    <section aria-label={title}>
      <div class="chart-row">
        <h2>{title}</h2>
        {verdicts.map((verdict) => (
          <span key={verdict} class="count" style={column(verdict)} title={VERDICTS[verdict].label}>
            <Mark verdict={verdict} />
          </span>
        ))}
      </div>
      {shown.map((group) => (
        <div key={JSON.stringify(group.on)} class={group.isChosen ? 'group chosen' : 'group'}>
          <div class="chart-row">
            <button
              class="label"
              title={group.label}
              aria-pressed={group.isChosen}
              onClick={() => update(group.isChosen ? group.off : group.on)}
            >
              {group.label}
            </button>
            {verdicts.map((verdict) => (
              <button
                key={verdict}
                class="count"
                style={column(verdict)}
                aria-label={`${group.label}: ${group.counts[verdict]} ${VERDICTS[verdict].label}`}
                disabled={group.counts[verdict] === 0}
                onClick={() => pick(group, verdict)}
              >
                {formatCount(group.counts[verdict])}
              </button>
            ))}
          </div>
          <Bar counts={group.counts} scale={scale} onPick={(verdict) => pick(group, verdict)} />
        </div>
      ))}
    </section>
  );
}
