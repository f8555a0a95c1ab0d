import {
  appendFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { templateScanner } from '../../src/store/files/kinds.js';
import { LiveLibraries } from '../../src/store/live-libraries.js';
import { createContext } from '../../src/service/context.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { serveFiles } from '../support/server.js';
import { cutShort, nameTemplate, wallsModel } from '../support/walls.js';

/** Scans happen when the test says so. */
async function liveServer(options = {}) {
  const server = await serveFiles({ 'a.ifc': wallsModel(1) }, { logLevel: 'silent', ...options });
  const { store } = server.app;
  const events: string[] = [];
  store.events.on('model', ({ id, change }) => events.push(`${id} ${change}`));
  const state = async () =>
    (await server.data('{ models { id error updating updateError elements { totalCount } } }'))
      .models;
  await state();
  return {
    ...server,
    store,
    events,
    state,
    path: join(server.folder, 'a.ifc'),
    async settle() {
      await store.refresh();
      await store.refresh();
      await expect
        .poll(() => store.current.models.some(({ updating }) => updating), PATIENT)
        .toBe(false);
    },
  };
}

const healthy = (id: string, totalCount: number) => ({
  id,
  error: null,
  updating: false,
  updateError: null,
  elements: { totalCount },
});

it('picks up a model that is added, changed and removed', async () => {
  const server = await liveServer();
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(5));
  writeFileSync(server.path, wallsModel(2));
  await server.settle();
  expect(await server.state()).toEqual([healthy('a', 2), healthy('b', 5)]);
  rmSync(server.path);
  await server.settle();
  expect(await server.state()).toEqual([healthy('b', 5)]);
  expect(server.events).toEqual(['b ADDED', 'a UPDATED', 'a REMOVED']);
  expect(server.store.pool.usage.openModels).toBe(1);
});

it('does not take a file that is still growing, and says that one is coming', async () => {
  const server = await liveServer();
  const text = wallsModel(9);
  writeFileSync(server.path, '');
  for (let start = 0; start < text.length; start += 200) {
    for (const name of ['a.ifc', 'b.ifc'])
      appendFileSync(join(server.folder, name), text.slice(start, start + 200));
    await server.store.refresh();
    expect(await server.state()).toEqual([{ ...healthy('a', 1), updating: true }]);
  }
  await server.settle();
  expect(await server.state()).toEqual([healthy('a', 9), healthy('b', 9)]);
});

it('keeps the last good revision while the file is broken, however tight the memory', async () => {
  const server = await liveServer({ memoryBytes: 1 });
  writeFileSync(server.path, cutShort(wallsModel(2)));
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(5));
  await server.settle();
  const updateError = expect.stringMatching(/cut short/);
  expect(await server.state()).toEqual([{ ...healthy('a', 1), updateError }, healthy('b', 5)]);
  const { model } = await server.data(
    '{ model(id: "a") { diagnostics { code } elements { nodes { name } } } }',
  );
  expect(model).toEqual({
    diagnostics: [{ code: 'UPDATE_REJECTED' }],
    elements: { nodes: [{ name: 'Wall 1' }] },
  });

  writeFileSync(server.path, wallsModel(2));
  await server.settle();
  expect((await server.state())[0]).toEqual(healthy('a', 2));
  expect(server.events).toEqual(['b ADDED', 'a REJECTED', 'a UPDATED']);
});

it('makes nothing of a file that is touched, or saved by deleting it first', async () => {
  const server = await liveServer();
  utimesSync(server.path, 1, 1);
  await server.settle();
  rmSync(server.path);
  await server.store.refresh();
  writeFileSync(server.path, wallsModel(1));
  await server.settle();
  expect([server.events, await server.state()]).toEqual([[], [healthy('a', 1)]]);
});

/** Runs `meanwhile` with the folder out of sight, as a network share may be. No file changes. */
async function whileAway(folder: string, meanwhile: () => Promise<unknown>) {
  renameSync(folder, `${folder}-away`);
  await meanwhile().finally(() => renameSync(`${folder}-away`, folder));
}

it('makes nothing of a folder that is out of sight for one look', async () => {
  const server = await liveServer();
  await whileAway(server.folder, () => server.store.refresh());
  await server.store.refresh();
  await server.store.refresh();
  await expect.poll(server.state, { timeout: 10_000 }).toEqual([healthy('a', 1)]);
  expect([server.events, server.store.current.models[0].revision.isOnlyCopy]).toEqual([[], false]);
});

it('tries again a file that could not be read for a while, though it has not changed', async () => {
  const server = await liveServer();
  const stateAfterScan = () => server.store.refresh().then(server.state);
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(5));
  await server.settle();
  await whileAway(server.folder, server.state);
  expect((await server.state())[1].error).toBe('The file does not exist.');
  await expect.poll(stateAfterScan, PATIENT).toEqual([healthy('a', 1), healthy('b', 5)]);

  writeFileSync(server.path, wallsModel(2));
  const { open } = server.store.calls;
  vi.spyOn(server.store.calls, 'open').mockImplementationOnce(async (candidate) => {
    await whileAway(server.folder, () => open.call(server.store.calls, candidate));
    return expect.unreachable();
  });
  await expect
    .poll(() => server.store.refresh().then(() => server.events), PATIENT)
    .toEqual(['b ADDED', 'b UPDATED', 'a REJECTED', 'a UPDATED']);
  expect(await server.state()).toEqual([healthy('a', 2), healthy('b', 5)]);
});

