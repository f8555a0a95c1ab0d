import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import { UserError } from '../../common/errors.js';
import { readBody } from '../body.js';
import { sendGraphiQL } from '../graphql/graphiql.js';
import { createExecute, type Answer, type GraphQLRequest } from '../graphql/yoga.js';
import type { Services } from '../handler.js';
import { acceptsGzip, sendJson, sendPieces } from '../respond.js';
import type { RouteCall, Route } from '../route.js';

interface WrittenAnswer extends Pick<Answer, 'status' | 'headers'> {
  readonly pieces: readonly Uint8Array[];
}

const KEPT_ANSWER_BYTES = 32_000_000;
/** Below this, compressing costs more than it saves on an office network. */
const COMPRESSED_FROM_BYTES = 100_000;

export function graphqlRoute({ settings, store, log, stopping }: Services): Route {
  const execute = createExecute(settings, (error) => log.error({ err: error }, 'query failed'));
  // Dashboards ask the same again and again, and an answer holds until a model or template changes.
  const answers = new LRUCache<string, WrittenAnswer>({
    maxSize: KEPT_ANSWER_BYTES,
    maxEntrySize: KEPT_ANSWER_BYTES / 16,
    sizeCalculation: ({ pieces }, key) => sizeOf(pieces) + key.length,
  });
  let answersAreOf = store.current.models;
  let subscriptions = 0;

  async function handle(call: RouteCall): Promise<void> {
    const { request, response, context } = call;
    response.appendHeader('Vary', 'Accept, Accept-Encoding');
    if (request.method === 'GET' && request.headers.accept?.includes('text/html'))
      return sendGraphiQL(call);

    const asked = await requestOf(call);
    if (answersAreOf !== store.current.models) answers.clear();
    answersAreOf = store.current.models;
    const mayCompress = acceptsGzip(request);
    const key = `${mayCompress} ${asked.method} ${asked.search} ${JSON.stringify(asked.headers)} ${asked.body?.toString('latin1')}`;
    let answer = context.models === answersAreOf ? answers.get(key) : undefined;
    if (!answer) {
      const result = await execute(asked, context);
      if (result.isSubscription && result.status === 200) return subscribe(call, result);
      answer = await written(result, mayCompress);
      if (result.isClean && context.models === answersAreOf) answers.set(key, answer);
    }
    sendPieces(response.writeHead(answer.status, answer.headers), answer.pieces);
  }

  async function subscribe(
    { response, context, detach }: RouteCall,
    { headers, body }: Answer,
  ): Promise<void> {
    stopping.throwIfAborted();
    if (subscriptions >= settings.maxSubscriptions) {
      throw new UserError(
        'TOO_MANY_SUBSCRIPTIONS',
        `The server has its limit of ${settings.maxSubscriptions} subscriptions.`,
      );
    }
    detach();
    subscriptions++;
    const stop = (): void => context.abort(stopping.reason as Error);
    stopping.addEventListener('abort', stop);
    try {
      // nginx would otherwise hold the events back.
      response.writeHead(200, { ...headers, 'X-Accel-Buffering': 'no' }).flushHeaders();
      await pipeline(Readable.from(body), response);
    } finally {
      subscriptions--;
      stopping.removeEventListener('abort', stop);
    }
  }

  return {
    path: '/graphql',
    methods: ['GET', 'POST'],
    access: 'read',
    handle,
    sendError: ({ response }, { message, code, details }) =>
      sendJson(response, { errors: [{ message, extensions: { code, ...details } }] }),
  };
}

/** The whole text is made before any is sent, so that a slow reader does not keep the far larger objects. */
async function written(
  { status, headers, body }: Answer,
  mayCompress: boolean,
): Promise<WrittenAnswer> {
  let pieces: Uint8Array[] = [];
  for await (const piece of body) pieces.push(piece);
  if (mayCompress && sizeOf(pieces) > COMPRESSED_FROM_BYTES) {
    const gzipped = Readable.from(pieces).pipe(createGzip({ level: 1 }));
    pieces = (await gzipped.toArray()) as Uint8Array[];
    headers['content-encoding'] = 'gzip';
  }
  return { status, headers: { ...headers, 'content-length': String(sizeOf(pieces)) }, pieces };
}

function sizeOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

async function requestOf({
  request,
  query,
  settings,
}: RouteCall): Promise<GraphQLRequest & { body?: Buffer }> {
  const { accept, 'content-type': contentType } = request.headers;
  return {
    method: request.method ?? 'GET',
    search: query.size > 0 ? `?${query.toString()}` : '',
    headers: { ...(accept && { accept }), ...(contentType && { 'content-type': contentType }) },
    body: request.method === 'POST' ? await readBody(request, settings.maxBodyBytes) : undefined,
  };
}
