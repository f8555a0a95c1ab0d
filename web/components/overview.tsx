import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { loadStatuses, type RuleSet } from '../api/catalog.js';
import { loadScores, passRateOf, type Score } from '../api/summaries.js';
import { formatCount, formatRate } from '../format.js';
import { choiceOf, exchangeRef, hasReadings } from '../rule-sets.js';
import { NO_FILTERS, type State } from '../state.js';
import { useLoad } from '../use-load.js';
import { CHECKED, chartedVerdicts, OUTCOMES, VERDICTS } from '../verdicts.js';
import { ReadingOptions } from './choosers.js';
import { Empty } from './feedback.js';
import { Pager } from './pager.js';
import type { ViewProps } from './props.js';
import { Badge, Bar, OutcomeBadge } from './verdict-marks.js';

// Only the models and rule sets on the page are opened and evaluated.
const MODELS_PER_PAGE = 10;
const COLUMNS_PER_PAGE = 6;

interface Column {
  readonly ruleSet: RuleSet;
  readonly exchange: string | null;
  readonly label: string;
}

/** A rule set has a column for each of its exchanges. */
function columnsOf(ruleSet: RuleSet): Column[] {
  if (ruleSet.exchanges.length === 0) return [{ ruleSet, exchange: null, label: ruleSet.ref }];
  return ruleSet.exchanges.map((exchange) => ({
    ruleSet,
    exchange: exchangeRef(ruleSet, exchange),
    label: `${ruleSet.ref} · ${exchange.name}`,
  }));
}

/** Models against rule sets. */
export function Overview(props: ViewProps): JSX.Element {
  const { catalog, state, update } = props;
  const [text, setText] = useState('');
  const [rowPage, setRowPage] = useState(0);
  const [columnPage, setColumnPage] = useState(0);
  const found = catalog.models.filter(({ id }) => id.toLowerCase().includes(text.toLowerCase()));
  const rows = pageOf(found, rowPage, MODELS_PER_PAGE);
  const columns = pageOf(catalog.ruleSets.flatMap(columnsOf), columnPage, COLUMNS_PER_PAGE);
  return (
    <>
      <div class="toolbar">
        <label class="field">
          Models
          <input
            type="search"
            placeholder="Find a model"
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
        {columns.items.some(({ ruleSet }) => hasReadings(ruleSet)) && (
          <ReadingOptions state={state} update={update} />
        )}
        <div class="actions legend">
          {CHECKED.map((verdict) => (
            <Badge key={verdict} verdict={verdict} />
          ))}
        </div>
      </div>
      <section class="card overview" aria-label="Models against rule sets">
        <div class="card-bar">
          <div class="row" role="group" aria-label="Pages of models">
            <h2>Models</h2>
            <Pager {...rows} onTurn={setRowPage} />
          </div>
          <div class="row" role="group" aria-label="Pages of rule sets">
            <h2>Rule sets</h2>
            <Pager {...columns} onTurn={setColumnPage} />
          </div>
        </div>
        <div class="scroll">
          <table>
            <thead>
              <tr>
                <th>Model</th>
                {columns.items.map(({ label }) => (
                  <th>{label}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.items.map(({ id }) => (
                <ModelRow
                  key={JSON.stringify([id, columns.items])}
                  {...props}
                  id={id}
                  columns={columns.items}
                />
              ))}
            </tbody>
          </table>
          {found.length === 0 && <Empty title="No model has that in its name" />}
        </div>
      </section>
    </>
  );
}

function pageOf<T>(
  all: readonly T[],
  wanted: number,
  size: number,
): { items: T[]; page: number; size: number; total: number } {
  const page = wanted * size < all.length ? wanted : 0;
  return { items: all.slice(page * size, (page + 1) * size), page, size, total: all.length };
}

interface RowProps extends ViewProps {
  readonly id: string;
  readonly columns: readonly Column[];
}

function ModelRow({ id, columns, state, update, epoch }: RowProps): JSX.Element {
  const choices = columns.map(({ ruleSet, exchange }) =>
    choiceOf(ruleSet.ref, exchange, hasReadings(ruleSet) ? state : null),
  );
  const { data, error, loading } = useLoad([choices, epoch], async (signal) => {
    const [status] = await loadStatuses([id], signal);
    if (status?.error) throw new Error(`It cannot be read. ${status.error}`);
    return loadScores(id, choices, signal);
  });
  const open = (rules: Partial<State>): void =>
    update({ ...NO_FILTERS, view: 'check', models: [id], selected: null, ...rules });
  return (
    <tr aria-busy={loading}>
      <th scope="row">
        <button onClick={() => open({})}>{id}</button>
      </th>
      {!data ? (
        <td colSpan={columns.length} class={error ? 'refused' : 'muted'}>
          {error?.message ?? 'Checking…'}
        </td>
      ) : (
        columns.map(({ ruleSet, exchange, label }, index) => (
          <td>
            {data[index] && (
              <Cell
                label={`${id}, ${label}`}
                score={data[index]}
                onOpen={() => open({ rules: ruleSet.ref, exchange })}
              />
            )}
          </td>
        ))
      )}
    </tr>
  );
}

function Cell(props: { label: string; score: Score; onOpen: () => void }): JSX.Element {
  const { outcome, total, decided } = props.score;
  const rate = passRateOf(props.score);
  const counts = chartedVerdicts(total).map((each) => `${total[each]} ${VERDICTS[each].label}`);
  return (
    <button
      class="cell"
      aria-label={`${props.label}: ${OUTCOMES[outcome].label}. ${counts.join(', ')}`}
      onClick={props.onOpen}
    >
      <OutcomeBadge outcome={outcome} />{' '}
      {rate !== null && (
        <>
          <span class="muted">
            {formatRate(rate)} of {formatCount(decided)} comply
          </span>
          <Bar counts={total} />
        </>
      )}
    </button>
  );
}
