import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Model } from '../api/catalog.js';
import { loadFacts, type Header } from '../api/models.js';
import { loadSummary, type Summary } from '../api/summaries.js';
import { formatCount, formatDate, formatSize, plural } from '../format.js';
import { identityOf, type NamedRules } from '../rule-sets.js';
import { checkOf, type State } from '../state.js';
import { useLoad } from '../use-load.js';
import { verdictOf } from '../verdicts.js';
import { Pending } from './feedback.js';
import { ModelGeometry } from './model-geometry.js';
import { ModelTrend } from './model-trend.js';
import { Notices } from './notices.js';
import { OutcomeWords, Remarks } from './outcome.js';
import { OtherOutcomes } from './other-outcomes.js';
import type { ViewProps } from './props.js';
import { ReportButtons } from './reports.js';
import { Badge, OutcomeBadge } from './verdict-marks.js';

interface Props extends ViewProps {
  readonly model: Model;
  readonly rules: NamedRules;
}

type Open = (more?: Partial<State>) => void;

const MAIN_CAUSES = 3;

export function ModelCard({ model: { id, fileSize }, rules, ...props }: Props): JSX.Element {
  const { epoch, update } = props;
  const facts = useLoad([id, epoch], (signal) => loadFacts(id, signal));
  const isReadable = facts.data?.error === null;
  const revisions = facts.data?.revisions ?? [];
  // To count a large model's geometry takes seconds, for which its outcome should not wait.
  const [isChecked, setChecked] = useState(false);
  const open: Open = (more) => update({ ...checkOf([id]), rules: rules.choice.rules, ...more });
  return (
    <article class="card model" aria-label={id}>
      <div class="facts">
        <h2>{isReadable ? <button onClick={() => open()}>{id}</button> : id}</h2>
        <p class="muted">
          {[facts.data?.schema, formatSize(fileSize)].filter(Boolean).join(' · ')}
        </p>
        {facts.data?.header && <Export {...facts.data.header} />}
        {isReadable && isChecked && revisions.length > 1 && (
          <ModelTrend model={id} {...{ revisions, rules }} onCompare={(since) => open({ since })} />
        )}
      </div>
      {!facts.data ? (
        <Pending of={facts} label="Opening" />
      ) : !isReadable ? (
        <div class="result">
          <p class="headline">
            <OutcomeBadge outcome="INDETERMINATE">Cannot be read</OutcomeBadge>
          </p>
          <p class="notice">{facts.data.error}</p>
        </div>
      ) : (
        <>
          <div class="result">
            <OtherOutcomes {...props} id={id} except={rules} onOpen={open} />
            <Result
              key={identityOf(rules)}
              {...{ id, rules, epoch, open }}
              onSettled={() => setChecked(true)}
            />
            {isChecked && <Notices gone={[]} statuses={[{ id, error: null }]} epoch={epoch} />}
          </div>
          {isChecked && <ModelGeometry id={id} epoch={epoch} onOpen={open} />}
        </>
      )}
    </article>
  );
}

function Export({ timeStamp, authoringTool, exporter }: Header): JSX.Element {
  // Some programs give their build number as the tool, and their name as the exporter.
  const tools = [...new Set([authoringTool, exporter])].filter((each) => !!each);
  const tool = tools.find((each) => /^\p{L}/u.test(each ?? '')) ?? tools[0];
  return (
    <dl>
      <dt>Exported</dt>
      <dd>{timeStamp ? formatDate(timeStamp) : 'Not stated'}</dd>
      <dt>Tool</dt>
      <dd class="tool" title={tools.join('\n')}>
        {tool ?? 'Not stated'}
      </dd>
    </dl>
  );
}

interface ResultProps extends Pick<Props, 'rules' | 'epoch'> {
  readonly id: string;
  readonly open: Open;
  readonly onSettled: () => void;
}

function Result({ id, rules, epoch, open, onSettled }: ResultProps): JSX.Element {
  const check = { models: [id], choice: rules.choice };
  const loaded = useLoad([check, epoch], (signal) => loadSummary(check, signal));
  useEffect(() => {
    if (!loaded.loading) onSettled();
  }, [loaded.loading]);
  const summary = loaded.data;
  if (!summary) return <Pending of={loaded} label="Checking" />;
  return (
    <div class="outcome" aria-busy={loaded.loading}>
      <div class="outcome-bar">
        <div>
          <p class="headline">
            <OutcomeBadge outcome={summary.outcome} /> <span class="muted">{rules.name}</span>
          </p>
          <OutcomeWords summary={summary} rules={rules} />
        </div>
        <div class="actions">
          <ReportButtons check={check} rules={rules} />
          <button class="button primary" onClick={() => open()}>
            Open
          </button>
        </div>
      </div>
      <Remarks summary={summary} />
      <MainCauses summary={summary} open={open} />
    </div>
  );
}

function MainCauses({ summary: { causes }, open }: { summary: Summary; open: Open }): JSX.Element {
  return (
    <ul class="main-causes" aria-label="Main causes">
      {causes.slice(0, MAIN_CAUSES).map((cause) => (
        <li key={cause.key}>
          <button onClick={() => open({ cause: cause.key })}>
            <Badge verdict={verdictOf({ ...cause, status: 'FAIL' })} />{' '}
            <strong>{formatCount(cause.count)}</strong>{' '}
            <span>
              {cause.title}
              {cause.requirement.group !== cause.requirement.name && (
                <span class="muted"> · {cause.requirement.group}</span>
              )}
            </span>
          </button>
        </li>
      ))}
      {causes.length > MAIN_CAUSES && (
        <li>
          <button class="unfold" onClick={() => open()}>
            And {plural(causes.length - MAIN_CAUSES, 'more cause')}
          </button>
        </li>
      )}
    </ul>
  );
}
