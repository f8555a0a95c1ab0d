import { MessageChannel } from 'node:worker_threads';
import type { Revision } from '../revision.js';
import type { ModelThread } from './thread.js';

/**
 * Opens a model in a second thread, on the memory of the first. It goes straight from one to the other:
 * the main thread's garbage collector would hold on to it long after the model has closed.
 */
export async function lend(
  { key, modelId }: Revision,
  [lender, borrower]: readonly [ModelThread, ModelThread],
  signal: AbortSignal | undefined,
): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  try {
    await lender.run({ kind: 'lend', key, port: port1 }, { signal });
    await borrower.run({ kind: 'borrow', key, modelId, port: port2 }, { signal });
  } finally {
    // This does nothing to a port that has been handed over.
    port2.close();
  }
}
