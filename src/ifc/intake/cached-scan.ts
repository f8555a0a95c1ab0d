/** A scan's result as an entry of the disk cache: its columns as they lie in memory, after all the rest. */
import { deserialize, serialize } from 'node:v8';
import type { CacheKey, DiskCache } from '../../common/disk-cache.js';
import type { Limits } from './load-options.js';
import type { ScanResult } from './scan.js';

const KINDS = { Uint8Array, Uint16Array, Uint32Array };

interface Outline {
  /** Without its typed arrays. */
  readonly scan: ScanResult;
  readonly arrays: readonly (readonly [name: string, kind: keyof typeof KINDS])[];
}

/** Other limits could refuse the same file. */
const keyOf = (revision: string, limits: Limits): CacheKey => ['scan', revision, limits];

export async function readScan(
  cache: DiskCache,
  revision: string,
  limits: Limits,
  shared: boolean,
): Promise<ScanResult | undefined> {
  const [outline, ...parts] = (await cache.read(keyOf(revision, limits), { shared })) ?? [];
  if (!outline) return undefined;
  const { scan, arrays } = deserialize(outline) as Outline;
  for (const [index, [name, kind]] of arrays.entries()) {
    const { buffer, byteOffset, length } = parts[index] as Uint8Array<ArrayBuffer>;
    const Kind = KINDS[kind];
    const array = new Kind(buffer, byteOffset, length / Kind.BYTES_PER_ELEMENT);
    Object.assign(scan.columns, { [name]: array });
  }
  return scan;
}

export async function writeScan(cache: DiskCache, scan: ScanResult, limits: Limits): Promise<void> {
  const columns: Record<string, unknown> = { ...scan.columns };
  const arrays: [string, string][] = [];
  const parts: Uint8Array[] = [];
  for (const [name, column] of Object.entries(columns)) {
    if (!ArrayBuffer.isView(column)) continue;
    columns[name] = null;
    arrays.push([name, column.constructor.name]);
    parts.push(new Uint8Array(column.buffer, column.byteOffset, column.byteLength));
  }
  const outline = serialize({ scan: { ...scan, columns }, arrays });
  await cache.write(keyOf(scan.revision, limits), [outline, ...parts]);
}
