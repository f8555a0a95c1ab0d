import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { createIfcGraphQL } from '../../src/index.js';
import { clientOf } from '../support/client.js';
import { PATIENT, rawFetch, rawRequest } from '../support/raw-http.js';
import { startServer } from '../support/server.js';

const POST = { method: 'POST', path: '/graphql', headers: { 'content-type': 'application/json' } };
const BODY = JSON.stringify({ query: '{ __typename }' });

describe('limits', () => {
  it('refuses a large body, whether it says its length or not', async () => {
    const server = await startServer({ maxBodyBytes: 100 });
    const declared = await rawFetch(server.url, POST, BODY.padEnd(101));
    const { sent, answer } = rawRequest(server.url, POST);
    sent.write(BODY.padEnd(101));
    for (const { status, body } of [declared, await answer]) {
      expect([status, JSON.parse(body).errors[0].extensions.code]).toEqual([413, 'BODY_TOO_LARGE']);
    }
    expect((await rawFetch(server.url, POST, BODY.padEnd(100))).status).toBe(200);
  });

  it('queues so many requests, refuses the rest, and still answers the health checks', async () => {
    const server = await startServer({ maxConcurrent: 1, maxQueue: 2 });
    const { queue } = server.app;
    const [working, leaving, waiting] = [0, 1, 2].map(() => rawRequest(server.url, POST));
    for (const [index, { sent }] of [working, leaving, waiting].entries()) {
      sent.write(BODY);
      await expect.poll(() => queue.working + queue.waiting, PATIENT).toBe(index + 1);
    }

    const refused = await rawFetch(server.url, POST, BODY);
    expect([refused.status, refused.headers['retry-after']]).toEqual([503, '1']);
    for (const path of ['health', 'ready', 'metrics'])
      expect((await server.request(path)).status).toBe(200);

    leaving.sent.destroy();
    await expect.poll(() => queue.waiting, PATIENT).toBe(1);
    for (const { sent } of [working, waiting]) sent.end();
    expect([(await working.answer).status, (await waiting.answer).status]).toEqual([200, 200]);
    await expect.poll(() => queue.working, PATIENT).toBe(0);
  });

  it('limits subscriptions apart from other work, and lets go of those that leave', async () => {
    const server = await startServer({ maxConcurrent: 1, maxQueue: 0, maxSubscriptions: 1 });
    const subscribe = () =>
      server.request('graphql?query=subscription{modelChanged{id}}', {
        headers: { accept: 'text/event-stream' },
      });
    const listeners = () => server.app.store.events.listenerCount('model');
    const before = listeners();
    const first = await subscribe();
    expect([first.status, (await subscribe()).status]).toEqual([200, 429]);
    expect(await server.data('{ __typename }')).toEqual({ __typename: 'Query' });
    await first.body!.cancel();
    await expect.poll(listeners, PATIENT).toBe(before);
    expect((await subscribe()).status).toBe(200);
  });
});

it('lets go of subscribers and queries that leave at any moment', async () => {
  const server = await startServer();
  const logged = vi.spyOn(server.app.log, 'error');
  const before = server.app.store.events.listenerCount('model');
  for (let attempt = 0; attempt < 60; attempt++) {
    const query =
      attempt % 2
        ? 'subscription{modelChanged{id}}'
        : `{a${attempt}:elements{nodes{storey{name}}}}`;
    const { sent } = rawRequest(server.url, {
      path: `/graphql?query=${query}`,
      headers: { accept: 'text/event-stream' },
    });
    await once(sent.end(), 'finish');
    for (let turn = 0; turn < attempt / 6 - 1; turn++) await setImmediate();
    sent.destroy();
  }
  await server.data('{ elements { totalCount } }');
  await expect
    .poll(() => [server.app.queue.working, server.app.store.events.listenerCount('model')], PATIENT)
    .toEqual([0, before]);
  expect(logged).not.toHaveBeenCalled();
});

it('lets go of pipelined requests whose client has left', async () => {
  const server = await startServer();
  const { queue } = server.app;
  const paths = [
    'graphql?query=subscription{modelChanged{id}}',
    'odata/',
    'tables/conformance.csv',
  ];
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  for (const path of paths)
    socket.write(`GET /${path} HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n`);
  await expect.poll(() => server.calls, PATIENT).toContain('building findings');
  socket.destroy();
  await expect.poll(() => queue.working, { timeout: 10_000 }).toBe(0);
  await server.stop();
});

describe('routes', async () => {
  const server = await startServer({ basePath: 'bim/' });
  const serviceRoot = async (path, headers = {}) =>
    JSON.parse((await rawFetch(server.url, { path, headers })).body)['@odata.context'];

  it('answer under a prefix, whether or not the proxy takes it off', async () => {
    expect(server.url).toMatch(/\/bim\/$/);
    for (const path of ['/bim/odata/', '/odata/'])
      expect(await serviceRoot(path)).toBe(`${server.url}odata/$metadata`);
    expect((await rawFetch(server.url, { path: '/bim?a=1' })).headers.location).toBe('/bim/?a=1');
  });

  it('link to the address that the client used', async () => {
    const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'bim.example' };
    expect(await serviceRoot('/odata/', forwarded)).toBe('https://bim.example/bim/odata/$metadata');
    expect(await serviceRoot('/odata/', { 'x-forwarded-host': '"><b>' })).toBe(
      `${server.url}odata/$metadata`,
    );
  });

  it.each([
    ['GET', '/nowhere', 404, 'NOT_FOUND'],
    ['POST', '/health', 405, 'METHOD_NOT_ALLOWED'],
    ['GET', '/models/%E9/geometry.glb', 400, 'BAD_REQUEST'],
    ['PUT', '/models/a', 403, 'UPLOADS_OFF'],
  ])('%s %s is %i', async (method, path, status, code) => {
    const answer = await rawFetch(server.url, { method, path });
    expect([answer.status, JSON.parse(answer.body).error.code]).toEqual([status, code]);
  });

  it('are counted for Prometheus', async () => {
    await server.data('{ elements { totalCount } }');
    const metrics = await (await server.request('metrics')).text();
    expect(metrics).toContain('ifc_graphql_requests_total{route="/graphql",status="200"} 1\n');
    expect(metrics).toContain('ifc_graphql_worker_calls_total{operation="count"} 1\n');
    expect(metrics).toContain('ifc_graphql_models_open 1\n');
  });
});

it('can be mounted behind a program’s own body parser', async () => {
  const { handler, close } = await createIfcGraphQL();
  const host = createServer(async (request, response) => {
    Object.assign(request, { body: JSON.parse(Buffer.concat(await request.toArray()).toString()) });
    handler(request, response);
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const client = clientOf(`http://127.0.0.1:${host.address().port}/`);
  expect(await client.data('{ models { id schema } }')).toEqual({
    models: [{ id: 'building', schema: 'IFC4X3' }],
  });
  await close();
  expect(await client.error('{ models { id } }')).toMatchObject({ code: 'SHUTTING_DOWN' });
  host.close().closeAllConnections();
});
