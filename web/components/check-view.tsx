import type { JSX } from 'preact';
import { loadStatuses, type ModelStatus, type Template } from '../api/catalog.js';
import { keyOf, loadDetails } from '../api/elements.js';
import type { Question } from '../api/question.js';
import { loadSummaries } from '../api/summaries.js';
import { NO_FILTERS, type State, type Update } from '../state.js';
import { useLoad } from '../use-load.js';
import { checkedCount } from '../verdicts.js';
import type { ViewProps } from './app.js';
import { Charts } from './charts.js';
import { CheckOptions, ModelChooser, TemplateChooser } from './choosers.js';
import { DetailsPanel } from './details-panel.js';
import { ElementList } from './element-list.js';
import { Exports } from './exports.js';
import { Empty, Pending } from './feedback.js';
import { ScenePanel } from './scene-panel.js';
import { Notices } from './notices.js';

export interface PanelProps {
  readonly question: Question;
  readonly state: State;
  readonly update: Update;
}

const FIRST_TEMPLATE = 'Surface 3D Geometry';

/** The chosen models against one template. */
export function CheckView({ catalog, state, update: change, epoch }: ViewProps): JSX.Element {
  const all = catalog.models.map(({ id }) => id);
  const chosen = state.models === 'all' ? all : (state.models ?? all.slice(0, 1));
  const template = state.template ?? FIRST_TEMPLATE;
  // A link names its models and template, whatever the server comes to hold later.
  const update: Update = (changes, history) => {
    // The selected element would stay at the top of a list that it no longer belongs to.
    const isFilter = Object.keys(NO_FILTERS).some((name) => name in changes);
    const selection = isFilter ? { selected: null } : {};
    change({ models: state.models ?? chosen, template, ...selection, ...changes }, history);
  };
  const choose = (ids: readonly string[]): void => {
    const models = ids.length > 1 && ids.length === all.length ? 'all' : ids;
    update({ ...NO_FILTERS, view: 'check', models });
  };

  const served = chosen.filter((id) => all.includes(id));
  const statuses = useLoad([served, epoch], async (signal) => ({
    epoch,
    models: await loadStatuses(served, signal),
  }));
  const isCurrent =
    JSON.stringify(statuses.data?.models.map(({ id }) => id)) === JSON.stringify(served);
  const known = isCurrent ? statuses.data : undefined;
  const readable = known?.models.filter(({ error }) => error === null) ?? [];
  const question: Question = {
    models: readable.map(({ id }) => id),
    revisions: readable.map(({ revision }) => revision).join(),
    check: { template, reading: state.reading, followMappedItems: state.followMappedItems },
    epoch: known?.epoch ?? epoch,
  };

  return (
    <>
      <div class="toolbar">
        <ModelChooser models={catalog.models} chosen={chosen} onChoose={choose} />
        <TemplateChooser templates={catalog.templates} chosen={template} update={update} />
        <CheckOptions state={state} update={update} />
        {readable.length > 0 && (
          <Exports
            hasUnreadable={readable.length < served.length}
            question={question}
            state={state}
          />
        )}
      </div>
      <Notices
        gone={chosen.filter((id) => !all.includes(id))}
        statuses={known?.models ?? []}
        epoch={question.epoch}
      />
      {!known ? (
        <Pending
          of={statuses}
          label={served.length > 1 ? 'Opening the models' : 'Opening the model'}
        />
      ) : readable.length === 0 ? (
        <Empty title="There is nothing to check">Choose a model that can be read.</Empty>
      ) : (
        <Panels
          key={JSON.stringify(question.models)}
          {...{ question, state, update, readable }}
          template={catalog.templates.find(({ ref }) => ref === template)}
        />
      )}
    </>
  );
}

interface PanelsProps extends PanelProps {
  readonly readable: readonly ModelStatus[];
  readonly template: Template | undefined;
}

function Panels({ readable, template, ...props }: PanelsProps): JSX.Element {
  const { question, state } = props;
  const summaries = useLoad(question, (signal) => loadSummaries(question, signal));
  const key =
    state.selected && question.models.includes(state.selected.model) ? state.selected : null;
  const details = useLoad([key, question], async (signal) =>
    key ? loadDetails(key, question.check, signal) : undefined,
  );
  if (!summaries.data) return <Pending of={summaries} label="Checking" />;

  // Once it is found, an element goes by the record number that it has now.
  const found = key && !details.loading ? details.data : null;
  const selected = found ? keyOf(found) : key;
  const [total] = summaries.data.total;
  const productCount = total ? checkedCount(total) + total.notApplicable : 0;
  return (
    <div class="panels">
      <Charts {...props} summaries={summaries.data} isBusy={summaries.loading} />
      <ScenePanel {...props} models={readable} productCount={productCount} selected={selected} />
      <ElementList {...props} selected={selected} selectedRow={found ?? null} />
      <DetailsPanel {...props} template={template} details={key && details} />
    </div>
  );
}
