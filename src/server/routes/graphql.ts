import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { LRUCache } from 'lru-cache';
import { UserError } from '../../common/errors.js';
import { readBody } from '../body.js';
import { sendGraphiQL } from '../graphql/graphiql.js';
import { createExecute, type GraphQLRequest } from '../graphql/yoga.js';
import type { Services } from '../handler.js';
import { acceptsGzip, compress, sendJson } from '../respond.js';
import type { RouteCall, Route } from '../route.js';

interface Answer {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: Buffer;
}

const KEPT_ANSWER_BYTES = 32_000_000;
/** Below this, compressing costs more than it saves on an office network. */
const COMPRESSED_FROM_BYTES = 100_000;

export function graphqlRoute({ settings, store, log, stopping }: Services): Route {
  const execute = createExecute(settings, (error) => log.error({ err: error }, 'query failed'));
  // Dashboards ask the same again and again, and an answer holds until a model or template changes.
  const answers = new LRUCache<string, Answer>({
    maxSize: KEPT_ANSWER_BYTES,
    maxEntrySize: KEPT_ANSWER_BYTES / 16,
    sizeCalculation: ({ body }, key) => body.length + key.length,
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
      const { response: result, isClean, isSubscription } = await execute(asked, context);
      const headers = Object.fromEntries(result.headers);
      if (isSubscription && result.status === 200) return subscribe(call, headers, result);
      answer = { status: result.status, headers, body: Buffer.from(await result.arrayBuffer()) };
      if (mayCompress && answer.body.length > COMPRESSED_FROM_BYTES)
        answer = await compressed(answer);
      if (isClean && context.models === answersAreOf) answers.set(key, answer);
    }
    response.writeHead(answer.status, answer.headers).end(answer.body);
  }

  async function subscribe(
    { response, context, detach }: RouteCall,
    headers: Record<string, string>,
    result: Response,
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
      await pipeline(Readable.from(result.body as unknown as AsyncIterable<Uint8Array>), response);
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

async function compressed({ status, headers, body: plain }: Answer): Promise<Answer> {
  const body = await compress(plain, { level: 1 });
  return {
    status,
    body,
    headers: { ...headers, 'content-encoding': 'gzip', 'content-length': String(body.length) },
  };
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
