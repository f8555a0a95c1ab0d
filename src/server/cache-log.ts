import type { Logger } from 'pino';
import type { Store } from '../store/store.js';

export function logCache({ cache, events }: Store, log: Logger): void {
  void cache?.fault.then((error) => log.warn({ error }, 'cache cannot be used'));
  events.on('disguised', (model) => log.warn({ model }, 'model changed, and its dates did not'));
  events.on('refused', ({ modelId: model, refusal }) =>
    log.warn({ model, code: refusal?.code, error: refusal?.message }, 'model cannot be read'),
  );
}
