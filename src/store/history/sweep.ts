import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isAbandoned } from '../../common/atomic-file.js';
import { ifPresent, namesIn } from './disk.js';
import type { HistoryFolder } from './folder.js';
import { LAYOUT, digestIn } from './format.js';

const HOUR_MS = 60 * 60 * 1000;
/** A file that has left its folder may have been moved by mistake, or be on its way back. */
const GONE_MS = 30 * 24 * HOUR_MS;

/** Clears away what killed processes left, and the history of the files that have long been gone. */
export async function sweep(
  folder: HistoryFolder,
  mayBeServed: (model: string) => boolean,
): Promise<void> {
  const { contents } = folder;
  const unused: string[] = [];
  for (const place of [folder.path, join(folder.path, LAYOUT.incoming)]) {
    for (const name of await namesIn(place)) {
      const [path, digest] = [join(place, name), digestIn(name)];
      const temporary = name.slice(digest?.length);
      const stats = temporary.startsWith('.partial-') && (await ifPresent(stat(path)));
      if (!stats || !isAbandoned(temporary, stats.mtimeMs, performance.timeOrigin)) continue;
      await rm(path, { force: true });
      if (digest) unused.push(digest);
    }
  }
  await contents.restore();

  const models = await folder.models();
  for (const model of models) {
    const gone = await ifPresent(stat(folder.pathOf(model, LAYOUT.gone)));
    if (gone && Date.now() - gone.mtimeMs > GONE_MS && !mayBeServed(model))
      await folder.remove(model);
  }
  for (const digest of await contents.all()) {
    // While a backup is being copied in, the contents may arrive before their entries.
    const stats = await ifPresent(stat(contents.pathOf(digest)));
    if (stats && Date.now() - stats.ctimeMs > HOUR_MS) unused.push(digest);
  }
  await folder.collect(unused);
}
