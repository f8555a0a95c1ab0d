import type { JSX } from 'preact';
import type { FindingChange } from '../api/since.js';
import { byUrgency, ChangeBadge, messageOf } from './change-marks.js';
import { Folded } from './folded.js';

interface Props {
  readonly findings: readonly (FindingChange & { readonly model: string })[];
}

/** What became of the failures of a model as a whole, which no element of the list would show. */
export function ModelChanges({ findings }: Props): JSX.Element {
  return (
    <section class="model-findings" aria-label="The model as a whole">
      <h2>The model as a whole</h2>
      <Folded items={byUrgency(findings)} limit={2} noun="finding">
        {(finding) => (
          <p>
            <ChangeBadge change={finding.kind} /> {messageOf(finding)}{' '}
            <span class="muted">
              {finding.model} · {finding.requirement.group}
            </span>
          </p>
        )}
      </Folded>
    </section>
  );
}
