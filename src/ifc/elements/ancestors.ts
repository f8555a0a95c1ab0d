import type { StepId } from '../values.js';

export type Step = (id: StepId) => StepId | null;

/**
 * Finds the nearest ancestor that passes a test. Every record on the way remembers the answer, so
 * all look-ups together take linear time, however deep the tree is. A cycle ends the search.
 */
export function nearestAncestor(parentOf: Step, test: (id: StepId) => boolean): Step {
  const answers = new Map<StepId, StepId | null>();

  function search(id: StepId): StepId | null {
    const path = new Set([id]);
    let answer = parentOf(id);
    while (answer !== null && !test(answer)) {
      const known = path.has(answer) ? null : answers.get(answer);
      if (known !== undefined) {
        answer = known;
        break;
      }
      path.add(answer);
      answer = parentOf(answer);
    }
    for (const member of path) answers.set(member, answer);
    return answer;
  }

  return (id) => {
    const known = answers.get(id);
    const answer = known === undefined ? search(id) : known;
    return answer === id ? null : answer;
  };
}
