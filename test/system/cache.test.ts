// The cache on disk, with real processes and real models.
import { mkdirSync, readdirSync, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { cacheSettings, DiskCache } from '../../src/common/disk-cache.js';
import { packagePath } from '../../src/common/package-path.js';
import { Cache } from '../../src/store/cache/cache.js';
import { bytesIn, expectEqualAnswers, newCache, withOpened } from '../cache/support.js';
import { CLI, runCli, spawnCli, start } from '../support/cli.js';
import { folderWith, sampleText } from '../support/files.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { wallsModel } from '../support/walls.js';

const unfinishedIn = (folder: string) =>
  readdirSync(folder).filter((name) => !name.endsWith('.entry'));

describeWithReferenceData('the file cases', () => {
  it(
    'are answered the same cold, warm and after a restart',
    () => expectEqualAnswers([referencePath('cases/files')]),
    300_000,
  );
});

describeWithReferenceData('a real model', () => {
  it.each(readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc')))(
    'is answered the same cold, warm and after a restart: %s',
    // A server opens its only model whatever it has kept, so each has a neighbour.
    (name) =>
      expectEqualAnswers([referencePath('models', name), folderWith({ 'w.ifc': wallsModel(1) })]),
    300_000,
  );
});

describe('a kill', () => {
  const PART_BYTES = 4e6;
  /** Replaces one entry for ever. Every byte of a version is its number. */
  const WRITER = `
    import { cacheSettings, DiskCache } from '${pathToFileURL(packagePath('dist/common/disk-cache.js'))}';
    const cache = new DiskCache(cacheSettings(process.argv[1], 1e9, 'v'));
    for (let version = 0; ; version++) {
      const part = new Uint8Array(${PART_BYTES}).fill(version);
      await cache.write(['entry'], [part, part, part]);
      if (version === 0) console.log('written');
    }`;

  it('at any moment of a write leaves a whole entry, and what else it leaves is swept', async () => {
    const folder = newCache();
    const cache = new DiskCache(cacheSettings(folder, 1e9, 'v'));
    for (let delay = 0; delay < 30; delay++) {
      const { child, ended } = start(process.execPath, [
        '--input-type=module',
        '-e',
        WRITER,
        folder,
      ]);
      await new Promise((resolve) => child.stdout!.once('data', resolve));
      await sleep(delay);
      child.kill('SIGKILL');
      expect((await ended).signal).toBe('SIGKILL');
      const whole = Buffer.concat((await cache.read(['entry'])) ?? []);
      expect(whole.equals(Buffer.alloc(3 * PART_BYTES, whole[0]))).toBe(true);
    }
    expect(unfinishedIn(folder)).not.toEqual([]);
    await (await Cache.open(folder, 1e9)).close();
    expect(readdirSync(folder)).toHaveLength(1);
  });

  it('of a check, at each change that it makes to the folder, changes no later report', async () => {
    const args = ['check', folderWith({ 'a.ifc': wallsModel(3) }), '--format', 'json'];
    const plain = await runCli(args);
    let kills = 0;
    for (let isKilled = true; isKilled; kills++) {
      const folder = newCache();
      mkdirSync(folder);
      const { child, ended } = start(process.execPath, [CLI, ...args, '--cache', folder]);
      let changes = 0;
      const watcher = watch(folder, () => changes++ === kills && child.kill('SIGKILL'));
      isKilled = (await ended).signal === 'SIGKILL';
      watcher.close();
      expect(await runCli([...args, '--cache', folder])).toEqual(plain);
      expect(await withOpened(() => runCli([...args, '--cache', folder]))).toEqual([plain, []]);
      expect(unfinishedIn(folder)).toEqual([]);
    }
    expect(kills).toBeGreaterThan(5);
  }, 600_000);
});

it('processes that share a cache too small for them all give the same report, and bound it', async () => {
  const names = Array.from({ length: 12 }, (_, index) => `${index}.ifc`);
  const models = folderWith(
    Object.fromEntries(names.map((name) => [name, `${sampleText()}\n/* ${name} */`])),
  );
  const args = [
    'check',
    models,
    '--format',
    'csv',
    '--rules',
    'Model Basics',
    '--rules',
    'Body Geometry General',
  ];
  const [{ code, stdout, stderr }, cache] = [await runCli(args), newCache()];
  const runs = [1, 2, 3].map(() => spawnCli([...args, '--cache', cache, '--cache-size', '1MB']));
  for (const run of await Promise.all(runs)) expect(run).toMatchObject({ code, stdout, stderr });
  expect([bytesIn(cache) <= 1e6, unfinishedIn(cache)]).toEqual([true, []]);
  const unbounded = newCache();
  await runCli([...args, '--cache', unbounded]);
  expect(bytesIn(unbounded)).toBeGreaterThan(1e6);
});
