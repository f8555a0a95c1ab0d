import type { JSX } from 'preact';
import { passRateOf, type Summary } from '../api/summaries.js';
import { formatCount, formatRate, plural } from '../format.js';
import { chartedVerdicts, checkedCount, OUTCOMES, VERDICTS, type Verdict } from '../verdicts.js';
import { Folded } from './folded.js';
import type { StateProps } from './props.js';
import { Bar, Mark, OutcomeBadge } from './verdict-marks.js';

/** What the check comes to, what it left unchecked, and the elements by verdict. */
export function OutcomeSection({
  summary,
  state,
  update,
}: StateProps & { summary: Summary }): JSX.Element {
  const { outcome, warnings, total, met, decided } = summary;
  const rate = passRateOf(summary);
  const toggle = (verdict: Verdict): void =>
    update({ verdict: state.verdict === verdict ? null : verdict });
  return (
    <section class="outcome" aria-label="Outcome">
      <h2>Outcome</h2>
      <p class="headline">
        <OutcomeBadge outcome={outcome} />
      </p>
      {rate === null ? (
        <p>{OUTCOMES[outcome].meaning}</p>
      ) : (
        <p title="Of the elements of which something is required, those that have no error">
          <strong>{formatRate(rate)} comply:</strong> {formatCount(met)} of{' '}
          {plural(decided, 'element')}
        </p>
      )}
      <Folded items={warnings} limit={2} noun="remark">
        {(warning) => <p class="notice mild">{warning}</p>}
      </Folded>
      {rate !== null && <Bar counts={total} onPick={toggle} />}
      {checkedCount(total) > 0 && (
        <div class="totals">
          {chartedVerdicts(total).map((verdict) => (
            <button
              key={verdict}
              aria-pressed={state.verdict === verdict}
              title={VERDICTS[verdict].meaning}
              onClick={() => toggle(verdict)}
            >
              <strong>{formatCount(total[verdict])}</strong>{' '}
              <span>
                <Mark verdict={verdict} />
                {VERDICTS[verdict].label}
              </span>
            </button>
          ))}
        </div>
      )}
    </section>
  );
}
