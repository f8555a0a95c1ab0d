import type { JSX } from 'preact';
import type { Cell } from '../api/counts.js';
import { loadBreakdown, type Summary } from '../api/summaries.js';
import { cellsUnder, countsBy } from '../cells.js';
import { storeyLabel } from '../format.js';
import type { NamedRules } from '../rule-sets.js';
import { filtersOf, type Filters } from '../state.js';
import { useLoad } from '../use-load.js';
import { chartedVerdicts, checkedCount, sumCounts } from '../verdicts.js';
import { Causes } from './causes.js';
import { Chart, type Group } from './chart.js';
import { Pending } from './feedback.js';
import { ModelChart } from './model-chart.js';
import { OutcomeSection } from './outcome.js';
import type { PanelProps } from './props.js';
import { SinceSection } from './since-section.js';

interface Props extends PanelProps {
  readonly summary: Summary;
  readonly rules: NamedRules;
  readonly unread: readonly string[];
  /** What the revision that is compared with is called. */
  readonly earlier: string;
  readonly isBusy: boolean;
}

/** Each chart follows every filter but its own, so that it still offers the other choices. */
export function Charts({ rules, earlier, isBusy, ...props }: Props): JSX.Element {
  const { check, summary, unread, state, update } = props;
  const filters = filtersOf(state);
  const loaded = useLoad([check, filters], (signal) => loadBreakdown(check, filters, signal));
  const { cells, causes } = { ...summary, ...loaded.data };
  const under = (off: Partial<Filters>): Cell[] => cellsUnder(cells, { ...filters, ...off });
  const shared = { verdicts: chartedVerdicts(summary.total), state, update };

  const storeys = countsBy(under({ storey: null }), ({ storey }) => storey).map(
    ([storey, counts]): Group => ({
      label: storeyLabel(storey),
      counts,
      isChosen: state.storey?.name === storey,
      on: { storey: { name: storey } },
      off: { storey: null },
    }),
  );
  const entities = countsBy(under({ entity: null }), ({ ifcType }) => ifcType)
    .sort(([, a], [, b]) => checkedCount(b) - checkedCount(a))
    .map(([entity, counts]): Group => ({
      label: entity,
      counts,
      isChosen: state.entity === entity,
      on: { entity },
      off: { entity: null },
      exclude: {
        excluded: [...state.excluded, entity],
        ...(state.entity === entity && { entity: null }),
      },
    }));
  const filtered = sumCounts(under({ verdict: null }).map(({ counts }) => counts));

  return (
    <div class="card charts" aria-busy={isBusy || loaded.loading}>
      {state.since !== null && <SinceSection {...props} since={state.since} label={earlier} />}
      <OutcomeSection {...{ summary, rules, filtered, state, update }} />
      {loaded.error ? (
        <Pending of={loaded} label="Counting" />
      ) : (
        <>
          {summary.causes.length > 0 && <Causes {...{ causes, state, update }} />}
          {check.models.length + unread.length > 1 && (
            <ModelChart {...props} cells={under({ onlyModel: null })} />
          )}
          <Chart title="By storey" groups={storeys} {...shared} />
          <Chart title="By entity" groups={entities} {...shared} />
        </>
      )}
    </div>
  );
}
