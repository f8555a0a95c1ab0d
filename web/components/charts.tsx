import type { JSX } from 'preact';
import type { Summaries, Summary } from '../api/summaries.js';
import { formatCount, formatRate, plural } from '../format.js';
import type { Filters } from '../state.js';
import { CHECKED, checkedCount, VERDICTS, type Verdict } from '../verdicts.js';
import type { PanelProps } from './check-view.js';
import { Empty } from './feedback.js';
import { Bar, Mark } from './verdict-marks.js';

interface Props extends PanelProps {
  readonly summaries: Summaries;
  readonly isBusy: boolean;
}

interface Group {
  readonly label: string;
  readonly counts: Summary;
  readonly isChosen: boolean;
  /** The filter that picks it, and the one that lets go of it. */
  readonly on: Partial<Filters>;
  readonly off: Partial<Filters>;
}

/** The charts count all of the chosen models; clicking them filters the list and the 3D view. */
export function Charts({ summaries, isBusy, state, update }: Props): JSX.Element {
  const [total] = summaries.total;
  if (!total || checkedCount(total) === 0) {
    return (
      <div class="card charts">
        <Empty title="Nothing to count">The template applies to no element here.</Empty>
      </div>
    );
  }
  const verdicts = CHECKED.filter((verdict) => verdict !== 'indeterminate' || total[verdict] > 0);
  const toggle = (verdict: Verdict): void =>
    update({ verdict: state.verdict === verdict ? null : verdict });
  const storeys = summaries.byStorey.map((counts) => ({
    label: counts.storey === '' ? 'Unnamed storey' : (counts.storey ?? 'No storey'),
    counts,
    isChosen: state.storey?.name === counts.storey,
    on: { storey: { name: counts.storey } },
    off: { storey: null },
  }));
  const entities = summaries.byEntity
    .toSorted((a, b) => checkedCount(b) - checkedCount(a))
    .map((counts) => ({
      label: counts.ifcType,
      counts,
      isChosen: state.entity === counts.ifcType,
      on: { entity: counts.ifcType },
      off: { entity: null },
    }));

  return (
    <div class="card charts" aria-busy={isBusy}>
      <section aria-label="Pass rate">
        <h2>Pass rate</h2>
        <p class="rate">
          <strong>{formatRate(total.passRate)}</strong>{' '}
          <span>
            {formatCount(total.passed)} of{' '}
            {plural(total.passed + total.invalid + total.missing, 'element')}
          </span>
        </p>
        <Bar counts={total} onPick={toggle} />
        <div class="totals">
          {verdicts.map((verdict) => (
            <button
              key={verdict}
              aria-pressed={state.verdict === verdict}
              title={VERDICTS[verdict].meaning}
              onClick={() => toggle(verdict)}
            >
              <strong>{formatCount(total[verdict])}</strong>{' '}
              <span>
                <Mark verdict={verdict} />
                {VERDICTS[verdict].label}
              </span>
            </button>
          ))}
        </div>
      </section>
      <Chart title="By storey" groups={storeys} {...{ verdicts, state, update }} />
      <Chart title="By entity" groups={entities} {...{ verdicts, state, update }} />
    </div>
  );
}

interface ChartProps extends Omit<PanelProps, 'question'> {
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
