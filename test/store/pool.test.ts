import { rmSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { unlessAborted } from '../../src/common/abort.js';
import { Store } from '../../src/store/store.js';
import { estimatedBytes, MAIN_THREAD_BYTES, WORKER_BYTES } from '../../src/store/pool/memory.js';
import { createContext, type Context } from '../../src/service/context.js';
import { atEnd } from '../support/cleanup.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { reuseThreads } from '../support/threads.js';
import { wallsModel } from '../support/walls.js';

reuseThreads(false);

const workers: Worker[] = [];
const onWorker = (worker: Worker) => workers.push(worker);
process.on('worker', onWorker);
atEnd(() => process.off('worker', onWorker));
beforeEach(() => void (workers.length = 0));

const FILES = { 'a.ifc': wallsModel(1), 'b.ifc': wallsModel(2), 'c.ifc': wallsModel(3) };

async function storeOf(files: Record<string, string>, options = {}) {
  const store = await Store.open({
    models: [folderWith(files)],
    templates: [],
    workers: 1,
    ...options,
  });
  atEnd(() => store.close());
  const loads: string[] = [];
  store.pool.events.on('loaded', ({ modelId }) => loads.push(modelId));
  const request = () => createContext(store, store.current);
  // A count would be remembered, and these tests need every request to reach a worker.
  const count = async (id: string, context = request()) =>
    (
      await context.ask(context.model(id), 'recordPage', {
        ifcType: 'IfcProduct',
        includeSubtypes: true,
        after: null,
        size: 0,
      })
    ).totalCount;
  const open = () =>
    store.current.models.filter(({ revision }) => store.pool.isOpen(revision)).map(({ id }) => id);
  return { store, loads, request, count, open };
}

/** Keeps the next message from the worker, which then looks as if it were busy for ever. */
const stall = (worker: Worker) => vi.spyOn(worker, 'postMessage').mockImplementationOnce(() => {});

describe('the memory budget', () => {
  const oneModel = estimatedBytes({ path: 'a.ifc', fileSize: FILES['c.ifc'].length });
  const forTwo = { memoryBytes: MAIN_THREAD_BYTES + WORKER_BYTES + 2 * oneModel };

  it('closes the least recently used model, and opens it again on demand', async () => {
    const { count, open, loads } = await storeOf(FILES, forTwo);
    for (const id of ['a', 'b', 'a', 'c']) await count(id);
    expect(open()).toEqual(['a', 'c']);
    expect(await count('b')).toBe(2);
    expect([loads, workers.length]).toEqual([['a', 'b', 'c', 'b'], 1]);
  });

  it('holds while one question covers more than fits, and asking again opens nothing', async () => {
    const { store, request, loads } = await storeOf(FILES, forTwo);
    const peaks: number[] = [];
    store.pool.events.on('loaded', () => peaks.push(store.pool.usage.estimatedBytes));
    for (const context of [request(), request()]) {
      const counts = context.across(context.scope(), (model) =>
        context.ask(model, 'count', { where: null }),
      );
      expect(await counts).toEqual([1, 2, 3]);
    }
    expect(loads).toEqual(['a', 'b', 'c']);
    expect(Math.max(...peaks)).toBeLessThanOrEqual(forTwo.memoryBytes);
  });

  it('gives a large model a thread of its own, which ends when the model closes', async () => {
    const large = wallsModel(4).replace('DATA;', `DATA;/*${' '.repeat(17 * 2 ** 20)}*/`);
    const { store, count } = await storeOf({ ...FILES, 'large.ifc': large });
    expect([await count('a'), await count('large'), await count('b')]).toEqual([1, 4, 2]);
    expect(store.pool.usage.workers).toBe(2);
    store.pool.close(store.current.models[3].revision);
    await expect
      .poll(() => workers.filter(({ threadId }) => threadId !== -1).length, PATIENT)
      .toBe(1);
  });
});

describe('meshing', () => {
  const tight = { memoryBytes: 1 };
  const glbOf = (context: Context, id: string) => context.ask(context.model(id), 'glb', undefined);

  it.each([
    ['small', FILES['b.ifc']],
    ['large', FILES['b.ifc'].replace('DATA;', `DATA;${' '.repeat(17 * 2 ** 20)}`)],
  ])('leaves a %s model open however tight the memory, and reads no file', async (_, text) => {
    const { store, request, count, open, loads } = await storeOf({ 'b.ifc': text }, tight);
    await count('b');
    const usage = store.pool.usage;
    const context = request();
    rmSync(context.model('b').revision.path);
    const [glb, views] = await Promise.all([
      glbOf(context, 'b'),
      context.ask(context.model('b'), 'views', { subjects: [[]] }),
    ]);
    expect([Buffer.from(glb).toString('latin1', 0, 4), views.length]).toEqual(['glTF', 1]);
    expect([await count('b'), open(), loads]).toEqual([2, ['b'], ['b']]);
    expect(store.pool.usage).toEqual(usage);
  });

  it('lets queries pass, and harms no model if its thread dies', async () => {
    const { store, request, count, loads } = await storeOf(FILES, tight);
    await count('b');
    const isMeshing = new Promise((resolve) =>
      store.pool.events.once('call', () => resolve(stall(workers[1]!))),
    );
    const glb = glbOf(request(), 'b').catch((error: unknown) => error);
    await isMeshing;
    expect(await count('b')).toBe(2);
    await workers[1]!.terminate();
    expect(await glb).toMatchObject({ code: 'WORKER_FAILED' });
    expect([await count('b'), loads]).toEqual([2, ['b']]);
    expect((await glbOf(request(), 'b')).length).toBeGreaterThan(0);
  });

  it('runs one at a time beyond the budget, and starts no thread for a caller who has left', async () => {
    const { store, count } = await storeOf(FILES, { ...tight, workers: 2 });
    await count('a');
    const { revision } = store.current.models[0]!;
    const [first, second] = [new AbortController(), new AbortController()];
    const waitFor = ({ signal }: AbortController) =>
      store.pool
        .useAside(revision, signal, () => unlessAborted(new Promise(() => {}), signal))
        .catch(() => 'left');
    const both = Promise.all([waitFor(first), waitFor(second)]);
    await expect.poll(() => store.pool.usage.workers, PATIENT).toBe(2);
    second.abort();
    first.abort();
    expect([await both, store.pool.usage.workers, workers.length]).toEqual([
      ['left', 'left'],
      1,
      2,
    ]);
  });
});

describe('a worker', () => {
  it('that dies costs the running task alone, and its models reopen', async () => {
    const { count } = await storeOf(FILES);
    await Promise.all([count('a'), count('b')]);
    const sent = stall(workers[0]);
    const results = Promise.allSettled([count('a'), count('b')]);
    await expect.poll(() => sent.mock.calls.length, PATIENT).toBe(1);
    await workers[0].terminate();
    expect(await results).toMatchObject([{ reason: { code: 'WORKER_FAILED' } }, { value: 2 }]);
    expect(await count('a')).toBe(1);
  });

  it('that runs over its time is replaced', async () => {
    const { count } = await storeOf(FILES, { workerTimeoutMs: 60_000 });
    await count('a');
    stall(workers[0]);
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const late = count('a').catch((error) => error);
    await vi.advanceTimersByTimeAsync(60_000);
    vi.useRealTimers();
    expect(await late).toMatchObject({
      code: 'WORKER_TIMEOUT',
      message: expect.stringContaining('60 s'),
    });
    expect([await count('a'), workers.length]).toEqual([1, 2]);
  });

  it.each([
    [1, { status: 'fulfilled', value: 1 }],
    [
      2,
      {
        status: 'rejected',
        reason: { code: 'MODEL_UNREADABLE', message: expect.stringContaining('crashed') },
      },
    ],
  ])('that dies %i times in a load gives %j, and harms no other model', async (times, outcome) => {
    const { count } = await storeOf(FILES);
    const kill = (worker: Worker) => void (workers.length <= times && worker.terminate());
    process.on('worker', kill);
    expect(await Promise.allSettled([count('a')])).toMatchObject([outcome]);
    process.off('worker', kill);
    expect(await count('b')).toBe(2);
  });
});

it('drops the loads and calls that nobody waits for any more', async () => {
  const { count, request, loads } = await storeOf(FILES);
  const context = request();
  const results = Promise.allSettled(['a', 'b', 'c'].map((id) => count(id, context)));
  context.abort(new Error('gone'));
  expect(await results).toMatchObject(Array(3).fill({ reason: { message: 'gone' } }));
  expect(await count('a')).toBe(1);
  expect(loads).toEqual(['a']);
});
