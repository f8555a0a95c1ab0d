import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createContext } from '../../src/service/context.js';
import { elements } from '../../src/outputs/tables/definitions/elements.js';
import { ParquetFiles } from '../../src/outputs/tables/parquet-files.js';
import { PATIENT, rawFetch } from '../support/raw-http.js';
import { serveFiles } from '../support/server.js';
import { nameTemplate, wallsModel } from '../support/walls.js';
import { bytesOf, readCsv } from './support.js';

const FILES = { 'a.ifc': wallsModel(1200), 'b.ifc': wallsModel(2) };
const server = await serveFiles(FILES);
const PLAIN = { 'accept-encoding': 'identity' };
const etagOf = async (from, path: string, headers = {}) =>
  (await from.request(path, { method: 'HEAD', headers })).headers.get('etag');

describe.each(['csv', 'json', 'parquet'])('%s', (format) => {
  const path = `tables/elements.${format}`;

  it('has the same bytes and ETag on a replica, which gives 304 with no model open', async () => {
    const replica = await serveFiles(FILES);
    const response = await server.request(path);
    const etag = response.headers.get('etag')!;
    const again = await replica.request(path, { headers: { 'if-none-match': etag } });
    expect(again.status).toBe(304);
    expect(replica.app.store.current.models.map((m) => m.revision.info)).toEqual([
      undefined,
      undefined,
    ]);
    expect((await bytesOf(await replica.request(path))).equals(await bytesOf(response))).toBe(true);
  });

  it('answers HEAD as it does GET', async () => {
    const answers = await Promise.all(
      ['GET', 'HEAD'].map((method) => rawFetch(server.url + path, { method })),
    );
    const [got, head] = answers.map(({ status, headers }) => [
      status,
      ...['content-type', 'content-length', 'content-disposition', 'etag'].map(
        (name) => headers[name],
      ),
    ]);
    expect([head, answers[1].body]).toEqual([got, '']);
  });
});

it('compresses for a client that accepts it', async () => {
  const zipped = await server.request('tables/elements.csv');
  const plain = await server.request('tables/elements.csv', { headers: PLAIN });
  expect([zipped, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual([
    'gzip',
    null,
  ]);
  expect(zipped.headers.get('vary')).toBe('Accept-Encoding');
  expect(zipped.headers.get('etag')).not.toBe(plain.headers.get('etag'));
  const text = await plain.text();
  expect(await zipped.text()).toBe(text);
  expect(readCsv(text)).toHaveLength(1202);
});

it('changes the ETag with a chosen model, a template or a parameter, and with nothing else', async () => {
  const live = await serveFiles({ 'a.ifc': wallsModel(1), 'b.ifc': wallsModel(1) });
  const path = 'tables/conformance.csv?model=a&status=FAIL';
  const change = async (name: string) => {
    const before = await etagOf(live, `tables/models.csv?model=${name}`);
    writeFileSync(join(live.folder, `${name}.ifc`), wallsModel(3));
    const refreshed = () =>
      live.app.store.refresh().then(() => etagOf(live, `tables/models.csv?model=${name}`));
    await expect.poll(refreshed, PATIENT).not.toBe(before);
  };
  const first = await etagOf(live, path);
  expect(await etagOf(live, 'tables/conformance.csv?status=fail&model=a')).toBe(first);
  expect(await etagOf(live, `${path}&dialect=european`)).not.toBe(first);
  const other = await serveFiles({ 'a.ifc': wallsModel(1), 't.mvdxml': nameTemplate('T', 'x') });
  const withTemplate = await serveFiles({ 'a.ifc': wallsModel(1) }, { templates: [other.folder] });
  expect(await etagOf(other, path)).toBe(first);
  expect(await etagOf(withTemplate, path)).not.toBe(first);
  await change('b');
  expect(await etagOf(live, path)).toBe(first);
  await change('a');
  expect(await etagOf(live, path)).not.toBe(first);
});

describe('Parquet', async () => {
  const path = 'tables/elements.parquet?model=a';
  const response = await server.request(path);
  const whole = await bytesOf(response);
  const { length } = whole;
  const etag = response.headers.get('etag')!;

  it.each([
    ['bytes=0-3', 0, 4],
    ['bytes=-8', length - 8, length],
    ['bytes=100-', 100, length],
    ['bytes=10-999999999', 10, length],
    ['bytes=-999999999', 0, length],
  ])('serves %s without building the file again', async (range, start, end) => {
    server.calls.length = 0;
    const part = await server.request(path, { headers: { range, 'if-range': etag } });
    expect([part.status, part.headers.get('content-range'), server.calls]).toEqual([
      206,
      `bytes ${start}-${end - 1}/${length}`,
      [],
    ]);
    expect((await bytesOf(part)).equals(whole.subarray(start, end))).toBe(true);
  });

  it.each([
    [{ range: 'bytes=0-3', 'if-range': '"older"' }, 200, null],
    [{ range: 'bytes=0-3,8-9' }, 200, null],
    [{ range: 'bytes=9-3' }, 200, null],
    [{ range: `bytes=${length}-` }, 416, `bytes */${length}`],
    [{ range: 'bytes=-0' }, 416, `bytes */${length}`],
    [{ range: 'bytes=0-3', 'if-match': '"older"' }, 412, null],
  ])('answers %j with %i', async (headers, status, range) => {
    const answer = await server.request(path, { headers });
    expect([answer.status, answer.headers.get('content-range')]).toEqual([status, range]);
  });

  it('refuses a file that is too large to keep', async () => {
    const context = createContext(server.app.store, server.app.store.current);
    const file = new ParquetFiles(1000).get('tag', context, await elements.open(context, {}));
    await expect(file).rejects.toMatchObject({ code: 'TABLE_TOO_LARGE' });
  });
});

describe('a long table', async () => {
  // 33 templates of 10 slices each: some 100 MB, far more than a socket holds.
  const long = await serveFiles(
    { 'a.ifc': wallsModel(5000, 'x'.repeat(500)) },
    { logLevel: 'silent' },
  );
  const slices = () => long.calls.filter((call) => call.endsWith('findings')).length;
  /** Resolves once several queries in a row have been answered with no slice read in between. */
  async function atRest() {
    for (let [last, calm] = [-1, 0]; calm < 10; last = slices()) {
      await long.data(`{ a${long.calls.length}: elements(first: 1) { nodes { name } } }`);
      calm = slices() === last ? calm + 1 : 0;
    }
    return slices();
  }

  it('waits for its reader, lets other queries by, and stops when the reader goes', async () => {
    const sent = request(`${long.url}tables/conformance.csv`, { agent: false }).end();
    const [response] = await once(sent, 'response');
    expect(await atRest()).toBeLessThan(100);
    response.destroy();
    expect(await atRest()).toBeLessThan(100);
  });

  it.each([{}, PLAIN])('breaks the connection if it fails midway, with %j', async (headers) => {
    const failing = await serveFiles({ 'a.ifc': wallsModel(3000) }, { logLevel: 'silent' });
    const { pool } = failing.app.store;
    pool.events.on('call', () => {
      if (failing.calls.length === 20) void pool.end();
    });
    const reading = failing.request('tables/conformance.csv', { headers });
    expect((await reading).status).toBe(200);
    await expect((await reading).text()).rejects.toThrow('terminated');
  });
});
