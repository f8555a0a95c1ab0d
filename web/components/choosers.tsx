import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Exchange, Model, RuleSet } from '../api/catalog.js';
import { excerptOf, plural } from '../format.js';
import { exchangeRef } from '../rule-sets.js';
import type { Update } from '../state.js';
import { Dialog } from './dialog.js';
import { Empty } from './feedback.js';
import type { StateProps } from './props.js';

interface ModelProps {
  readonly models: readonly Model[];
  readonly chosen: readonly string[];
  readonly onChoose: (ids: readonly string[]) => void;
}

export function ModelChooser({ models, chosen, onChoose }: ModelProps): JSX.Element {
  // The choice takes effect at the end, so that no model is opened along the way.
  const [draft, setDraft] = useState<readonly string[] | null>(null);
  const [text, setText] = useState('');
  const all = models.map(({ id }) => id);
  const found = all.filter((id) => id.toLowerCase().includes(text.toLowerCase()));
  const label = chosen.length === 1 ? chosen[0] : plural(chosen.length, 'model');
  return (
    <div class="field">
      Models
      <button
        class="select"
        aria-label={`Models: ${label}`}
        aria-haspopup="dialog"
        onClick={() => setDraft(chosen.filter((id) => all.includes(id)))}
      >
        {label}
      </button>
      {draft && (
        <Dialog title="Choose models" onClose={() => setDraft(null)}>
          <div class="stack">
            <div class="row">
              <input
                type="search"
                placeholder="Find a model"
                aria-label="Find a model"
                value={text}
                onInput={(event) => setText(event.currentTarget.value)}
              />
              <button class="button" onClick={() => setDraft([...new Set([...draft, ...found])])}>
                All
              </button>
              <button class="button" onClick={() => setDraft([])}>
                None
              </button>
            </div>
            <div class="choices">
              {found.map((id) => (
                <label key={id} class="check">
                  <input
                    type="checkbox"
                    checked={draft.includes(id)}
                    onChange={({ currentTarget: { checked } }) =>
                      setDraft(checked ? [...draft, id] : draft.filter((other) => other !== id))
                    }
                  />
                  {id}
                </label>
              ))}
              {found.length === 0 && <p class="muted">No model has that in its name.</p>}
            </div>
            <button
              class="button primary"
              disabled={draft.length === 0}
              onClick={({ currentTarget }) => {
                currentTarget.closest('dialog')?.close();
                onChoose(draft);
              }}
            >
              Check {plural(draft.length, 'model')}
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}

interface RuleSetProps {
  readonly ruleSets: readonly RuleSet[];
  readonly chosen: string;
  readonly update: Update;
}

export function RuleSetChooser({ ruleSets, chosen, update }: RuleSetProps): JSX.Element {
  const libraries = [...new Set(ruleSets.map(({ library }) => library))];
  return (
    <label class="field">
      Rule set
      <select
        class="select"
        value={chosen}
        onChange={(event) =>
          update({ rules: event.currentTarget.value, exchange: null, cause: null })
        }
      >
        {!ruleSets.some(({ ref }) => ref === chosen) && <option value={chosen}>{chosen}</option>}
        {libraries.map((library) => (
          <optgroup key={library} label={library}>
            {ruleSets
              .filter((ruleSet) => ruleSet.library === library)
              .map(({ ref, name }, _, own) => (
                <option key={ref} value={ref}>
                  {own.filter((other) => other.name === name).length > 1
                    ? `${name} (${ref})`
                    : name}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

interface ExchangeProps extends StateProps {
  readonly ruleSet: RuleSet;
}

export function ExchangeChooser({
  ruleSet,
  chosen,
  update,
}: ExchangeProps & { chosen: Exchange | undefined }): JSX.Element {
  return (
    <label class="field" title={excerptOf(chosen?.description ?? '')}>
      Exchange
      <select
        class="select"
        value={chosen ? exchangeRef(ruleSet, chosen) : ''}
        onChange={(event) => update({ exchange: event.currentTarget.value, cause: null })}
      >
        {!chosen && <option value="">Choose…</option>}
        {ruleSet.exchanges.map((exchange) => (
          <option key={exchange.uuid} value={exchangeRef(ruleSet, exchange)}>
            {exchange.name}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The exchanges stand in for the check until one is chosen, as each gives another outcome. */
export function ExchangeOffer({ ruleSet, state, update }: ExchangeProps): JSX.Element {
  return (
    <Empty title="Choose an exchange">
      <p>
        {state.exchange !== null && `“${state.exchange}” does not name one of its exchanges. `}
        What “{ruleSet.name}” requires depends on what the model is handed over for.
      </p>
      {ruleSet.exchanges.map((exchange) => (
        <button
          key={exchange.uuid}
          class="offer"
          onClick={() => update({ exchange: exchangeRef(ruleSet, exchange) })}
        >
          <strong>{exchange.name}</strong> {excerptOf(exchange.description ?? '')}
        </button>
      ))}
    </Empty>
  );
}

export function ReadingOptions({ state, update }: StateProps): JSX.Element {
  return (
    <>
      <label
        class="field"
        title="Some templates are stricter in their documentation than in their XML."
      >
        Reading
        <select
          class="select"
          value={state.reading}
          onChange={({ currentTarget: { value } }) =>
            update({ reading: value === 'PUBLISHED' ? value : 'DOCUMENTED', cause: null })
          }
        >
          <option value="DOCUMENTED">As documented</option>
          <option value="PUBLISHED">As published</option>
        </select>
      </label>
      <label class="check" title="Judge a mapped representation by what it maps to.">
        <input
          type="checkbox"
          checked={state.followMappedItems}
          onChange={(event) =>
            update({ followMappedItems: event.currentTarget.checked, cause: null })
          }
        />
        Follow mapped items
      </label>
    </>
  );
}
