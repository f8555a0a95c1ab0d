import { randomBytes } from 'node:crypto';
import { open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { systemCodeOf } from './errors.js';

export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

const ABANDONED_AFTER_MS = 60 * 60 * 1000;
const TEMPORARY_NAME = /^\.partial-(\w*)-(\d+)-[0-9a-f]+$/;
const machine = hostname().replace(/\W/g, '_');

/** Readers see the old file or the whole new one, even after a power cut. */
export async function writeFileAtomically(path: string, content: Content): Promise<void> {
  const temporary = await writeTemporary(dirname(path), content);
  await renameDurably(temporary, path).finally(() => rm(temporary, { force: true }));
}

/** Writes and flushes a hidden file in `folder`, and leaves nothing behind if that fails. */
export async function writeTemporary(folder: string, content: Content): Promise<string> {
  const path = join(folder, `.partial-${machine}-${process.pid}-${randomBytes(6).toString('hex')}`);
  const file = await open(path, 'wx');
  try {
    await writeFile(file, content);
    await file.sync();
    return path;
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

export async function renameDurably(from: string, to: string): Promise<void> {
  await rename(from, to);
  await syncFolder(dirname(to));
}

export async function syncFolder(folder: string): Promise<void> {
  // Windows cannot flush a folder, and commits a rename by itself.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Removes what killed processes left. Call it before this one writes any temporary file to `folder`. */
export async function removeAbandonedFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const [, writer, pid] = TEMPORARY_NAME.exec(name) ?? [];
    if (pid === undefined) continue;
    const path = join(folder, name);
    // Another machine may be writing to a shared folder: only age tells that it has stopped.
    const stats = await stat(path).catch(() => undefined);
    const isOld = Date.now() - (stats?.mtimeMs ?? 0) > ABANDONED_AFTER_MS;
    if (isOld || (writer === machine && !isAnotherLiveProcess(Number(pid)))) {
      await rm(path, { force: true });
    }
  }
}

function isAnotherLiveProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}
