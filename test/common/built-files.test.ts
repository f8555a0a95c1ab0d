import { describe, expect, it } from 'vitest';
import { BuiltFiles } from '../../src/common/built-files.js';

const staying = new AbortController().signal;

describe('BuiltFiles', () => {
  it('keeps the most recently used files within its bytes', async () => {
    const cache = new BuiltFiles(100);
    const built: string[] = [];
    for (const revision of ['a', 'b', 'a', 'c', 'a', 'b']) {
      await cache.get(revision, staying, async () => (built.push(revision), new Uint8Array(40)));
    }
    expect(built).toEqual(['a', 'b', 'c', 'b']);
  });

  it('stops a shared build only when the last request has gone, and then builds anew', async () => {
    const cache = new BuiltFiles();
    const builds: AbortSignal[] = [];
    const write = (signal: AbortSignal) =>
      new Promise<Uint8Array>((_, reject) => {
        builds.push(signal);
        signal.onabort = () => reject(new Error('stopped'));
      });
    const clients = [new AbortController(), new AbortController()];
    const results = Promise.allSettled(clients.map(({ signal }) => cache.get('a', signal, write)));
    clients[0]!.abort();
    expect(builds.map(({ aborted }) => aborted)).toEqual([false]);
    clients[1]!.abort();
    expect(builds.map(({ aborted }) => aborted)).toEqual([true]);
    expect(await cache.get('a', staying, async () => new Uint8Array(3))).toHaveLength(3);
    await results;
  });

  it('does not keep a failure', async () => {
    const cache = new BuiltFiles();
    await expect(cache.get('a', staying, () => Promise.reject(new Error('no')))).rejects.toThrow(
      'no',
    );
    expect(await cache.get('a', staying, async () => new Uint8Array(3))).toHaveLength(3);
  });
});
