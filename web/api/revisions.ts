import { shownOutcome, type Outcome, type ShownOutcome } from '../verdicts.js';
import { askAbout, graphqlArguments, rulesArguments, type RulesChoice } from './check.js';

export interface Revision {
  readonly id: string;
  readonly number: number;
  readonly seenAt: string;
  readonly fileName: string;
  readonly fileSize: number;
  readonly isCurrent: boolean;
  readonly downloadPath: string;
}

export const REVISIONS = 'revisions { id number seenAt fileName fileSize isCurrent downloadPath }';

/** What one revision comes to under today's rules. The counts are of findings. */
export interface RevisionResult {
  readonly outcome: ShownOutcome;
  readonly applicable: number;
  readonly failedErrors: number;
  readonly failedWarnings: number;
  readonly indeterminate: number;
}

/** Those before the current one, the newest first. */
export function earlierOf(revisions: readonly Revision[]): Revision[] {
  return revisions.slice(revisions.findIndex(({ isCurrent }) => isCurrent) + 1);
}

export async function loadRevisionResult(
  model: string,
  revision: string,
  choice: RulesChoice,
  signal: AbortSignal,
): Promise<RevisionResult> {
  // `revisions { check }` would open them all. One side of a comparison opens only itself.
  const side = { model, revision };
  const fields = `compare(${graphqlArguments({ from: side, to: side })}) {
    check(${graphqlArguments(rulesArguments(choice))}) {
      after {
        outcome groups { applicable }
        findingCounts { applicable failedErrors failedWarnings indeterminate }
      }
    }
  }`;
  interface Checked {
    outcome: Outcome;
    groups: { applicable: number }[];
    findingCounts: Omit<RevisionResult, 'outcome'>;
  }
  const answer = await askAbout<{ compare: { check: { after: Checked } } }>(choice, fields, signal);
  const { outcome, groups, findingCounts } = answer.compare.check.after;
  return { ...findingCounts, outcome: shownOutcome(outcome, groups) };
}
