import type { Context } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import type { Step } from '../../worker/operations/steps.js';

/** `question` stands for what `ask` asks of the model. Its answer is kept. */
export function recallInSteps<T>(
  { store, catalog, signal }: Context,
  { revision }: ServedModel,
  question: readonly unknown[],
  ask: () => Promise<T>,
): Promise<T> {
  return store.calls.recallInSteps(revision, [catalog.revision, ...question], signal, ask);
}

export async function allSteps<T extends Step>(take: (from: number) => Promise<T>): Promise<T[]> {
  const steps: T[] = [];
  for (let from: number | null = 0; from !== null;) {
    const step: T = await take(from);
    steps.push(step);
    from = step.next;
  }
  return steps;
}
