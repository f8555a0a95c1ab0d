import type { JSX } from 'preact';
import type { ExplainedFinding, Violation } from '../api/elements.js';
import { formatCount } from '../format.js';
import { verdictOf } from '../verdicts.js';
import { Folded } from './folded.js';
import { Badge } from './verdict-marks.js';

/** A finding with its requirement, and with what is wrong if it does not pass. */
export function FindingCard({ finding }: { finding: ExplainedFinding }): JSX.Element {
  const { requirement, message, cause, violations, violationCount, notes } = finding;
  const isRepeated = violations.some((violation) => message?.startsWith(violation.message));
  const lead = isRepeated ? null : message;
  return (
    <div class="finding">
      <p class="title">
        <strong title={requirement.group}>{requirement.name}</strong>{' '}
        <Badge verdict={verdictOf(finding)} />
      </p>
      {lead && <p>{lead}</p>}
      {violations.map((violation) => (
        <ViolationCard violation={violation} />
      ))}
      {violationCount > violations.length && (
        <p class="muted">And {formatCount(violationCount - violations.length)} more.</p>
      )}
      {cause?.advice && !lead?.includes(cause.advice) && <p>{cause.advice}</p>}
      <Folded items={notes} limit={1} noun="note">
        {(note) => <p class="muted">{note}</p>}
      </Folded>
    </div>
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
