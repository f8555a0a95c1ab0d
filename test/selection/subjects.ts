import type { Verdict } from '../../src/engine/checks/verdict.js';
import type { Elements } from '../../src/ifc/elements/elements.js';
import type { Subject } from '../../src/selection/subject.js';
import { elementsOf } from '../ifc/elements/fixtures.js';

export const VERDICTS = {
  pass: { status: 'PASS', reason: null },
  missing: { status: 'FAIL', reason: 'MISSING' },
  invalid: { status: 'FAIL', reason: 'INVALID' },
  undecided: { status: 'INDETERMINATE', reason: null },
  exempt: { status: 'NOT_APPLICABLE', reason: null },
} satisfies Record<string, Verdict>;

/** A subject whose verdicts are given, whatever the template. `checked` lists who was asked about. */
export function subjectOver(
  elements: Elements,
  verdictOf: (id: number) => Verdict = () => VERDICTS.exempt,
  modelId = 'model',
) {
  const checked: number[] = [];
  const verdict = (id: number) => (checked.push(id), verdictOf(id));
  const findingsOf = (id: number) =>
    [{ ...verdict(id), requirement: 0 }].filter(({ status }) => status !== 'NOT_APPLICABLE');
  const reasonOf = (_id: number, { reason }: Verdict) => reason;
  const plan = { requirement: () => ({ severity: 'ERROR' }) };
  const subject = {
    modelId,
    model: elements.model,
    elements,
    check: () => ({ verdict, findingsOf, reasonOf, plan, others: [] }),
    checkpoint() {},
  };
  return { ...(subject as unknown as Subject), checked };
}

export async function subjectOf(
  text: string,
  verdicts: Record<number, keyof typeof VERDICTS> = {},
  modelId = 'model',
) {
  return subjectOver(await elementsOf(text), (id) => VERDICTS[verdicts[id] ?? 'exempt'], modelId);
}
