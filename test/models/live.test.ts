import { appendFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createContext } from '../../src/resolvers/context.js';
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

it('shows one request one revision, and closes it afterwards', async () => {
  const server = await liveServer();
  const { snapshot, release } = server.store.hold();
  const context = createContext(server.store, snapshot);
  writeFileSync(server.path, wallsModel(2));
  await server.settle();
  expect(await server.state()).toEqual([healthy('a', 2)]);
  expect(await context.call(context.model('a'), 'count', { where: null })).toBe(1);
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