it('tries again a template file that could not be read, and says so only once', async () => {
  const folder = folderWith({ 'mine.mvdxml': nameTemplate('Named', 'Wall 1') });
  const files = await templateScanner({ models: [], templates: [folder] }, () => false).scan();
  const libraries = new LiveLibraries();
  await whileAway(folder, async () => {
    expect([await libraries.reconcile(files), await libraries.reconcile(files)]).toEqual([
      true,
      false,
    ]);
  });
  expect(libraries.problems).toMatchObject([{ message: 'The file cannot be read (ENOENT).' }]);
  expect([await libraries.reconcile(files), libraries.problems]).toEqual([true, []]);
});

it('follows the other files, and takes uploads, while one cannot be looked at', async () => {
  const server = await liveServer({ data: folderWith() });
  const logged = vi.spyOn(server.app.log, 'error');
  // As a folder with no permission, but for root too.
  rmSync(server.path);
  for (const name of ['a.ifc', 'private']) symlinkSync('x'.repeat(300), join(server.folder, name));
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(5));
  await server.settle();
  expect((await server.request('models/c', { method: 'PUT', body: wallsModel(2) })).status).toBe(
    201,
  );
  expect(await server.state()).toEqual([
    { ...healthy('a', 1), updateError: expect.stringContaining('ENAMETOOLONG') },
    healthy('b', 5),
    healthy('c', 2),
  ]);
  expect(logged).toHaveBeenCalledTimes(2);
});

it('gives the size of what answers, if a file changed before it was first opened', async () => {
  const server = await liveServer();
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(1));
  await server.settle();
  writeFileSync(join(server.folder, 'b.ifc'), wallsModel(5));
  await server.state();
  await server.settle();
  const { model } = await server.data('{ model(id: "b") { fileSize } }');
  expect(model.fileSize).toBe(wallsModel(5).length);
});

it('keeps no replaced revision open for a subscriber', async () => {
  const server = await liveServer();
  const { body } = await server.request('graphql?query=subscription{modelChanged{id}}', {
    headers: { accept: 'text/event-stream' },
  });
  writeFileSync(server.path, wallsModel(2));
  await server.settle();
  expect([await server.state(), server.store.pool.usage.openModels]).toEqual([
    [healthy('a', 2)],
    1,
  ]);
  await body!.cancel();
});

it('shows one request one revision, and closes it afterwards', async () => {
  const server = await liveServer();
  const { snapshot, release } = server.store.hold();
  const context = createContext(server.store, snapshot);
  writeFileSync(server.path, wallsModel(2));
  await server.settle();
  expect(await server.state()).toEqual([healthy('a', 2)]);
  expect(await context.ask(context.model('a'), 'count', { where: null })).toBe(1);
  release();
  expect(server.store.pool.usage.openModels).toBe(1);
});

it('never answers for a closed revision from the bytes of another', async () => {
  const server = await liveServer();
  server.store.pool.close(server.store.current.models[0].revision);
  writeFileSync(server.path, wallsModel(2));
  expect(await server.error('{ elements { nodes { name } } }')).toMatchObject({
    code: 'MODEL_CHANGED',
  });
  await server.settle();
  expect(await server.state()).toEqual([healthy('a', 2)]);
});

it('follows template files, and keeps the last good one', async () => {
  const templates = folderWith();
  const server = await liveServer({ templates: [templates] });
  const query = '{ elements(where: { passing: "Named" }) { totalCount } }';
  const passingWith = async (text: string) => {
    writeFileSync(join(templates, 'mine.mvdxml'), text);
    await server.settle();
    return (await server.data(query)).elements.totalCount;
  };
  expect(await passingWith(nameTemplate('Named', 'No such wall'))).toBe(0);
  expect(await passingWith(nameTemplate('Named', 'Wall 1'))).toBe(1);
  expect(await passingWith(nameTemplate('Named', 'Other').slice(0, 200))).toBe(1);
  expect(server.store.current.libraryProblems).toMatchObject([{ library: 'mine', isServed: true }]);
  rmSync(join(templates, 'mine.mvdxml'));
  await server.settle();
  expect(await server.error(query)).toMatchObject({ code: 'UNKNOWN_TEMPLATE' });
});

it('does not log a load that failed as a model that opened', async () => {
  const server = await liveServer();
  const logged = vi.spyOn(server.app.log, 'info');
  server.store.pool.close(server.store.current.models[0].revision);
  rmSync(server.path);
  await server.error('{ elements { nodes { name } } }');
  expect(logged.mock.calls.map(([, message]) => message)).not.toContain('model opened');
});
