import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { loadStatuses, type ModelStatus } from '../api/catalog.js';
import type { CurrentCheck } from '../api/check.js';
import { loadDetails } from '../api/details.js';
import { keyOf } from '../api/elements.js';
import { loadSummary, type Summary } from '../api/summaries.js';
import { PREVIOUS } from '../changes.js';
import { identityOf, namedRules, type NamedRules } from '../rule-sets.js';
import { checkOf, haveSameFilters, type Update } from '../state.js';
import { useLoad } from '../use-load.js';
import { checkedCount } from '../verdicts.js';
import { Charts } from './charts.js';
import { DetailsPanel } from './details-panel.js';
import { ElementList } from './element-list.js';
import { Exports } from './exports.js';
import { Empty, Pending } from './feedback.js';
import { ModelChooser } from './model-chooser.js';
import { Notices } from './notices.js';
import type { PanelProps, ViewProps } from './props.js';
import { WithRules } from './rules-controls.js';
import { ScenePanel } from './scene-panel.js';
import { SinceChooser, sinceLabel } from './since-chooser.js';

/** The chosen models against one rule set. */
export function CheckView({ catalog, state, update: change, epoch }: ViewProps): JSX.Element {
  const all = catalog.models.map(({ id }) => id);
  const chosen = state.models === 'all' ? all : (state.models ?? all.slice(0, 1));
  const rules = namedRules(catalog.ruleSets, state);
  // A link names its models and rule set, whatever the server comes to hold later.
  const update: Update = (changes, history) => {
    // The selected element would stay at the top of a list that it no longer belongs to.
    const selection = haveSameFilters(state, { ...state, ...changes }) ? {} : { selected: null };
    const named = { models: state.models ?? chosen, rules: rules.choice.rules };
    change({ ...named, ...selection, ...changes }, history);
  };
  const choose = (ids: readonly string[]): void =>
    update({
      ...checkOf(ids.length > 1 && ids.length === all.length ? 'all' : ids),
      since: state.since === PREVIOUS ? PREVIOUS : null,
    });

  const served = chosen.filter((id) => all.includes(id));
  const statuses = useLoad([served, epoch], async (signal) => ({
    epoch,
    models: await loadStatuses(served, signal),
  }));
  const isCurrent =
    JSON.stringify(statuses.data?.models.map(({ id }) => id)) === JSON.stringify(served);
  const known = isCurrent ? statuses.data : undefined;
  const readable = known?.models.filter(({ error }) => error === null) ?? [];
  const check: CurrentCheck = {
    models: readable.map(({ id }) => id),
    revisions: readable.map(({ revision }) => revision).join(),
    choice: rules.choice,
    rulesIdentity: identityOf(rules),
    epoch: known?.epoch ?? epoch,
  };

  return (
    <WithRules
      {...{ catalog, rules, state, update, epoch }}
      models={<ModelChooser models={catalog.models} chosen={chosen} onChoose={choose} />}
      actions={
        readable.length > 0 && (
          <>
            <SinceChooser models={readable} {...{ rules, state, update }} />
            <Exports {...{ check, rules, state, served }} />
          </>
        )
      }
    >
      <Notices
        gone={chosen.filter((id) => !all.includes(id))}
        statuses={known?.models ?? []}
        epoch={check.epoch}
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
          key={JSON.stringify(check.models)}
          {...{ check, state, update, readable, rules }}
          unread={chosen.filter((id) => !check.models.includes(id))}
        />
      )}
    </WithRules>
  );
}

interface PanelsProps extends PanelProps {
  readonly readable: readonly ModelStatus[];
  /** The chosen models that are gone or cannot be read. */
  readonly unread: readonly string[];
  readonly rules: NamedRules;
}

function Panels({ readable, unread, rules, ...props }: PanelsProps): JSX.Element {
  const { check, state } = props;
  const loaded = useLoad(check, (signal) => loadSummary(check, signal), check.rulesIdentity);
  const key = state.selected && check.models.includes(state.selected.model) ? state.selected : null;
  const details = useLoad(
    [key, check],
    async (signal) => (key && !key.isRemoved ? loadDetails(key, check.choice, signal) : undefined),
    check.rulesIdentity,
  );
  // The building stays through a change of rules. Its size and storeys are the same under any.
  const latest = useRef(loaded.data);
  latest.current = loaded.data ?? latest.current;
  const pending = <Pending of={loaded} label="Checking" />;
  if (!latest.current || loaded.error) return pending;

  // Once it is found, an element goes by the record number that it has now.
  const found = key && !key.isRemoved && !details.loading ? details.data : null;
  const selected = found ? keyOf(found) : key;
  const summary = loaded.data && withUnread(loaded.data, unread);
  const { total, cells } = latest.current;
  const productCount = checkedCount(total) + total.notApplicable;
  const storeys = [...new Set(cells.flatMap(({ storey }) => storey ?? []))];
  const earlier = state.since === null ? '' : sinceLabel(readable, state.since);
  return (
    <div class="panels">
      {summary ? (
        <Charts {...props} {...{ summary, rules, unread, earlier }} isBusy={loaded.loading} />
      ) : (
        <div class="card charts" aria-busy>
          {pending}
        </div>
      )}
      <ScenePanel
        {...props}
        {...{ productCount, storeys }}
        selected={selected?.isRemoved ? null : selected}
        models={readable}
        partIds={found?.partIds}
      />
      {summary && (
        <>
          <ElementList
            {...props}
            causes={summary.causes}
            selected={selected}
            selectedRow={found ?? null}
          />
          <DetailsPanel
            {...props}
            {...{ rules, summary, earlier, selected }}
            details={key && details}
          />
        </>
      )}
    </div>
  );
}

/** The server is asked about the readable models alone, and their pass is not a pass of all. */
function withUnread(summary: Summary, unread: readonly string[]): Summary {
  if (unread.length === 0) return summary;
  return {
    ...summary,
    outcome: summary.outcome === 'FAIL' ? 'FAIL' : 'INDETERMINATE',
    warnings: [...unread.map((id) => `“${id}” is not checked.`), ...summary.warnings],
  };
}
