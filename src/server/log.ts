import { LRUCache } from 'lru-cache';
import { pino, type Logger } from 'pino';
import { messageOf } from '../common/errors.js';
import type { Snapshot, Store } from '../store/store.js';
import type { LogLevel } from './options.js';

const LOGGED_ERRORS = 10;
const REPEAT_AFTER_MS = 3_600_000;

/** JSON lines on standard error; standard output is kept for results. */
export function createLog(level: LogLevel): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, timestamp: pino.stdTimeFunctions.isoTime, formatters }, process.stderr);
}

export function logStoreEvents(store: Store, log: Logger): void {
  store.pool.events.on('loaded', (revision, elapsed) => {
    const { modelId: model, knownHash, refusal } = revision;
    const milliseconds = Math.round(elapsed);
    if (refusal)
      log.warn({ model, code: refusal.code, error: refusal.message }, 'model cannot be read');
    else if (store.pool.isOpen(revision))
      log.info({ model, revision: knownHash, milliseconds }, 'model opened');
  });
  store.pool.events.on('lost', (error, revisions) => {
    const models = revisions.map(({ modelId }) => modelId);
    log.error({ code: error.code, cause: messageOf(error.cause ?? error), models }, 'worker lost');
  });
  store.events.on('model', ({ id: model, change, revision }) =>
    log.info({ model, change, revision }, 'model changed'),
  );

  // Every scan meets the same faults again.
  const logged = new LRUCache<string, true>({ max: 1000, ttl: REPEAT_AFTER_MS });
  store.events.on('scanFailed', (cause) => {
    const error = messageOf(cause);
    if (logged.has(error)) return;
    logged.set(error, true);
    log.error({ error }, 'folders cannot be read');
  });

  const logTemplates = ({ catalog, libraryProblems }: Snapshot): void => {
    const { revision, templates, libraries } = catalog;
    log.info({ revision, templates: templates.length }, 'templates loaded');
    for (const each of libraries.filter(({ builtIn }) => !builtIn)) {
      const errors = catalog
        .libraryDiagnostics(each)
        .filter(({ severity }) => severity === 'ERROR');
      if (errors.length === 0) continue;
      const first = errors
        .slice(0, LOGGED_ERRORS)
        .map(({ line, message }) => `line ${line}: ${message}`);
      log.warn({ library: each.name, errors: errors.length, first }, 'template file has errors');
    }
    for (const { library, message: error, isServed: lastGoodIsServed } of libraryProblems)
      log.warn({ library, error, lastGoodIsServed }, 'template file cannot be read');
  };
  store.events.on('templates', logTemplates);
  logTemplates(store.current);
}
