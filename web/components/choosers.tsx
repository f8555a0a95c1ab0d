import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Model, Template } from '../api/catalog.js';
import { plural } from '../format.js';
import type { State, Update } from '../state.js';
import { Dialog } from './dialog.js';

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

interface TemplateProps {
  readonly templates: readonly Template[];
  readonly chosen: string;
  readonly update: Update;
}

export function TemplateChooser({ templates, chosen, update }: TemplateProps): JSX.Element {
  const libraries = [...new Set(templates.map(({ library }) => library))];
  return (
    <label class="field">
      Template
      <select
        class="select"
        value={chosen}
        onChange={(event) => update({ template: event.currentTarget.value })}
      >
        {!templates.some(({ ref }) => ref === chosen) && <option value={chosen}>{chosen}</option>}
        {libraries.map((library) => (
          <optgroup key={library} label={library}>
            {templates
              .filter((template) => template.library === library)
              .map(({ ref, name }) => (
                <option key={ref} value={ref}>
                  {name}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

export function CheckOptions({ state, update }: { state: State; update: Update }): JSX.Element {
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
            update({ reading: value === 'PUBLISHED' ? value : 'DOCUMENTED' })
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
          onChange={(event) => update({ followMappedItems: event.currentTarget.checked })}
        />
        Follow mapped items
      </label>
    </>
  );
}
