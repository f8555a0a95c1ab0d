import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { DataFolder } from '../../src/store/files/data-folder.js';
import { folderWith, storedIn } from '../support/files.js';
import { PATIENT, rawFetch, rawRequest } from '../support/raw-http.js';
import { startServer } from '../support/server.js';
import { cutShort, nameTemplate, wallsModel } from '../support/walls.js';

async function dataServer(files = {}, options = {}) {
  const data = folderWith(files);
  const server = await startServer({ data, ...options });
  return {
    ...server,
    put: (path: string, body, headers = {}) =>
      server.request(path, { method: 'PUT', body, headers }),
    remove: (path: string, headers = {}) => server.request(path, { method: 'DELETE', headers }),
    files: () => storedIn(data),
    read: (name: string) => readFileSync(join(data, name)),
    count: async () => (await server.data('{ elements { totalCount } }')).elements.totalCount,
    folder: data,
  };
}

describe('a model', () => {
  it('is stored unchanged, answers at once, and can be replaced and removed', async () => {
    const server = await dataServer();
    const created = await server.put('models/Süd%20wing/a.ifc', wallsModel(2));
    const { models } = await server.data('{ models { id revision } }');
    expect([created.status, await created.json()]).toEqual([201, models[0]]);
    expect(models[0].id).toBe('Süd wing/a');
    expect(server.read('Süd wing/a.ifc').toString()).toBe(wallsModel(2));

    const packed = gzipSync(wallsModel(3));
    expect((await server.put('models/Süd wing/a', packed)).status).toBe(200);
    expect(await server.count()).toBe(3);
    expect(server.files()).toEqual(['Süd wing', join('Süd wing', 'a.ifc.gz')]);
    expect(server.read('Süd wing/a.ifc.gz')).toEqual(packed);

    expect((await server.remove('models/Süd wing/a')).status).toBe(204);
    expect([await server.count(), server.files(), server.app.store.pool.usage.openModels]).toEqual([
      0,
      [],
      0,
    ]);
    expect((await server.remove('models/Süd wing/a')).status).toBe(404);
  });

  it('stays whole, with no debris, when an upload is refused, too large or interrupted', async () => {
    const server = await dataServer({ 'a.ifc': wallsModel(2) }, { maxUploadBytes: 2000 });
    const refused = await server.put('models/a', cutShort(wallsModel(3)));
    expect([refused.status, (await refused.json()).error.message]).toEqual([
      422,
      expect.stringMatching(/^Nothing was stored.*cut short/),
    ]);
    expect((await server.put('models/new/b', '')).status).toBe(422);
    expect((await server.put('models/a', wallsModel(100))).status).toBe(413);

    const chunked = rawRequest(server.url, { method: 'PUT', path: '/models/a' });
    chunked.sent.write(wallsModel(100));
    expect((await chunked.answer).status).toBe(413);

    // The whole model is sent, yet the request never ends.
    const interrupted = rawRequest(server.url, { method: 'PUT', path: '/models/a' });
    interrupted.sent.write(wallsModel(3));
    await expect.poll(server.files, PATIENT).toHaveLength(2);
    interrupted.sent.destroy();
    await expect.poll(server.files, PATIENT).toEqual(['a.ifc']);
    expect([server.read('a.ifc').toString(), await server.count()]).toEqual([wallsModel(2), 2]);
  });

  it('is guarded against lost updates', async () => {
    const server = await dataServer({ 'a.ifc': wallsModel(1) });
    const etag = (await server.request('models/a', { method: 'HEAD' })).headers.get('etag');
    const sizes = [2, 3, 4, 5];
    const rivals = await Promise.all(
      sizes.map((size) => server.put('models/a', wallsModel(size), { 'if-match': etag })),
    );
    const statuses = rivals.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, 412, 412, 412]);
    expect(await server.count()).toBe(sizes[statuses.indexOf(200)]);

    expect((await server.remove('models/a', { 'if-match': etag })).status).toBe(412);
    expect((await server.put('models/a', wallsModel(1), { 'if-none-match': '*' })).status).toBe(
      412,
    );
    expect((await server.put('models/b', wallsModel(1), { 'if-match': '*' })).status).toBe(412);
    expect([server.files(), server.app.store.pool.usage.openModels]).toEqual([['a.ifc'], 1]);
  });

  it('keeps its id where the data folder lies within a served one', async () => {
    const outer = folderWith({ 'a.ifc': wallsModel(1) });
    const options = { models: [outer], templates: [outer], data: join(outer, 'uploads') };
    const server = await dataServer({}, options);
    const create = () => server.put('models/b', wallsModel(2), { 'if-none-match': '*' });
    expect([(await create()).status, (await create()).status]).toEqual([201, 412]);
    expect((await server.data('{ models { id } }')).models).toEqual([{ id: 'a' }, { id: 'b' }]);
    await server.put('templates/client', nameTemplate('Named', 'Wall 1'));
    for (const path of ['models/b', 'templates/client'])
      expect((await server.remove(path)).status).toBe(204);
  });

  it('whose id ends in an extension is not taken for its namesake', async () => {
    const server = await dataServer({ 'a.ifc': wallsModel(1), 'a.gz': gzipSync(wallsModel(2)) });
    expect((await server.remove('models/a.gz')).status).toBe(204);
    expect([server.files(), await server.count()]).toEqual([['a.ifc'], 1]);
  });

  it('does not answer for a file that another writer has put in its place at once', async () => {
    const server = await dataServer();
    const { commit } = DataFolder.prototype;
    vi.spyOn(DataFolder.prototype, 'commit').mockImplementationOnce(async function (
      this: DataFolder,
      ...args
    ) {
      const path = await commit.apply(this, args);
      writeFileSync(path, wallsModel(3));
      return path;
    });
    await server.put('models/a', wallsModel(2));
    expect([await server.count(), server.app.store.pool.usage.openModels]).toEqual([3, 1]);
  });

  it('is always found while it is being replaced', async () => {
    const server = await dataServer({ 'a.ifc': wallsModel(1) });
    const statuses = new Set();
    let isWriting = true;
    const readers = [1, 2, 3, 4].map(async () => {
      while (isWriting) statuses.add((await server.request('models/a', { method: 'HEAD' })).status);
    });
    for (let round = 0; round < 10; round++) {
      for (const body of [gzipSync(wallsModel(2)), wallsModel(1)])
        statuses.add((await server.put('models/a', body)).status);
    }
    isWriting = false;
    await Promise.all(readers);
    expect([...statuses]).toEqual([200]);
  });

  it('that is served from elsewhere cannot be changed', async () => {
    const server = await dataServer({}, { models: [folderWith({ 'a.ifc': wallsModel(1) })] });
    expect([
      (await server.put('models/a', wallsModel(2))).status,
      (await server.remove('models/a')).status,
    ]).toEqual([409, 409]);
  });
});

