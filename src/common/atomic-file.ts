import { randomBytes } from 'node:crypto';
import { copyFile, link, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, systemCodeOf, UserError } from './errors.js';

export type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

const ABANDONED_AFTER_MS = 60 * 60 * 1000;
/** FAT rounds a date down by so much, which can put a new file before its writer's start. */
const COARSEST_DATE_MS = 2000;
const TEMPORARY_NAME = /^\.partial-(\w*)-(\d+)-[0-9a-f]+$/;
/** What Windows, and a share of its kind, answers for a file that another program has open. */
const IN_USE = ['EBUSY', 'EPERM', 'EACCES'];
const RETRY_AFTER_MS = [10, 30, 60, 100, 300, 500];
const machine = hostname().replace(/\W/g, '_');

/** Readers see the old file or the whole new one, even after a power cut. */
export async function writeFileAtomically(path: string, content: Content): Promise<void> {
  const temporary = await writeTemporary(dirname(path), content);
  await renameDurably(temporary, path).finally(() => rm(temporary, { force: true }));
}

/** Writes all the files, by name, or leaves the folder's earlier ones as they were. */
export async function writeFilesTogether(
  folder: string,
  files: ReadonlyMap<string, Content>,
): Promise<void> {
  const steps: { path: string; written: string; earlier?: string }[] = [];
  const done: typeof steps = [];
  try {
    for (const [name, content] of files)
      steps.push({ path: join(folder, name), written: await writeTemporary(folder, content) });
    for (const step of steps) {
      step.earlier = temporaryPath(folder);
      if (!(await keepCopy(step.path, step.earlier))) step.earlier = undefined;
    }
    for (const step of steps) {
      await whenFree(step.path, () => rename(step.written, step.path));
      done.push(step);
    }
    await syncFolder(folder);
  } catch (error) {
    const mixed: string[] = [];
    for (const { path, earlier } of done) {
      const putBack = (): Promise<void> => (earlier ? rename(earlier, path) : rm(path));
      await whenFree(path, putBack).catch(() => mixed.push(basename(path)));
    }
    if (mixed.length === 0) throw error;
    throw new UserError(
      'FILE_IN_USE',
      `${messageOf(error)} These are new, and could not be put back: ${mixed.join(', ')}.`,
    );
  } finally {
    // A copy of an open file may be held too. A later run removes it.
    for (const path of steps.flatMap(({ written, earlier }) => [written, earlier ?? written]))
      await rm(path, { force: true }).catch(() => {});
  }
}

/** Gives false if there is no such file. A second name costs nothing, but FAT and some shares have none. */
async function keepCopy(path: string, copy: string): Promise<boolean> {
  try {
    await link(path, copy).catch(() => whenFree(path, () => copyFile(path, copy)));
    return true;
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

/** Tries a change to a file for a second: a virus scanner or an indexer soon lets go of it. */
export async function whenFree(path: string, change: () => Promise<void>): Promise<void> {
  for (const pause of [...RETRY_AFTER_MS, undefined]) {
    try {
      return await change();
    } catch (error) {
      const code = systemCodeOf(error) ?? '';
      if (!IN_USE.includes(code)) throw error;
      if (pause === undefined)
        throw new UserError(
          'FILE_IN_USE',
          `${basename(path)} is open in another program, or is protected (${code}). Close it and try again.`,
        );
      await sleep(pause);
    }
  }
}

/** It names its writer, so that what a killed process left can be told. */
export function temporaryName(): string {
  return `.partial-${machine}-${process.pid}-${randomBytes(6).toString('hex')}`;
}

function temporaryPath(folder: string): string {
  return join(folder, temporaryName());
}

/** Writes and flushes a hidden file in `folder`, and leaves nothing behind if that fails. */
export async function writeTemporary(folder: string, content: Content): Promise<string> {
  const path = temporaryPath(folder);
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
  await whenFree(to, () => rename(from, to));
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
    if (!TEMPORARY_NAME.test(name)) continue;
    const path = join(folder, name);
    const stats = await stat(path).catch(() => undefined);
    if (isAbandoned(name, stats?.mtimeMs ?? 0, Infinity)) await rm(path, { force: true });
  }
}

/** Whether the writer of a temporary file has gone. This process writes none before `ownSince`. */
export function isAbandoned(name: string, writtenAt: number, ownSince: number): boolean {
  const [, writer, pid] = TEMPORARY_NAME.exec(name) ?? [];
  // Another machine may be writing to a shared folder: only age tells that it has stopped.
  if (Date.now() - writtenAt > ABANDONED_AFTER_MS) return true;
  if (writer !== machine) return false;
  // In a container, each start has the same process id.
  return Number(pid) === process.pid
    ? writtenAt + COARSEST_DATE_MS < ownSince
    : !isAlive(Number(pid));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}
