import type { JSX } from 'preact';
import type { Template } from '../api/catalog.js';
import type { Details, Violation } from '../api/elements.js';
import { formatCount } from '../format.js';
import type { Loaded } from '../use-load.js';
import { VERDICTS, verdictOf } from '../verdicts.js';
import type { PanelProps } from './check-view.js';
import { Aspects, Properties, Representations } from './element-facts.js';
import { Empty, Pending } from './feedback.js';
import { Badge } from './verdict-marks.js';

interface Props extends PanelProps {
  readonly template: Template | undefined;
  /** Null if nothing is selected. */
  readonly details: Loaded<Details | null | undefined> | null;
}

export function DetailsPanel({ question, template, details, update }: Props): JSX.Element {
  return (
    <aside class="card details" aria-label="Details" aria-busy={details?.loading ?? false}>
      {!details ? (
        <Guide
          name={template?.name ?? question.check.template}
          description={template?.description}
        />
      ) : details.data ? (
        <Element element={details.data} />
      ) : details.data === null && !details.loading ? (
        <Empty title="The element is gone">This revision of the model does not have it.</Empty>
      ) : (
        <Pending of={details} label="Loading the element" />
      )}
      {details && (
        <button
          class="button icon close"
          aria-label="Clear the selection"
          onClick={() => update({ selected: null }, 'replace')}
        >
          ×
        </button>
      )}
    </aside>
  );
}

function Guide(props: { name: string; description: string | null | undefined }): JSX.Element {
  return (
    <>
      <section>
        <h2>Template</h2>
        <h3>{props.name}</h3>
        <p>{props.description}</p>
      </section>
      <section>
        <h2>Verdicts</h2>
        {(['passed', 'invalid', 'missing', 'notApplicable'] as const).map((verdict) => (
          <p key={verdict}>
            <Badge verdict={verdict} />
            <br />
            <span class="muted">{VERDICTS[verdict].meaning}</span>
          </p>
        ))}
      </section>
      <section>
        <p>Select an element in the list or on the building to see why it passes or fails.</p>
      </section>
    </>
  );
}

function Element({ element }: { element: Details }): JSX.Element {
  const { violations, violationCount, notes } = element.conformsTo;
  const verdict = verdictOf(element.conformsTo);
  const facts = Object.entries({
    Entity: `${element.ifcType} #${element.expressId}`,
    Type: element.type?.name,
    Storey: element.storey?.name,
    Model: element.model.id,
    GlobalId: element.globalId,
  });
  return (
    <>
      <section>
        <Badge verdict={verdict} />
        <h3>{element.name || element.ifcType}</h3>
        <dl>{facts.flatMap(([term, text]) => (text ? [<dt>{term}</dt>, <dd>{text}</dd>] : []))}</dl>
      </section>
      <section>
        <h2>{VERDICTS[verdict].status === 'FAIL' ? 'Why it fails' : 'Verdict'}</h2>
        {violations.length === 0 && <p>{VERDICTS[verdict].meaning}</p>}
        {violations.map((violation) => (
          <ViolationCard violation={violation} />
        ))}
        {violationCount > violations.length && (
          <p class="muted">And {formatCount(violationCount - violations.length)} more.</p>
        )}
        {notes.map((note) => (
          <p class="muted">{note}</p>
        ))}
      </section>
      <Representations element={element} />
      <Aspects element={element} />
      <Properties element={element} />
    </>
  );
}

function ViolationCard({ violation }: { violation: Violation }): JSX.Element {
  const { message, expected, found, expressId, line } = violation;
  return (
    <div class="violation">
      <p>{message}</p>
      {(expected ?? found) !== null && (
        <dl class="compare">
          <div>
            <dt>Expected</dt>
            <dd>{expected ?? '–'}</dd>
          </div>
          <div>
            <dt>Found</dt>
            <dd>{found ?? 'nothing'}</dd>
          </div>
        </dl>
      )}
      {line !== null && (
        <p class="muted">
          Record #{expressId}, line {line}
        </p>
      )}
    </div>
  );
}
