import { existsSync } from 'node:fs';
import { mkdir, realpath, rm, rmdir } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { renameDurably, syncFolder } from '../../common/atomic-file.js';
import { UserError } from '../../common/errors.js';

/** The one folder that the server writes to. Nothing here follows a link out of it. */
export class DataFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  /** Whether the folder that holds, or would hold, `file` lies within this one. */
  async holds(file: string): Promise<boolean> {
    let folder = dirname(file);
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    const way = relative(await realpath(this.path), await realpath(folder));
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  }

  /** Gives a flushed temporary file its name, in the place of `previous`, and returns its path. */
  async commit(temporary: string, name: string, previous: string | undefined): Promise<string> {
    const path = join(this.path, name);
    if (!(await this.holds(path))) {
      throw new UserError('BAD_ID', 'The id leads through a link that leaves the data folder.');
    }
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
    if (existsSync(path)) return previous;
    await renameDurably(previous, path);
    return path;
  }

  async remove(path: string): Promise<void> {
    await rm(path);
    await syncFolder(dirname(path));
    await this.#pruneEmpty(dirname(path));
  }

  async #makeFolder(folder: string): Promise<void> {
    if (existsSync(folder)) return;
    await this.#makeFolder(dirname(folder));
    await mkdir(folder, { recursive: true });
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
