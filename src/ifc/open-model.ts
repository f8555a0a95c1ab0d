import type { DiskCache } from '../common/disk-cache.js';
import { acceptFile, type AcceptedFile } from './intake/accept.js';
import { readScan, writeScan } from './intake/cached-scan.js';
import { DEFAULT_LIMITS, type Limits, type LoadOptions } from './intake/load-options.js';
import { scanFile, type ScanResult } from './intake/scan.js';
import { LoadedModel } from './reader/loaded-model.js';
import { startWebIfc } from './reader/web-ifc-instance.js';

export interface OpenOptions extends Partial<Omit<LoadOptions, 'limits'>> {
  readonly limits?: Partial<Limits>;
  /** Spares the scan. The file is read and hashed all the same. */
  readonly cache?: DiskCache;
}

/**
 * Opens a model from a file's path or its bytes, which it keeps. A file that cannot be used is refused
 * with a UserError. The model never reads the file again.
 */
export async function openModel(
  source: string | Uint8Array,
  { limits, encoding, cache, onProgress = () => undefined }: OpenOptions = {},
): Promise<LoadedModel> {
  const options = { limits: { ...DEFAULT_LIMITS, ...limits }, encoding, onProgress };
  // The system reads the file while this thread is busy starting web-ifc.
  const [file] = await Promise.all([acceptFile(source, options), startWebIfc()]);
  return new LoadedModel(file.text, await scanOf(file, options, cache));
}

async function scanOf(
  file: AcceptedFile,
  { limits, onProgress }: LoadOptions,
  cache: DiskCache | undefined,
): Promise<ScanResult> {
  const isShared = file.text.buffer instanceof SharedArrayBuffer;
  const kept = cache && (await readScan(cache, file.revision(), limits, isShared));
  if (kept) return kept;
  onProgress('scanning', 0);
  const scan = scanFile(file, limits);
  if (cache) await writeScan(cache, scan, limits);
  return scan;
}
