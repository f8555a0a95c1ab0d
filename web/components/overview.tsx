import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { loadStatuses, type Template } from '../api/catalog.js';
import { loadModelSummaries } from '../api/summaries.js';
import { formatCount, formatRate } from '../format.js';
import { NO_FILTERS } from '../state.js';
import { useLoad } from '../use-load.js';
import { CHECKED, checkedCount, VERDICTS } from '../verdicts.js';
import type { ViewProps } from './app.js';
import { CheckOptions } from './choosers.js';
import { Empty } from './feedback.js';
import { Pager } from './pager.js';
import { Badge, Bar } from './verdict-marks.js';

// Only the models and templates on the page are opened and evaluated.
const MODELS_PER_PAGE = 10;
const TEMPLATES_PER_PAGE = 6;

/** Models against templates. */
export function Overview(props: ViewProps): JSX.Element {
  const { catalog, state, update } = props;
  const [text, setText] = useState('');
  const [rowPage, setRowPage] = useState(0);
  const [columnPage, setColumnPage] = useState(0);
  const found = catalog.models.filter(({ id }) => id.toLowerCase().includes(text.toLowerCase()));
  const rows = pageOf(found, rowPage, MODELS_PER_PAGE);
  const columns = pageOf(catalog.templates, columnPage, TEMPLATES_PER_PAGE);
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
        <CheckOptions state={state} update={update} />
        <div class="actions legend">
          {CHECKED.map((verdict) => (
            <Badge key={verdict} verdict={verdict} />
          ))}
        </div>
      </div>
      <section class="card overview" aria-label="Models against templates">
        <div class="card-bar">
          <div class="row" role="group" aria-label="Pages of models">
            <h2>Models</h2>
            <Pager {...rows} onTurn={setRowPage} />
          </div>
          <div class="row" role="group" aria-label="Pages of templates">
            <h2>Templates</h2>
            <Pager {...columns} onTurn={setColumnPage} />
          </div>
        </div>
        <div class="scroll">
          <table>
            <thead>
              <tr>
                <th>Model</th>
                {columns.items.map(({ ref }) => (
                  <th key={ref}>{ref}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.items.map(({ id }) => (
                <ModelRow
                  key={`${columns.page} ${id}`}
                  {...props}
                  id={id}
                  templates={columns.items}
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
  readonly templates: readonly Template[];
}

function ModelRow({ id, templates, state, update, epoch }: RowProps): JSX.Element {
  const { reading, followMappedItems } = state;
  const checks = templates.map(({ ref }) => ({ template: ref, reading, followMappedItems }));
  const { data, error, loading } = useLoad([checks, epoch], async (signal) => {
    const [status] = await loadStatuses([id], signal);
    if (status?.error) throw new Error(`It cannot be read. ${status.error}`);
    return loadModelSummaries(id, checks, signal);
  });
  const open = (template: string | null): void =>
    update({ ...NO_FILTERS, view: 'check', models: [id], template, selected: null });
  return (
    <tr aria-busy={loading}>
      <th scope="row">
        <button onClick={() => open(state.template)}>{id}</button>
      </th>
      {!data ? (
        <td colSpan={templates.length} class={error ? 'refused' : 'muted'}>
          {error?.message ?? 'Checking…'}
        </td>
      ) : (
        templates.map(({ ref }, index) => {
          const counts = data[index];
          if (!counts || checkedCount(counts) === 0) return <td class="muted">Does not apply</td>;
          const words = CHECKED.map((each) => `${counts[each]} ${VERDICTS[each].label}`).join(', ');
          return (
            <td>
              <button class="cell" aria-label={`${id}, ${ref}: ${words}`} onClick={() => open(ref)}>
                <strong>{formatRate(counts.passRate)}</strong>{' '}
                <span class="muted">
                  of {formatCount(counts.passed + counts.invalid + counts.missing)}
                </span>
                <Bar counts={counts} />
              </button>
            </td>
          );
        })
      )}
    </tr>
  );
}
