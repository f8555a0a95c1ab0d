import { listen } from '../../src/server/listen.js';
import type { ServerOptions } from '../../src/server/options.js';
import { atEnd } from './cleanup.js';
import { clientOf } from './client.js';
import { folderWith, type Files } from './files.js';

/** A real server on a free loopback port, in this process. With no options it serves the sample. */
export async function startServer(options: ServerOptions = {}) {
  const { app, url, stop } = await listen(
    // Each further thread must load and optimise the engine again, which costs seconds.
    { logLevel: 'error', pollMs: 0, workers: 1, ...options },
    '127.0.0.1',
    0,
  );
  atEnd(() => stop(0));
  /** Every message to a worker so far, as "model operation". Empty it to start counting. */
  const calls: string[] = [];
  app.store.pool.events.on('call', ({ modelId }, operation) =>
    calls.push(`${modelId} ${operation}`),
  );
  return { ...clientOf(url), app, calls, stop: (graceMs = 0) => stop(graceMs) };
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** Serves a new folder that holds the given files. */
export async function serveFiles(files: Files, options: ServerOptions = {}) {
  const folder = folderWith(files);
  return { ...(await startServer({ models: [folder], ...options })), folder };
}
