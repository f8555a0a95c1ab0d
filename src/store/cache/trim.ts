import { lstat, readdir, statfs, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { isAbandoned } from '../../common/atomic-file.js';
import { bytesOnDisk, OWN_NAME } from '../../common/disk-cache.js';
import { systemCodeOf } from '../../common/errors.js';
import { atMostAtOnce } from '../../common/one-at-a-time.js';

/** A full folder is trimmed to this share of its bound, so that the next write does not fill it again. */
const KEPT_SHARE = 0.9;

interface OwnFile {
  readonly path: string;
  readonly bytes: number;
  readonly isAbandoned: boolean;
  /** The greatest goes first. */
  readonly staleness: number;
}

/**
 * Removes what killed writers left, and entries until the rest fit. Gives the size of the rest.
 * Other processes may do the same meanwhile: a file that goes is only a miss to its reader.
 */
export async function trim(folder: string, maxBytes: number): Promise<number> {
  const files = await ownFilesIn(folder);
  let total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  // Uploads and reports may need the same disk, so the cache leaves as much free as it takes.
  const bound = Math.min(maxBytes, (total + (await freeBytes(folder))) / 2);
  const remove = async ({ path, bytes }: OwnFile): Promise<void> => {
    const isGone = await unlink(path).then(
      () => true,
      (error: unknown) => systemCodeOf(error) === 'ENOENT',
    );
    if (isGone) total -= bytes;
  };
  for (const file of files) if (file.isAbandoned) await remove(file);
  if (total <= bound) return total;
  for (const file of files.sort((a, b) => b.staleness - a.staleness))
    if (total > bound * KEPT_SHARE && !file.isAbandoned) await remove(file);
  return total;
}

async function ownFilesIn(folder: string): Promise<OwnFile[]> {
  const names = await readdir(folder).catch(() => []);
  const inTurn = atMostAtOnce(8);
  const now = Date.now();
  const files = names.map(async (name): Promise<OwnFile[]> => {
    const [isOwn, temporary] = OWN_NAME.exec(name) ?? [];
    const path = join(folder, name);
    const stats = isOwn && (await inTurn(() => lstat(path)).catch(() => undefined));
    if (!stats || !stats.isFile()) return [];
    const bytes = bytesOnDisk(stats.size);
    // Size counts, so that a few indexes do not push out the results of a whole portfolio.
    const staleness = Math.abs(now - stats.mtimeMs) * Math.sqrt(bytes);
    const isLeft = !!temporary && isAbandoned(temporary, stats.mtimeMs, performance.timeOrigin);
    return [{ path, bytes, staleness, isAbandoned: isLeft }];
  });
  return (await Promise.all(files)).flat();
}

/** Some shares do not tell, and give a size of nothing. */
async function freeBytes(folder: string): Promise<number> {
  const disk = await statfs(folder).catch(() => undefined);
  return disk?.blocks ? disk.bavail * disk.bsize : Infinity;
}