describe('an id', async () => {
  const server = await dataServer({ file: '' });
  const outside = folderWith();
  symlinkSync(outside, join(server.folder, 'link'));

  it.each([
    '../a',
    '%2e%2e%2fa',
    'a/../../b',
    '%2Fa',
    'a//b',
    '..%5Ca',
    'C:a',
    '.a',
    'a%00',
    'a%0Ab',
    'nul',
    '',
    'a'.repeat(300),
    'link/a',
    'file/a',
  ])('cannot be %j', async (id) => {
    const { status, body } = await rawFetch(
      server.url,
      { method: 'PUT', path: `/models/${id}` },
      wallsModel(1),
    );
    expect([status, JSON.parse(body).error.code]).toEqual([400, 'BAD_ID']);
    expect([server.files(), readdirSync(outside)]).toEqual([['file', 'link'], []]);
  });
});

it('stores, replaces and removes a template', async () => {
  const server = await dataServer({ 'a.ifc': wallsModel(3) });
  const query = '{ elements(where: { passing: "client:Named" }) { nodes { name } } }';
  for (const name of ['Wall 1', 'Wall 2']) {
    expect((await server.put('templates/client', nameTemplate('Named', name))).ok).toBe(true);
    expect((await server.data(query)).elements.nodes).toEqual([{ name }]);
  }
  expect((await server.put('templates/client', '<ConceptTemplate')).status).toBe(422);
  expect(server.read('client.mvdxml').toString()).toBe(nameTemplate('Named', 'Wall 2'));
  expect((await server.remove('templates/client')).status).toBe(204);
  expect(await server.error(query)).toMatchObject({ code: 'UNKNOWN_TEMPLATE' });
});
