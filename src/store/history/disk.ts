// What the history asks of a disk that other replicas change at the same time.
import { mkdir, readdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { syncFolder } from '../../common/atomic-file.js';
import { systemCodeOf } from '../../common/errors.js';

/** Undefined if the file is not there. Any other failure is thrown: it must not read as absence. */
export async function ifPresent<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCodeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export async function namesIn(folder: string): Promise<string[]> {
  return (await ifPresent(readdir(folder))) ?? [];
}

/** Makes no parent: a new data folder would hide that the real one has gone. */
export async function makeFolderDurably(folder: string): Promise<void> {
  try {
    await mkdir(folder);
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST') return;
    throw error;
  }
  await syncFolder(dirname(folder));
}
