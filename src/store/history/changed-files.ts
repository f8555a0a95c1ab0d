import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemPath } from '../../common/file-names.js';
import type { Revision } from '../revision.js';
import type { History } from './history.js';

/** A start waits no longer. A file that is found broken later gives way to its last good revision then. */
const MOST_MS = 10_000;

/**
 * Gives `read` each file that looks other than its newest stored revision, the smallest first. So the
 * first answer after a restart is already that of the last good revision, if the file is broken.
 */
export async function readChangedFiles(
  history: History,
  served: readonly Revision[],
  read: (revision: Revision) => Promise<void>,
): Promise<void> {
  const looks = served.map(async (revision) => {
    const [newest] = await history.revisionsOf(revision.modelId, 1).catch(() => []);
    const stats = newest && (await stat(systemPath(revision.path)).catch(() => undefined));
    if (!newest || !stats) return [];
    // The file may be older than the revision before it, which would put the trend out of order.
    if (revision.seenAt <= Date.parse(newest.seenAt)) revision.seenAt = Date.now();
    const isSame = stats.size === newest.fileSize && stats.mtime.toJSON() === newest.modifiedAt;
    return isSame ? [] : [{ revision, newest }];
  });
  const changed = (await Promise.all(looks)).flat();
  const started = performance.now();
  async function readAll(): Promise<void> {
    changed.sort((a, b) => a.revision.fileSize - b.revision.fileSize);
    for (const { revision, newest } of changed) {
      if (performance.now() - started > MOST_MS) return;
      if ((await revision.likelyHash()) !== newest.revision) await read(revision);
    }
  }
  await Promise.race([readAll(), sleep(MOST_MS, undefined, { ref: false })]);
}
