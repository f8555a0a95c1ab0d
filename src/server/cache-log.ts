import type { Logger } from 'pino';
import type { Revision } from '../store/revision.js';
import type { Store } from '../store/store.js';

export function logCache({ cache, events, current }: Store, log: Logger): void {
  if (!cache) return;
  void cache.fault.then((error) => log.warn({ error }, 'cache cannot be used'));
  events.on('disguised', (model) => log.warn({ model }, 'model changed, and its dates did not'));

  const logRefusal = ({ modelId: model, refusal, fault }: Revision): void => {
    if (refusal && !fault)
      log.warn({ model, code: refusal.code, error: refusal.message }, 'model cannot be read');
  };
  events.on('refused', logRefusal);
  for (const { revision } of current.models) logRefusal(revision);
}
