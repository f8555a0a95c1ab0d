import type { JSX } from 'preact';
import { loadStatuses, type ModelStatus, type RuleSet } from '../api/catalog.js';
import type { CurrentCheck } from '../api/check.js';
import { keyOf, loadDetails } from '../api/elements.js';
import { loadSummary, type Summary } from '../api/summaries.js';
import { choiceOf, exchangeRef, hasReadings, namedExchange, namedRuleSet } from '../rule-sets.js';
import { NO_FILTERS, type Filters, type Update } from '../state.js';
import { useLoad } from '../use-load.js';
import { checkedCount } from '../verdicts.js';
import { Charts } from './charts.js';
import {
  ExchangeChooser,
  ExchangeOffer,
  ModelChooser,
  ReadingOptions,
  RuleSetChooser,
} from './choosers.js';
import { DetailsPanel } from './details-panel.js';
import { ElementList } from './element-list.js';
import { Exports } from './exports.js';
import { Empty, Pending } from './feedback.js';
import { Notices } from './notices.js';
import type { PanelProps, ViewProps } from './props.js';
import { ScenePanel } from './scene-panel.js';

/** The chosen models against one rule set. */
export function CheckView({ catalog, state, update: change, epoch }: ViewProps): JSX.Element {
  const all = catalog.models.map(({ id }) => id);
  const chosen = state.models === 'all' ? all : (state.models ?? all.slice(0, 1));
  const { ref: rules, ruleSet } = namedRuleSet(catalog.ruleSets, state);
  const exchange = ruleSet && namedExchange(ruleSet, state.exchange);
  const hasExchanges = ruleSet !== undefined && ruleSet.exchanges.length > 0;
  const needsExchange = hasExchanges && !exchange;
  const takesOptions = !ruleSet || hasReadings(ruleSet);
  // A link names its models and rule set, whatever the server comes to hold later.
  const update: Update = (changes, history) => {
    // The selected element would stay at the top of a list that it no longer belongs to.
    const isFilter = (Object.keys(NO_FILTERS) as (keyof Filters)[]).some(
      (name) => name in changes && changes[name] !== state[name],
    );
    const selection = isFilter ? { selected: null } : {};
    change({ models: state.models ?? chosen, rules, ...selection, ...changes }, history);
  };
  const choose = (ids: readonly string[]): void => {
    const models = ids.length > 1 && ids.length === all.length ? 'all' : ids;
    update({ ...NO_FILTERS, view: 'check', models, selected: null });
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
  const check: CurrentCheck = {
    models: readable.map(({ id }) => id),
    revisions: readable.map(({ revision }) => revision).join(),
    choice: choiceOf(
      rules,
      exchange ? exchangeRef(ruleSet, exchange) : ruleSet ? null : state.exchange,
      takesOptions ? state : null,
    ),
    epoch: known?.epoch ?? epoch,
  };

  return (
    <>
      <div class="toolbar">
        <ModelChooser models={catalog.models} chosen={chosen} onChoose={choose} />
        <RuleSetChooser ruleSets={catalog.ruleSets} chosen={rules} update={update} />
        {hasExchanges && <ExchangeChooser chosen={exchange} {...{ ruleSet, state, update }} />}
        {takesOptions && <ReadingOptions state={state} update={update} />}
        {readable.length > 0 && !needsExchange && (
          <Exports
            hasUnreadable={readable.length < served.length}
            isTemplate={ruleSet?.kind === 'TEMPLATE'}
            check={check}
            state={state}
          />
        )}
      </div>
      <Notices
        gone={chosen.filter((id) => !all.includes(id))}
        statuses={known?.models ?? []}
        epoch={check.epoch}
      />
      {needsExchange ? (
        <ExchangeOffer {...{ ruleSet, state, update }} />
      ) : !known ? (
        <Pending
          of={statuses}
          label={served.length > 1 ? 'Opening the models' : 'Opening the model'}
        />
      ) : readable.length === 0 ? (
        <Empty title="There is nothing to check">Choose a model that can be read.</Empty>
      ) : (
        <Panels
          key={JSON.stringify(check.models)}
          {...{ check, state, update, readable, ruleSet }}
          unread={chosen.filter((id) => !check.models.includes(id))}
        />
      )}
    </>
  );
}

interface PanelsProps extends PanelProps {
  readonly readable: readonly ModelStatus[];
  /** The chosen models that are gone or cannot be read. */
  readonly unread: readonly string[];
  readonly ruleSet: RuleSet | undefined;
}

function Panels({ readable, unread, ruleSet, ...props }: PanelsProps): JSX.Element {
  const { check, state } = props;
  const loaded = useLoad(check, (signal) => loadSummary(check, signal));
  const key = state.selected && check.models.includes(state.selected.model) ? state.selected : null;
  const details = useLoad([key, check], async (signal) =>
    key ? loadDetails(key, check.choice, signal) : undefined,
  );
  if (!loaded.data) return <Pending of={loaded} label="Checking" />;

  // Once it is found, an element goes by the record number that it has now.
  const found = key && !details.loading ? details.data : null;
  const selected = found ? keyOf(found) : key;
  const summary = withUnread(loaded.data, unread);
  const productCount = checkedCount(summary.total) + summary.total.notApplicable;
  return (
    <div class="panels">
      <Charts {...props} summary={summary} isBusy={loaded.loading} />
      <ScenePanel {...props} models={readable} productCount={productCount} selected={selected} />
      <ElementList
        {...props}
        causes={summary.causes}
        selected={selected}
        selectedRow={found ?? null}
      />
      <DetailsPanel {...props} ruleSet={ruleSet} summary={summary} details={key && details} />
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
