import { describe, expect, it } from 'vitest';
import { listen } from '../../src/server/listen.js';
import { folderWith, storedIn } from '../support/files.js';
import { rawFetch } from '../support/raw-http.js';
import { startServer } from '../support/server.js';
import { wallsModel } from '../support/walls.js';

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const basic = (token: string) => ({ authorization: `Basic ${btoa(`anyone:${token}`)}` });
const QUERY = 'graphql?query={models{id}}';
const put = (headers = {}) => ({ method: 'PUT', body: wallsModel(1), headers });

describe('with tokens', async () => {
  const data = folderWith({ 'secret-tower.ifc': wallsModel(1) });
  const server = await startServer({ data, token: 'read:er', adminToken: 'admin' });
  const calls = server.app.routes.flatMap(({ path, methods }) =>
    methods.map((method) => ({ method, path: path.replace(/\{\w+\}/g, 'secret-tower') })),
  );

  it('leaves only the health checks open, on every route and method', async () => {
    const open = new Set();
    for (const { method, path } of [...calls, { method: 'GET', path: '/nowhere' }]) {
      for (const headers of [
        {},
        { accept: 'text/html' },
        bearer('wrong'),
        basic('wrong'),
        basic(''),
      ]) {
        const response = await server.request(path, { method, headers });
        expect(await response.text()).not.toContain('secret-tower');
        if (response.status !== 401) open.add(path);
        else expect(response.headers.get('www-authenticate')).toContain('Bearer');
      }
    }
    expect([...open]).toEqual(['/health', '/ready']);
  });

  it('lets the read token write nowhere', async () => {
    // These take a query or a draft by POST, and store nothing.
    const posted = ['/graphql', '/failures.bcf', '/report.html', '/report.xlsx'];
    const writes = calls.filter(
      ({ method, path }) => !/GET|HEAD/.test(method) && !posted.includes(path),
    );
    expect(writes).toHaveLength(4);
    for (const { method, path } of writes) {
      expect((await server.request(path, { method, headers: bearer('read:er') })).status).toBe(403);
    }
    expect(storedIn(data)).toEqual(['secret-tower.ifc']);
  });

  it.each([bearer('read:er'), basic('read:er'), bearer('admin'), basic('admin')])(
    'reads with %j',
    async (headers) => {
      expect(await (await server.request(QUERY, { headers })).text()).toContain('secret-tower');
      // The answer is kept now, and must not be given to a stranger.
      expect((await server.request(QUERY)).status).toBe(401);
    },
  );

  it('offers Basic to BI tools and browsers, but not to a page with its own prompt', async () => {
    const challenge = async (headers = {}) =>
      (await server.request(QUERY, { headers })).headers.get('www-authenticate');
    expect(await challenge()).toContain('Basic');
    expect(await challenge({ 'x-requested-with': 'fetch' })).not.toContain('Basic');
  });

  it('writes with the admin token', async () => {
    expect((await server.request('models/new', put(basic('admin')))).status).toBe(201);
  });
});

it.each([
  [{ adminToken: 'a' }, 401, 401],
  [{ token: 'r' }, 401, 401],
  [{ anonymous: true }, 200, 403],
  [{ anonymous: true, adminToken: 'a' }, 200, 401],
  [{}, 200, 201],
])('with %j, a stranger’s read is %i and write is %i', async (options, read, write) => {
  const server = await startServer({ data: folderWith(), ...options });
  expect([
    (await server.request(QUERY)).status,
    (await server.request('models/a', put())).status,
  ]).toEqual([read, write]);
});

it('refuses to listen beyond loopback with no token, or with an empty one', async () => {
  await expect(listen({}, '0.0.0.0', 0)).rejects.toThrow(
    /^Refusing to listen on 0.0.0.0 with no token/,
  );
  await expect(listen({ token: '' }, '127.0.0.1', 0)).rejects.toThrow(/^A token must not be empty/);
});

describe('other sites', async () => {
  const friend = 'https://bi.example';
  const closed = await startServer({ data: folderWith() });
  const open = await startServer({
    data: folderWith(),
    corsOrigins: [`${friend}/`],
    allowedHosts: ['bim.example'],
  });
  const allowed = async (server, origin, method = 'GET') =>
    (await server.request(QUERY, { method, headers: { origin } })).headers.get(
      'access-control-allow-origin',
    );

  it('may read only from an allowed origin', async () => {
    for (const method of ['GET', 'OPTIONS']) {
      expect(await allowed(closed, friend, method)).toBeNull();
      expect(await allowed(open, 'https://other.example', method)).toBeNull();
      expect(await allowed(open, friend, method)).toBe(friend);
    }
  });

  it('may never write', async () => {
    for (const headers of [
      { origin: friend },
      { origin: 'null' },
      { 'sec-fetch-site': 'cross-site' },
    ]) {
      expect((await open.request('models/a', put(headers))).status).toBe(403);
    }
    expect((await open.request('models/a', { ...put(), method: 'POST' })).status).toBe(405);
    expect((await open.request('models/a', put({ origin: new URL(open.url).origin }))).status).toBe(
      201,
    );
  });

  it.each([
    ['localhost:4000', 200],
    ['[::1]', 200],
    ['BIM.example:443', 200],
    ['other.example', 403],
    ['localhost.other.example', 403],
    ['127.0.0.1.other.example', 403],
  ])('Host %s gets %i', async (host, status) => {
    expect((await rawFetch(open.url, { path: `/${QUERY}`, headers: { host } })).status).toBe(
      status,
    );
  });
});
