// Where the cache is, how large it gets, and what becomes of a folder that cannot be used.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Cache } from '../../src/store/cache/cache.js';
import { atEnd } from '../support/cleanup.js';
import { runCli } from '../support/cli.js';
import { folderWith, SAMPLE } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { startServer, type TestServer } from '../support/server.js';
import { cutShort, wallsModel } from '../support/walls.js';
import { bytesIn, filesIn, newCache, served, withOpened } from './support.js';

const count = async (server: TestServer) =>
  (await server.data('{ elements { totalCount } }')).elements.totalCount;
const check = (...flags: string[]) => runCli(['check', SAMPLE, '--verbose', ...flags]);

describe('the place of the cache', () => {
  it('is a hidden folder of the data folder, where an upload is known after a restart', async () => {
    const data = folderWith({ 'a.ifc': wallsModel(1) });
    await served({ data }, async (server) => {
      await server.request('models/b', { method: 'PUT', body: wallsModel(2) });
      await count(server);
    });
    expect(readdirSync(data).sort()).toEqual([
      '.ifc-graphql-cache',
      '.ifc-graphql-history',
      'a.ifc',
      'b.ifc',
    ]);
    expect(await served({ data }, count)).toEqual([3, []]);
  });

  it('is nowhere if it is turned off, or with neither flag', async () => {
    const data = folderWith({ 'a.ifc': wallsModel(1) });
    await served({ data, cache: false }, count);
    await served({ models: [data] }, count);
    await runCli(['check', '.'], { cwd: data, env: { IFC_GRAPHQL_CACHE: '' } });
    await runCli(['check', '.', '--no-cache'], { cwd: data, env: { IFC_GRAPHQL_CACHE: 'c' } });
    expect(readdirSync(data)).toEqual(['.ifc-graphql-history', 'a.ifc']);
    await runCli(['check', '.'], { cwd: data, env: { IFC_GRAPHQL_CACHE: 'x/y/z' } });
    expect(readdirSync(join(data, 'x/y/z'))).not.toEqual([]);
  });

  it('may be deleted under a server, which never makes a lost data folder anew', async () => {
    const data = folderWith({ 'a.ifc': wallsModel(2) });
    const cache = join(data, '.ifc-graphql-cache');
    const server = await startServer({ data, logLevel: 'silent' });
    const page = async (first: number) =>
      (await server.data(`{ elements(first: ${first}) { nodes { name } } }`)).elements.nodes;
    await count(server);
    rmSync(cache, { recursive: true, maxRetries: 9 });
    expect([(await page(1)).length, existsSync(cache)]).toEqual([1, true]);
    rmSync(data, { recursive: true, maxRetries: 9 });
    expect([(await page(2)).length, existsSync(data)]).toEqual([2, false]);
  });
});

describe('a cache that cannot be used', () => {
  const DAMAGES: Record<string, (path: string, other: Buffer) => void> = {
    cut: (path) => truncateSync(path, readFileSync(path).length - 8),
    emptied: (path) => truncateSync(path, 0),
    altered: (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, at) => (at > 60 ? byte ^ 1 : byte)),
      ),
    'that of another key': (path, other) => writeFileSync(path, other),
  };

  it.each(Object.keys(DAMAGES))('is rebuilt where every entry is %s', async (damage) => {
    const cache = newCache();
    const first = await check('--cache', cache);
    const paths = filesIn(cache);
    const contents = paths.map((path) => readFileSync(path));
    paths.forEach((path, at) => DAMAGES[damage](path, contents.at(at - 1)!));
    expect(await withOpened(() => check('--cache', cache))).toEqual([first, ['building']]);
    expect(await withOpened(() => check('--cache', cache))).toEqual([first, []]);
  });

  it.each(['file', 'file/under/it', 'taken'])(
    'is done without, with one warning: %s',
    async (name) => {
      const folder = folderWith({ file: 'mine' });
      await check('--cache', join(folder, 'taken'));
      for (const path of filesIn(join(folder, 'taken'))) {
        rmSync(path);
        mkdirSync(path);
      }
      const [plain, { code, stdout, stderr }] = [
        await check(),
        await check('--cache', join(folder, name)),
      ];
      expect([code, stdout]).toEqual([plain.code, plain.stdout]);
      expect(stderr).toMatch(/^ifc-graphql: The cache in .* cannot be written to: .*\n$/);
      expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('mine');
    },
  );

  it('is logged once by a server', async () => {
    const spy = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    atEnd(() => spy.mockRestore());
    await served(
      { cache: join(folderWith({ file: '' }), 'file'), logLevel: 'warn' },
      async (server) => {
        await count(server);
        await expect.poll(() => spy.mock.calls, PATIENT).not.toEqual([]);
        await server.data('{ elements { nodes { name } } }');
      },
    );
    expect(spy.mock.calls.map(([line]) => JSON.parse(String(line)).msg)).toEqual([
      'cache cannot be used',
    ]);
  });
});

