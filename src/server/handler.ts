import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { UserError } from '../common/errors.js';
import { createContext } from '../service/context.js';
import type { Store } from '../store/store.js';
import { authorize } from './access.js';
import type { Metrics } from './metrics.js';
import { assertKnownHost, assertSameSiteWrite, baseUrlOf, setCorsHeaders } from './origins.js';
import type { RequestQueue } from './request-queue.js';
import { maskedError, sendError, statusOf } from './respond.js';
import type { Connection, Route } from './route.js';
import { createMatcher, decodeParams, splitTarget, type Match } from './router.js';
import type { Settings } from './settings.js';

export interface Services {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly queue: RequestQueue;
  /** Aborts when the server starts to shut down. */
  readonly stopping: AbortSignal;
}

/** Resolves when the response is over. It never rejects. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const CLIENT_GONE = new UserError('CANCELLED', 'The client has gone.');
/** How long a refused client may go on sending, so that it gets to read the refusal. */
const LINGER_MS = 5000;
/** The headers of a response that was about to be sent, which an error must not carry. */
const CONTENT_HEADERS = /^(content-(length|encoding|disposition|type)|etag|accept-ranges)$/;

/** Every request passes the same guards here, so a route cannot forget one. */
export function createHandler(services: Services, routes: readonly Route[]): Handler {
  const { settings, log, metrics } = services;
  const matcher = createMatcher(routes);

  return async (request, response) => {
    const started = performance.now();
    const connection = { request, response };
    const closed = closeOf(connection);
    const { method = 'GET' } = request;
    const { path, search } = splitTarget(request.url ?? '/', settings.basePath);
    const matches = matcher(path);
    const match = matches.find(({ route }) => route.methods.includes(method));
    const route = (match ?? matches[0])?.route;
    let code: string | undefined;
    try {
      response.setHeader('X-Content-Type-Options', 'nosniff');
      response.setHeader('Cache-Control', 'private, no-cache');
      assertKnownHost(request, settings);
      setCorsHeaders(connection, settings);
      if (match) await serve(services, connection, match, search, closed);
      else answerUnmatched(connection, settings, matches, path, search);
    } catch (error) {
      if (error instanceof UserError) code = error.code;
      else if (!response.destroyed) log.error({ err: error, method, path }, 'request failed');
      const shown = error instanceof UserError ? error : maskedError();
      await fail(connection, route, shown).catch(() => response.destroy());
    }
    await closed;
    const milliseconds = Math.round(performance.now() - started);
    // 499 is what nginx logs for a response that was cut short.
    const status = response.writableFinished ? response.statusCode : 499;
    metrics.countRequest(route?.path ?? 'none', status, performance.now() - started);
    // The query string is left out: it may hold what a model holds, or a misplaced token.
    const isRoutine = status < 400 && route?.access !== 'write';
    log[isRoutine ? 'debug' : 'info'](
      { method, path: route ? path : undefined, status, code, milliseconds },
      'request',
    );
  };
}

function closeOf({ request: { socket }, response }: Connection): Promise<unknown> {
  if (response.closed) return Promise.resolve();
  // A pipelined response has no socket until those before it end. If the client leaves meanwhile,
  // Node never closes it, and it would keep its place for good.
  if (!response.socket) {
    const abandon = (): void => void (response.socket ?? response.destroy().emit('close'));
    socket.setMaxListeners(0).once('close', abandon);
    response.once('socket', () => socket.off('close', abandon));
    if (socket.destroyed) process.nextTick(abandon);
  }
  return new Promise((resolve) => response.once('close', resolve));
}

async function serve(
  { settings, store, queue, stopping }: Services,
  connection: Connection,
  match: Match,
  search: string,
  closed: Promise<unknown>,
): Promise<void> {
  const { route } = match;
  const baseUrl = baseUrlOf(connection.request, settings);
  if (route.access === 'write') assertSameSiteWrite(connection.request, baseUrl);
  authorize(connection, route.access, settings);
  const params = decodeParams(match);

  const place = new AbortController();
  void closed.then(() => place.abort(CLIENT_GONE));
  if (!route.skipsQueue) {
    stopping.throwIfAborted();
    await queue.take(place.signal);
  }
  const { snapshot, release } = store.hold();
  const context = createContext(store, snapshot);
  const detach = (): void => {
    place.abort(CLIENT_GONE);
    release();
  };
  void closed.then(() => {
    context.abort(CLIENT_GONE);
    detach();
  });
  const query = new URLSearchParams(search);
  await route.handle({ ...connection, params, query, baseUrl, settings, context, detach });
}

function answerUnmatched(
  connection: Connection,
  settings: Settings,
  matches: readonly Match[],
  path: string,
  search: string,
): void {
  const { request, response } = connection;
  // A browser sends no credentials with a preflight. Its answer is the same for every path.
  if (request.method === 'OPTIONS') return void response.writeHead(204).end();
  // The page's links are relative, so its address must end in a slash.
  if (path === '')
    return void response.writeHead(308, { Location: `${settings.basePath}/${search}` }).end();
  authorize(connection, 'read', settings);
  if (matches.length === 0) {
    throw new UserError(
      'NOT_FOUND',
      'There is no such route. Try /, /graphql, /tables/ or /odata/.',
    );
  }
  const allowed = [...new Set(matches.flatMap(({ route }) => route.methods))].join(', ');
  response.setHeader('Allow', allowed);
  throw new UserError('METHOD_NOT_ALLOWED', `This route takes ${allowed}.`);
}

async function fail(
  connection: Connection,
  route: Route | undefined,
  error: UserError,
): Promise<void> {
  const { request, response } = connection;
  // Half a response must not look like a whole one.
  if (response.headersSent || response.destroyed) return void response.destroy();
  for (const name of response.getHeaderNames()) {
    if (CONTENT_HEADERS.test(name)) response.removeHeader(name);
  }
  response.statusCode = statusOf(error);
  if (response.statusCode === 429 || response.statusCode === 503)
    response.setHeader('Retry-After', 1);
  if (!request.complete) {
    request.resume();
    setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  }
  await (route?.sendError ?? sendError)(connection, error);
}
