import type { JSX } from 'preact';
import type { FindingChange } from '../api/since.js';
import { CHANGE_KINDS, changeInfoOf, CHANGES, type Change } from '../changes.js';
import { VERDICTS, type Verdict } from '../verdicts.js';
import { Mark } from './verdict-marks.js';

/** Its shape tells it from the verdict that has its colour. */
export function ChangeMark({ change }: { change: Change }): JSX.Element {
  const background = VERDICTS[CHANGES[change].look].colour;
  return <span class="mark" data-change={change} style={{ background }} />;
}

export function ChangeBadge(props: { change: Change | null; verdict?: Verdict }): JSX.Element {
  const { label, meaning, look } = changeInfoOf(props.change, props.verdict);
  return (
    <span class="badge" title={meaning}>
      {props.change ? <ChangeMark change={props.change} /> : <Mark verdict={look} />}
      {label}
    </span>
  );
}

/** The building's colours mean verdicts at other times, so the view says what they mean now. */
export function ChangeLegend(): JSX.Element {
  return (
    <div class="card-bar view-tools legend" role="group" aria-label="Colours">
      {[...CHANGE_KINDS, null].map((change) => (
        <ChangeBadge key={change} change={change} />
      ))}
    </div>
  );
}

export function byUrgency<T extends FindingChange>(findings: readonly T[]): T[] {
  return findings.toSorted((a, b) => CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind));
}

/** What is wrong or undecided, or else what was. */
export function messageOf({ before, after }: FindingChange): string {
  return after?.message ?? (before?.message ? `Was: ${before.message}` : '');
}