it('a refusal that comes from the cache is logged, and the metrics count the hit', async () => {
  const options = {
    models: [folderWith({ 'a.ifc': cutShort(wallsModel(1)), 'b.ifc': wallsModel(1) })],
    cache: newCache(),
  };
  await served(options, count);
  const spy = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  atEnd(() => spy.mockRestore());
  const [metrics] = await served({ ...options, logLevel: 'warn' }, async (server) => {
    await count(server);
    return (await server.request('metrics')).text();
  });
  expect(spy.mock.calls.map(([line]) => JSON.parse(String(line)))).toMatchObject([
    { model: 'a', code: 'FILE_TRUNCATED' },
  ]);
  for (const line of [
    'cache_hits_total [1-9]',
    'cache_misses_total 0',
    'cache_bytes [1-9]',
    'model_loads_total 0',
    'models_failing 1',
  ])
    expect(metrics).toMatch(new RegExp(`^ifc_graphql_${line}`, 'm'));
});

describe('trimming', () => {
  const HOUR = 3600;
  const age = (path: string, seconds: number) => utimesSync(path, 0, Date.now() / 1000 - seconds);

  it('keeps what was used last, and touches no file of the user', async () => {
    const mine = {
      'notes.entry': 'a',
      'ifc-graphql-x.entry': 'b',
      '.partial-x-1-a': 'c',
      'big.ifc': 'd'.repeat(2e6),
    };
    const folder = folderWith(mine);
    const cache = await Cache.open(folder, 1e9);
    for (let key = 0; key < 20; key++) await cache.write(['n', key], new Uint8Array(1e5));
    await cache.close();
    for (const path of filesIn(folder)) age(path, 100 * HOUR);
    const smaller = await Cache.open(folder, 1e6);
    await smaller.read(['n', 3]);
    await smaller.close();
    expect(bytesIn(folder) - 2e6).toBeLessThan(1e6);
    expect(bytesIn(folder) - 2e6).toBeGreaterThan(7e5);
    expect(await smaller.read(['n', 3])).toHaveLength(1e5);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(Object.keys(mine)));
  });

  it('lets a large entry go before a small one that is a little older', async () => {
    const folder = newCache();
    const cache = await Cache.open(folder);
    await cache.write(['small'], new Uint8Array(10));
    await cache.write(['large'], new Uint8Array(999_000));
    await cache.close();
    for (const path of filesIn(folder))
      age(path, readFileSync(path).length < 100 ? 2 * HOUR : HOUR);
    await (await Cache.open(folder, 1e6)).close();
    expect(bytesIn(folder)).toBeLessThan(100);
  });

  it('goes on while a server runs', async () => {
    const folder = newCache();
    const cache = await Cache.open(folder, 1e6);
    atEnd(() => cache.close());
    for (let key = 0; key < 30; key++) await cache.write(['n', key], new Uint8Array(1e5));
    await expect.poll(() => readdirSync(folder).length, PATIENT).toBeLessThan(10);
  });

  it('sweeps the unfinished files of writers that have gone, and no others', async () => {
    const machine = hostname().replace(/\W/g, '_');
    const nameOf = (writer: string) => `ifc-graphql-${'0'.repeat(32)}.entry.partial-${writer}-ab`;
    const live = [`${machine}-${process.ppid}`, `${machine}-${process.pid}`, 'other-1'].map(nameOf);
    const gone = [`${machine}-4194999`, 'other-2'].map(nameOf);
    const folder = folderWith(Object.fromEntries([...live, ...gone].map((name) => [name, 'x'])));
    age(join(folder, gone[1]), 2 * HOUR);
    await (await Cache.open(folder, 1e9)).close();
    expect(
      filesIn(folder)
        .map((path) => basename(path))
        .sort(),
    ).toEqual(live.sort());
  });
});
