import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cacheSettings, DiskCache } from '../../src/common/disk-cache.js';
import { folderWith } from '../support/files.js';

const PARTS = [Uint8Array.of(1, 2, 3), new Uint8Array(0), new Uint8Array(16).fill(9)];

async function withOneEntry() {
  const folder = join(folderWith(), 'cache');
  const cache = new DiskCache(cacheSettings(folder, 1e9, 'v1'));
  expect(await cache.write(['one'], PARTS)).toBe(true);
  return { cache, folder, path: join(folder, readdirSync(folder)[0] as string) };
}

describe('an entry of the cache', () => {
  it('gives its parts back, aligned, and in shared memory on request', async () => {
    const { cache } = await withOneEntry();
    const large = new Uint8Array(9_000_001).map((_, index) => index % 251);
    await cache.write(['large'], [...PARTS, large]);
    const parts = (await cache.read(['large'], { shared: true })) ?? [];
    expect(parts.map((part) => part.byteOffset % 8)).toEqual([0, 0, 0, 0]);
    expect(parts[0]?.buffer).toBeInstanceOf(SharedArrayBuffer);
    expect(Buffer.concat(parts).equals(Buffer.concat([...PARTS, large]))).toBe(true);
    expect([await cache.read(['one']), cache.readSync(['one'])]).toEqual([PARTS, PARTS]);
  });

  it('is not found by another key or version, nor under the name of another', async () => {
    const { cache, folder, path } = await withOneEntry();
    expect(await cache.read(['two'])).toBeUndefined();
    expect(await new DiskCache(cacheSettings(folder, 1e9, 'v2')).read(['one'])).toBeUndefined();
    await cache.write(['two'], PARTS);
    for (const name of readdirSync(folder)) copyFileSync(path, join(folder, name));
    expect(await cache.read(['two'])).toBeUndefined();
  });

  it('is not believed if it is cut anywhere, is longer, or has any bit flipped', async () => {
    const { cache, path } = await withOneEntry();
    const whole = readFileSync(path);
    const damaged = [...whole.keys()].flatMap((at) => [
      whole.subarray(0, at),
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) =>
        whole.map((byte, index) => (index === at ? byte ^ (1 << bit) : byte)),
      ),
    ]);
    for (const bytes of [...damaged, Buffer.concat([whole, Buffer.alloc(8)])]) {
      writeFileSync(path, bytes);
      expect(cache.readSync(['one']) ?? (await cache.read(['one']))).toBeUndefined();
    }
    expect([cache.count('hits'), cache.count('misses')]).toEqual([0, 2 * (9 * whole.length + 1)]);
  });

  it('is written anew after its folder was deleted', async () => {
    const { cache, folder } = await withOneEntry();
    rmSync(folder, { recursive: true });
    expect(await cache.read(['one'])).toBeUndefined();
    await cache.write(['one'], PARTS);
    expect(await cache.read(['one'])).toEqual(PARTS);
  });

  it('is not written if it exceeds the bound, or has no folder to go to', async () => {
    const folder = folderWith({ file: '' });
    expect(await new DiskCache(cacheSettings(folder, 10, 'v1')).write(['one'], PARTS)).toBe(false);
    const homeless = new DiskCache(cacheSettings(join(folder, 'file/x'), 1e9, 'v1'));
    expect(await homeless.write(['one'], PARTS)).toBe(false);
    expect(homeless.count('failedWrites')).toBe(1);
    expect(readdirSync(folder)).toEqual(['file']);
  });
});
