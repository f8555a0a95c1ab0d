// What becomes of the served files when their folders change. Real mounts are in test/system.
import { mkdirSync, renameSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { readBcf } from '../bcf/read-bcf.js';
import { folderWith, storedIn, type Files } from '../support/files.js';
import { PATIENT, rawRequest } from '../support/raw-http.js';
import { startServer } from '../support/server.js';
import { nameTemplate, wallsModel } from '../support/walls.js';

const [COMPOSED, DECOMPOSED] = ['NFC', 'NFD'].map((form) => 'Süd'.normalize(form));

/** The options' paths are under a new folder. Scans happen when the test says so. */
async function serveTree(
  files: Files,
  { models = [], templates = [], data, ...rest }: Record<string, never | string[] | string>,
) {
  const folder = folderWith(files);
  const at = (path: string) => join(folder, path);
  const server = await startServer({
    logLevel: 'silent',
    models: [...models].map(at),
    templates: [...templates].map(at),
    data: data && at(String(data)),
    ...rest,
  });
  const { store } = server.app;
  return {
    ...server,
    at,
    store,
    async settle() {
      for (let look = 0; look < 3; look++) await store.refresh();
      await expect
        .poll(() => store.current.models.some((each) => each.updating), PATIENT)
        .toBe(false);
    },
    /** The number of walls, by id. */
    async walls() {
      const { models } = await server.data('{ models { id elements { totalCount } } }');
      return Object.fromEntries(models.map(({ id, elements }) => [id, elements.totalCount]));
    },
    status: async (path: string, init?: RequestInit) => (await server.request(path, init)).status,
    put: (path: string, body: string, headers = {}) =>
      server.request(path, { method: 'PUT', body, headers }),
  };
}

/** Each takes the folder out of reach, and gives the way to bring it back. */
const VANISHINGS = {
  'the folder is missing'(path: string) {
    renameSync(path, `${path}-away`);
    return () => renameSync(`${path}-away`, path);
  },
  'an empty folder has taken the place'(path: string) {
    renameSync(path, `${path}-away`);
    mkdirSync(path);
    return () => (rmdirSync(path), renameSync(`${path}-away`, path));
  },
  'the system answers ENAMETOOLONG'(path: string) {
    renameSync(path, `${path}-away`);
    symlinkSync('x'.repeat(300), path);
    return () => (rmSync(path), renameSync(`${path}-away`, path));
  },
};

describe.each(Object.entries(VANISHINGS))('when %s', (reason, vanish) => {
  it('an open model answers on, a closed one is an error, and both recover', async () => {
    const files = {
      'm/open.ifc': wallsModel(1),
      'm/closed.ifc': wallsModel(2),
      'm/x/never.ifc': wallsModel(3),
    };
    const server = await serveTree(files, { models: ['m'] });
    await server.data('{ elements(models: ["open", "closed"]) { totalCount } }');
    server.store.pool.close(server.store.current.models[0].revision);
    const logged = vi.spyOn(server.app.log, 'error');
    const comeBack = vanish(server.at('m'));
    await server.settle();

    const why = expect.stringContaining(reason);
    expect((await server.data('{ models { id error updateError } }')).models).toEqual([
      { id: 'closed', error: why, updateError: why },
      { id: 'open', error: null, updateError: why },
      { id: 'x/never', error: why, updateError: why },
    ]);
    expect(await (await server.request('tables/elements.csv?model=open')).text()).toContain(
      'Wall 1',
    );
    const { data, errors } = await server.graphql('{ elements { totalCount } }');
    expect([data, errors![0].message]).toEqual([null, why]);
    for (const path of [
      'tables/elements.csv',
      'tables/conformance.json?model=closed&status=FAIL',
      'tables/elements.csv?model=x/never&skipUnreadable=true',
      'odata/elements/$count',
      'failures.bcf?rules=Body Geometry General',
      'ready',
    ])
      expect([path, await server.status(path)]).toEqual([path, 503]);
    expect(await (await server.request('metrics')).text()).toMatch(/folders_unavailable 1\n/);
    expect(logged.mock.calls).toEqual([[{ path: server.at('m'), error: why }, expect.any(String)]]);

    comeBack();
    rmSync(server.at('m/x'), { recursive: true });
    await server.settle();
    expect([await server.walls(), await server.status('ready')]).toEqual([
      { closed: 2, open: 1 },
      200,
    ]);
    expect(server.store.current.models.map((each) => each.updateError)).toEqual([null, null]);
  });

  it('templates stay, and the data folder takes no write', async () => {
    const files = { 'd/a.ifc': wallsModel(2), 't/mine.mvdxml': nameTemplate('Named', 'Wall 1') };
    const server = await serveTree(files, { templates: ['t'], data: 'd' });
    const ask = () => server.graphql('{ elements(where: { failing: "Named" }) { totalCount } }');
    const before = await ask();
    await expect.poll(() => server.app.store.history.waiting, PATIENT).toBe(0);
    const returns = ['t', 'd'].map((each) => vanish(server.at(each)));
    // No scan has seen it yet.
    for (const [method, path] of [
      ['PUT', 'models/b'],
      ['PUT', 'templates/b'],
      ['DELETE', 'models/a'],
      ['GET', 'models/a'],
    ])
      expect(
        await server.status(path, { method, body: method === 'PUT' ? wallsModel(1) : undefined }),
      ).toBe(503);
    await server.settle();
    expect(await ask()).toEqual({
      ...before,
      extensions: {
        warnings: ['"mine" answers', 'a: an earlier revision answers'].map((what) =>
          expect.stringMatching(`${what}.*${reason}`),
        ),
      },
    });
    expect(await (await server.request('metrics')).text()).toMatch(/templates_failing 1\n/);
    for (const comeBack of returns) comeBack();
    await server.settle();
    expect([await ask(), storedIn(server.at('d'))]).toEqual([before, ['a.ifc']]);
  });
});

it.each([
  ['a new folder that cannot be searched', 'x'.repeat(300), 'not searched for models'],
  ['a dangling link', 'nowhere', 'leads to nothing'],
])('takes %s for no pass of all models', async (_, target, cause) => {
  const files = { 'm/a.ifc': wallsModel(1), 't/mine.mvdxml': nameTemplate('Named', 'Wall 1') };
  const server = await serveTree(files, { models: ['m'], templates: ['t'] });
  const checked = async (models?: string[]) => {
    const query =
      'query ($models: [ID!]) { check(rules: "Named", models: $models) { outcome warnings } }';
    return (await server.data(query, { models })).check;
  };
  const paths = [
    'tables/causes.csv?rules=Named',
    'tables/elements.csv?where={"failing":"Named"}',
    "odata/findings/$count?$filter=rules eq 'Named' and status eq 'FAIL'",
  ];
  const statuses = (more = '') => Promise.all(paths.map((path) => server.status(path + more)));
  const pass = [{ outcome: 'PASS', warnings: [] }, [200, 200, 200]];
  expect([await checked(), await statuses()]).toEqual(pass);

  symlinkSync(target, server.at('m/private'));
  await server.settle();
  expect([await checked(), await statuses()]).toEqual([
    { outcome: 'INDETERMINATE', warnings: [expect.stringMatching(`private.*${cause}`)] },
    [422, 422, 422],
  ]);
  // The cause is in a topic, or else in the refusal.
  const bcf = await server.request('failures.bcf?rules=Named');
  const told = bcf.ok ? JSON.stringify(readBcf(await bcf.arrayBuffer()).topics) : await bcf.text();
  expect(told).toContain(cause);
  expect((await checked(['a'])).outcome).toBe('PASS');
  for (const more of ['&model=a', '&skipUnreadable=true'])
    expect(await statuses(more)).toEqual(pass[1]);

  rmSync(server.at('m/private'));
  await server.settle();
  expect([await checked(), await statuses()]).toEqual(pass);
});

it('never skips a model whose folder has gone since the last scan', async () => {
  const server = await serveTree(
    { 'm/a.ifc': wallsModel(1), 'm/b.ifc': wallsModel(1) },
    { models: ['m'] },
  );
  renameSync(server.at('m'), server.at('away'));
  expect(await server.error('{ elements { totalCount } }')).toMatchObject({
    cause: 'FILE_NOT_FOUND',
  });
});

it('leaves nothing of an upload whose folder vanished under it', async () => {
  const server = await serveTree({ 'd/a.ifc': wallsModel(1) }, { data: 'd' });
  const upload = rawRequest(server.url, { method: 'PUT', path: '/models/a' });
  upload.sent.write(wallsModel(2));
  await expect.poll(() => storedIn(server.at('d')), PATIENT).toHaveLength(2);
  const comeBack = VANISHINGS['the folder is missing'](server.at('d'));
  upload.sent.end();
  expect((await upload.answer).status).toBe(503);
  comeBack();
  await server.put('models/a', wallsModel(3));
  expect([storedIn(server.at('d')), await server.walls()]).toEqual([['a.ifc'], { a: 3 }]);
});

it('keeps the models behind a link or a named path that leads nowhere now, and drops the deleted', async () => {
  const names = [
    'm/a.ifc',
    'm/sub/b.ifc',
    'far/c.ifc',
    'one/d.ifc',
    'two/e.ifc',
    'swapped/f.ifc',
    'next/g.ifc',
  ];
  const server = await serveTree(Object.fromEntries(names.map((name) => [name, wallsModel(1)])), {
    models: ['m', 'one/d.ifc', 'two/e.ifc', 'swapped'],
  });
  const state = () =>
    Object.fromEntries(server.store.current.models.map(({ id, updateError }) => [id, updateError]));
  symlinkSync(server.at('far'), server.at('m/link.v1'));
  await server.settle();
  for (const path of ['m/a.ifc', 'm/sub', 'far', 'one/d.ifc', 'two'])
    rmSync(server.at(path), { recursive: true });
  renameSync(server.at('swapped'), server.at('earlier'));
  renameSync(server.at('next'), server.at('swapped'));
  await server.settle();
  expect(state()).toEqual({
    e: expect.stringContaining('missing'),
    g: null,
    'link.v1/c': expect.stringContaining('a link'),
  });
  rmSync(server.at('m/link.v1'));
  await server.settle();
  expect(Object.keys(state())).toEqual(['e', 'g']);
});

describe('while the server runs, an id', () => {
  it('never moves to another file', async () => {
    const files = {
      'v1/a.ifc': wallsModel(1),
      'v2/a.ifc': wallsModel(2),
      'v2/b.ifc': wallsModel(3),
      'v1/c.ifc': wallsModel(4),
    };
    const server = await serveTree(files, { models: ['v1', 'v2'] });
    for (const name of ['v1/a.ifc', 'v1/c.ifc']) rmSync(server.at(name));
    writeFileSync(server.at('v1/b.ifc'), wallsModel(5));
    symlinkSync(server.at('v2/a.ifc'), server.at('v1/0.ifc'));
    await server.settle();
    writeFileSync(server.at('v2/c.ifc'), wallsModel(6));
    await server.settle();
    expect(await server.walls()).toEqual({ 'v2/a': 2, b: 3, 'v1/b': 5, 'v2/c': 6 });

    // The same name in the same folder is the same model, however it is packed.
    writeFileSync(server.at('v1/a.ifczip'), zipSync({ 'a.ifc': strToU8(wallsModel(7)) }));
    await server.settle();
    expect(await server.walls()).toMatchObject({ a: 7, 'v2/a': 2 });
  });

  it('that is free again can be uploaded to, but not over a file with another id', async () => {
    const files = { 'm/a.ifc': wallsModel(1), 'm/b.ifc': wallsModel(1), 'd/a.ifc': wallsModel(2) };
    const server = await serveTree(files, { models: ['m'], data: 'd' });
    for (const name of ['m/a.ifc', 'm/b.ifc']) rmSync(server.at(name));
    await server.settle();
    const statuses = [];
    for (const id of ['a', 'b', 'd/a'])
      statuses.push((await server.put(`models/${id}`, wallsModel(3))).status);
    expect([statuses, await server.walls()]).toEqual([[409, 201, 200], { b: 3, 'd/a': 3 }]);
  });

  it('stays with an archive that loses its model', async () => {
    const server = await serveTree(
      { 'm/a.zip': zipSync({ 'a.ifc': strToU8(wallsModel(1)) }) },
      { models: ['m'] },
    );
    await server.walls();
    writeFileSync(server.at('m/a.zip'), zipSync({ 'a.pdf': strToU8(''), 'b.pdf': strToU8('') }));
    await server.settle();
    expect(server.store.current.models[0].updateError).toMatch(/holds no \.ifc file/);
  });
});

describe('a composed and a decomposed accent', () => {
  it('name one model, one template file and one folder', async () => {
    const server = await serveTree(
      { [`d/${DECOMPOSED}/${DECOMPOSED}.ifc`]: wallsModel(1) },
      { data: 'd' },
    );
    const id = `${COMPOSED}/${COMPOSED}`;
    expect((await server.put(`models/${id}`, wallsModel(2), { 'if-none-match': '*' })).status).toBe(
      412,
    );
    expect((await server.put(`models/${id}`, wallsModel(2))).status).toBe(200);
    expect((await server.put(`models/${COMPOSED}/b`, wallsModel(3))).status).toBe(201);
    expect(await server.walls()).toEqual({ [id.normalize('NFD')]: 2, [`${DECOMPOSED}/b`]: 3 });
    expect((await server.data(`{ model(id: "${id}") { id } }`)).model.id).toBe(id.normalize('NFD'));
    for (const query of [`model=${id}`, `$filter=model eq '${id}'`, `$filter=model in ('${id}')`])
      expect(await (await server.request(`odata/elements/$count?${query}`)).text()).toBe('2');
    expect(await server.status(`odata/models('${encodeURIComponent(id)}')`)).toBe(200);
    for (const [name, status] of [
      [COMPOSED, 201],
      [DECOMPOSED, 200],
    ])
      expect((await server.put(`templates/${name}`, nameTemplate('Named', 'x'))).status).toBe(
        status,
      );
  });

  it('are both served from a folder that holds both', async () => {
    const server = await serveTree(
      { [`d/${COMPOSED}.ifc`]: wallsModel(1), [`d/${DECOMPOSED}.ifc`]: wallsModel(2) },
      { data: 'd' },
    );
    await server.put(`models/${DECOMPOSED}`, wallsModel(3));
    const { a, b } = await server.data(
      `{ a: elements(models: ["${COMPOSED}"]) { totalCount } b: elements(models: ["${DECOMPOSED}"]) { totalCount } }`,
    );
    expect([a.totalCount, b.totalCount]).toEqual([1, 3]);
  });
});

it('refuses an upload that would not be served', async () => {
  const server = await serveTree({}, { data: 'd', exclude: ['old', '*-draft.ifc'] });
  for (const id of ['x/old/a', 'a-draft', '%23recycle/a'])
    expect((await (await server.put(`models/${id}`, wallsModel(1))).json()).error.code).toBe(
      'BAD_ID',
    );
  expect(storedIn(server.at('d'))).toEqual([]);
});

it('answers the upload of a template with its diagnostics', async () => {
  const server = await serveTree({}, { data: 'd' });
  const good = nameTemplate('Named', 'x');
  const diagnosticsOf = async (text: string) =>
    (await (await server.put('templates/mine', text)).json()).diagnostics;
  expect(await diagnosticsOf(good)).toEqual([]);
  expect(await diagnosticsOf(good.replace('AttributeName="Name"', 'AttributeName="Nmae"'))).toEqual(
    [
      {
        severity: 'ERROR',
        code: expect.any(String),
        message: expect.stringContaining('Nmae'),
        line: 2,
        suggestions: ['Name'],
      },
    ],
  );
});
