import { join, resolve } from 'node:path';
import type { Cache } from './cache.js';

export interface CacheOptions {
  /** The folder of the cache on disk, or false for none. Default: a hidden folder in `data`. */
  readonly cache?: string | false;
  readonly cacheBytes?: number;
  readonly data?: string | undefined;
}

export const CACHE_IN_DATA = '.ifc-graphql-cache';

export async function openCache({
  cache,
  cacheBytes,
  data,
}: CacheOptions): Promise<Cache | undefined> {
  // A variable that is not set arrives as an empty string.
  const folder = cache === '' || cache === undefined ? data && join(data, CACHE_IN_DATA) : cache;
  if (!folder) return undefined;
  // A command with no cache is spared the import, which works out the version of the code.
  return (await import('./cache.js')).Cache.open(resolve(folder), cacheBytes);
}
