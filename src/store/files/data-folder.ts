import { existsSync, lstatSync } from 'node:fs';
import { mkdir, readdir, realpath, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import {
  removeAbandonedFiles,
  renameDurably,
  syncFolder,
  whenFree,
  writeTemporary,
  type Content,
} from '../../common/atomic-file.js';
import { UserError } from '../../common/errors.js';
import { isSameName } from '../../common/file-names.js';
import { quoted } from '../../common/wording.js';
import { OLD_COPIES } from './clutter.js';
import { childrenOf, isWithin } from './find.js';

/** The one folder that the server writes to. Nothing here follows a link out of it. */
export class DataFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  /** Whether the folder that holds, or would hold, `file` lies within this one. */
  async holds(file: string): Promise<boolean> {
    return isWithin(await realpath(nearestFolder(file)), await realpath(this.path));
  }

  /** The id with its folders spelt as those that exist, so that an accent makes no second folder. */
  async spell(id: string): Promise<string> {
    const names = id.split('/');
    for (const [depth, name] of names.slice(0, -1).entries()) {
      const folder = join(this.path, ...names.slice(0, depth));
      const present = await readdir(folder).catch(() => []);
      const spelt =
        present.find((each) => each === name) ?? present.find((each) => isSameName(each, name));
      if (spelt === undefined && existsSync(join(folder, name)))
        throw new UserError(
          'ID_CONFLICT',
          `This disk takes the folder ${quoted(name)} for one that is spelt otherwise. Use that spelling.`,
        );
      names[depth] = spelt ?? name;
    }
    return names.join('/');
  }

  /** Whether the disk has a file that answers to this name, in whatever spelling. */
  hasFile(name: string): boolean {
    try {
      return !lstatSync(join(this.path, name)).isDirectory();
    } catch {
      return false;
    }
  }

  /** Writes a hidden file as near to `path` as it can, since a rename cannot leave a mounted folder. */
  async receive(path: string, content: Content): Promise<string> {
    await this.#assertHolds(path);
    return writeTemporary(nearestFolder(path), content);
  }

  /** Gives a flushed temporary file its name, in the place of `previous`, and returns its path. */
  async commit(temporary: string, name: string, previous: string | undefined): Promise<string> {
    const path = join(this.path, name);
    await this.#assertHolds(path);
    if (previous === undefined) {
      await this.#makeFolder(dirname(path));
      await renameDurably(temporary, path).catch(async (error: unknown) => {
        await this.#pruneEmpty(dirname(path));
        throw error;
      });
      return path;
    }
    // Two steps where the extension changes, so that there is one whole file at every moment.
    await renameDurably(temporary, previous);
    if (existsSync(path) || dirname(path) !== dirname(previous)) return previous;
    // The upload is stored by now, and is read by its content whatever its extension.
    return renameDurably(previous, path).then(
      () => path,
      () => (existsSync(path) ? path : previous),
    );
  }

  async remove(path: string): Promise<void> {
    await whenFree(path, () => rm(path));
    await syncFolder(dirname(path));
    await this.#pruneEmpty(dirname(path));
  }

  async #assertHolds(path: string): Promise<void> {
    if (await this.holds(path)) return;
    throw new UserError('BAD_ID', 'The id leads through a link that leaves the data folder.');
  }

  /** Never makes the data folder itself: if that has gone, a new one would hide the loss. */
  async #makeFolder(folder: string): Promise<void> {
    if (existsSync(folder) || folder === this.path) return;
    await this.#makeFolder(dirname(folder));
    await mkdir(folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
    await syncFolder(dirname(folder));
  }

  async #pruneEmpty(folder: string): Promise<void> {
    if (!folder.startsWith(this.path + sep)) return;
    await rmdir(folder).then(
      () => this.#pruneEmpty(dirname(folder)),
      () => {},
    );
  }
}

function nearestFolder(file: string): string {
  const folder = dirname(file);
  return existsSync(folder) || folder === file ? folder : nearestFolder(folder);
}

/** Removes the hidden files of killed processes, at any depth. */
export async function removeAbandonedUploads(folder: string): Promise<void> {
  await removeAbandonedFiles(folder);
  for (const { name, isFolder } of await childrenOf(folder)) {
    // The search for models reports a folder that cannot be read.
    if (isFolder && !OLD_COPIES.test(name))
      await removeAbandonedUploads(join(folder, name)).catch(() => {});
  }
}
