import type { ComponentChildren, JSX } from 'preact';
import type { Details } from '../api/details.js';
import { loadRecordSince } from '../api/since.js';
import type { Summary } from '../api/summaries.js';
import { excerptOf, plural, storeyLabel } from '../format.js';
import type { NamedRules } from '../rule-sets.js';
import type { ElementKey, Update } from '../state.js';
import { useLoad, type Loaded } from '../use-load.js';
import { chartedVerdicts, shownOutcome, VERDICTS, worstFirst, worstVerdict } from '../verdicts.js';
import { Aspects, Properties, Representations } from './element-contents.js';
import { Parts } from './element-parts.js';
import { ElementSince, RemovedElement } from './element-since.js';
import { Empty, Pending } from './feedback.js';
import { FindingCard } from './finding-card.js';
import { Folded } from './folded.js';
import type { PanelProps } from './props.js';
import { Badge, OutcomeBadge } from './verdict-marks.js';

interface Props extends PanelProps {
  readonly rules: NamedRules;
  readonly summary: Summary;
  /** The details are null if nothing is selected. */
  readonly details: Loaded<Details | null | undefined> | null;
  readonly selected: ElementKey | null;
  /** What the revision that is compared with is called. */
  readonly earlier: string;
}

export function DetailsPanel(props: Props): JSX.Element {
  const { check, rules, summary, details, selected, earlier, state, update } = props;
  const { since } = state;
  // The record number is known to be of this revision only once the details have come.
  const key = selected?.isRemoved || (details?.data && !details.loading) ? selected : null;
  const changed = useLoad(
    check,
    async (signal) => (key && since ? loadRecordSince(key, check, since, signal) : undefined),
    JSON.stringify([key, since, check.rulesIdentity]),
  );
  return (
    <aside
      class={details ? 'card details selected' : 'card details'}
      aria-label="Details"
      tabIndex={0}
      aria-busy={details?.loading ?? false}
    >
      {!details ? (
        <Guide name={rules.name} description={rules.ruleSet?.description} summary={summary} />
      ) : selected?.isRemoved ? (
        <RemovedElement loaded={changed} label={earlier} />
      ) : details.data ? (
        <Element key={details.data.expressId} element={details.data} update={update}>
          {since !== null && <ElementSince loaded={changed} label={earlier} />}
        </Element>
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

interface GuideProps {
  readonly name: string;
  readonly description: string | null | undefined;
  readonly summary: Summary;
}

function Guide({ name, description, summary }: GuideProps): JSX.Element {
  return (
    <>
      <section>
        <h2>Rule set</h2>
        <h3>{name}</h3>
        {description && <p>{excerptOf(description)}</p>}
      </section>
      {summary.groups.length > 1 && <Groups {...summary} />}
      <section>
        <h2>Verdicts</h2>
        {[...chartedVerdicts(summary.total), 'notApplicable' as const].map((verdict) => (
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

const GROUP_ORDER = ['FAIL', 'INDETERMINATE', 'PASS', 'NOTHING_APPLIED', 'NOTHING_CHECKED'];

function Groups({ groups, causes }: Summary): JSX.Element {
  // A requirement on the model as a whole applies to no element.
  const failing = new Set(causes.map(({ requirement }) => requirement.group));
  const sorted = groups
    .map((group) => ({ ...group, outcome: shownOutcome(group.outcome, [group]) }))
    .sort(
      (a, b) =>
        GROUP_ORDER.indexOf(a.outcome) - GROUP_ORDER.indexOf(b.outcome) ||
        b.applicable - a.applicable,
    );
  return (
    <section aria-label="Groups of requirements">
      <h2>Groups of requirements</h2>
      <Folded items={sorted} limit={8} noun="group" textOf={({ name }) => name}>
        {({ name, outcome, applicable }) => (
          <p key={name} class="title">
            <span>
              {name} <span class="muted">{applicable > 0 && plural(applicable, 'element')}</span>
            </span>{' '}
            <OutcomeBadge outcome={outcome}>
              {outcome === 'NOTHING_CHECKED' &&
                (applicable > 0 || failing.has(name) ? 'Nothing required' : 'Nothing applied')}
            </OutcomeBadge>
          </p>
        )}
      </Folded>
    </section>
  );
}

interface ElementProps {
  readonly element: Details;
  readonly update: Update;
  readonly children: ComponentChildren;
}

function Element({ element, update, children }: ElementProps): JSX.Element {
  const findings = worstFirst(element.findings);
  const met = findings.filter(({ status }) => status === 'PASS');
  const verdict = worstVerdict(element.findings);
  const identity = Object.entries({
    Entity: `${element.ifcType} #${element.expressId}`,
    Type: element.type?.name,
    Storey: element.storey && storeyLabel(element.storey.name ?? ''),
    Model: element.model.id,
    GlobalId: element.globalId,
  });
  return (
    <>
      <section>
        <Badge verdict={verdict} />
        <h3>{element.name || element.ifcType}</h3>
        <dl>
          {identity.flatMap(([term, text]) => (text ? [<dt>{term}</dt>, <dd>{text}</dd>] : []))}
        </dl>
      </section>
      {children}
      <Parts element={element} update={update} />
      <section aria-label="Findings">
        <h2>Findings</h2>
        {findings.length === 0 && <p>{VERDICTS[verdict].meaning}</p>}
        {findings
          .filter(({ status }) => status !== 'PASS')
          .map((finding) => (
            <FindingCard finding={finding} />
          ))}
        {met.length > 0 && (
          <details class="met" open={met.length <= 2}>
            <summary>It meets {plural(met.length, 'requirement')}</summary>
            {met.map((finding) => (
              <FindingCard finding={finding} />
            ))}
          </details>
        )}
      </section>
      <Representations element={element} />
      <Aspects element={element} />
      <Properties element={element} />
    </>
  );
}
