import type { Stats } from 'node:fs';
import { lstat, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { systemCodeOf } from '../../common/errors.js';
import { pathOfBytes, systemPath } from '../../common/file-names.js';
import { HIDDEN, OLD_COPIES } from './clutter.js';

/** A file or folder to serve, by its full path, and which files count within a folder. */
export interface Root {
  readonly path: string;
  readonly accepts: (fileName: string) => boolean;
  /** The files that lie in it get their ids from it, even if an earlier root holds them too. */
  readonly namesItsFiles?: boolean;
}

export type IsExcluded = (path: string, underRoot: string) => boolean;

export interface Entry {
  readonly path: string;
  readonly real: string;
  /** The path under its root, with forward slashes. */
  readonly relative: string;
  readonly stats: Stats;
  /** It lies in a root that names its files, and is not just linked from there. */
  readonly isPreferred: boolean;
  /** Why it has no content to read. */
  readonly fault?: string;
}

/** What tells a folder from another that comes to stand at its path. */
export interface Folder {
  readonly identity: string;
  readonly isMountPoint: boolean;
  readonly isLinked: boolean;
  /** No folder is at the path, and this is the one above it. */
  readonly isParent?: boolean;
}

/** The maps are by path. */
export interface Search {
  /** The files are in the order of the roots, and one that two paths lead to is here twice. */
  readonly entries: readonly Entry[];
  /** The folders that were listed, and for a file that is named outright, the one that it is in. */
  readonly folders: ReadonlyMap<string, Folder>;
  /** The system's error for each file or folder that could not be looked at. */
  readonly blocked: ReadonlyMap<string, unknown>;
  readonly oldCopies: readonly string[];
}

export const DANGLING = 'The link leads to nothing.';

/** A folder that never comes to rest must not hold up the scan. */
const MOST_PASSES = 3;

/**
 * Goes through the roots. A root that is gone holds nothing. A folder that goes during a pass would
 * seem to be there with its files deleted, so such a pass is made again.
 */
export async function search(roots: readonly Root[], isExcluded: IsExcluded): Promise<Search> {
  for (let passes = 1; ; passes++) {
    const { isTorn, ...found } = await pass(roots, isExcluded);
    if (!isTorn || passes === MOST_PASSES) return found;
  }
}

async function pass(
  roots: readonly Root[],
  isExcluded: IsExcluded,
): Promise<Search & { readonly isTorn: boolean }> {
  let isTorn = false;
  const folders = new Map<string, Folder>();
  const blocked = new Map<string, unknown>();
  const oldCopies: string[] = [];

  async function walk(
    root: Root,
    path: string,
    under: string,
    ancestors: readonly string[],
    mayBeLink = true,
  ): Promise<Entry[]> {
    const entry = { path, real: path, relative: under || basename(path), isPreferred: false };
    try {
      const stats = await stat(systemPath(path));
      const unlinked = join(ancestors.at(-1) ?? '', basename(path));
      const real = mayBeLink ? await realPathOf(path) : unlinked;
      if (!stats.isDirectory()) {
        // A file that is named outright counts, whatever its extension.
        if (under !== '' && !root.accepts(basename(path))) return [];
        const isPreferred = !!root.namesItsFiles && real === join(ancestors[0] ?? '', under);
        const fault = stats.isFile()
          ? undefined
          : 'The file cannot be read: it is not a regular file.';
        return [{ ...entry, real, stats, isPreferred, fault }];
      }
      if (ancestors.includes(real)) return [];
      const children = (await childrenOf(path))
        .filter(({ name, isFile }) => !isFile || root.accepts(name))
        .sort((a, b) => plainFilesFirst(a.name, b.name));
      folders.set(path, await folderOf(real, stats, real !== unlinked));
      const walks = children.flatMap(({ name, isFile, isFolder }) => {
        const [child, relative] = [join(path, name), under ? `${under}/${name}` : name];
        if (isExcluded(child, relative)) return [];
        if (!OLD_COPIES.test(name))
          return walk(root, child, relative, [...ancestors, real], !isFile && !isFolder);
        oldCopies.push(child);
        return [];
      });
      const entries = (await Promise.all(walks)).flat();
      if (identityOf(await stat(systemPath(path))) !== identityOf(stats)) isTorn = true;
      return entries;
    } catch (error) {
      if (!isAbsence(error)) {
        blocked.set(path, error);
        return [];
      }
      const stats = await lstat(systemPath(path)).catch(() => undefined);
      const isLink = !!stats?.isSymbolicLink();
      if (folders.has(path) || (under !== '' && !isLink)) isTorn = true;
      return stats && isLink ? [{ ...entry, stats, fault: DANGLING }] : [];
    }
  }

  async function walkRoot(root: Root): Promise<Entry[]> {
    const entries = await walk(root, root.path, '', []);
    if (folders.has(root.path)) return entries;
    try {
      const real = await realPathOf(dirname(root.path));
      const folder = await folderOf(real, await stat(systemPath(real)), false);
      folders.set(root.path, { ...folder, isParent: true });
    } catch (error) {
      if (!isAbsence(error)) blocked.set(root.path, error);
    }
    return entries;
  }

  const entries = (await Promise.all(roots.map(walkRoot))).flat();
  return { entries, folders, blocked, oldCopies, isTorn };
}

/** What a folder holds that is not hidden. */
export async function childrenOf(
  folder: string,
): Promise<{ name: string; isFile: boolean; isFolder: boolean }[]> {
  // Node can only join bytes to bytes, which it must do where a disk does not tell files from folders.
  const bytes = Buffer.from(systemPath(folder));
  const children = await readdir(bytes, { withFileTypes: true, encoding: 'buffer' });
  return children
    .map((each) => ({
      name: pathOfBytes(each.name),
      isFile: each.isFile(),
      isFolder: each.isDirectory(),
    }))
    .filter(({ name }) => !HIDDEN.test(name));
}

export function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'ELOOP'].includes(systemCodeOf(error) ?? '');
}

/** Whether `path` is `folder`, or lies in it. */
export function isWithin(path: string, folder: string): boolean {
  return (path + sep).startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

async function realPathOf(path: string): Promise<string> {
  return pathOfBytes(await realpath(systemPath(path), 'buffer'));
}

async function folderOf(real: string, stats: Stats, isLinked: boolean): Promise<Folder> {
  const isMountPoint = (await stat(systemPath(dirname(real)))).dev !== stats.dev;
  return { identity: identityOf(stats), isMountPoint, isLinked };
}

function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

/** `a.ifc` must get the id `a`, though `a.gz` or `a.ifczip` lies beside it. */
function plainFilesFirst(a: string, b: string): number {
  const rank = (name: string): number => (/\.(ifc|mvdxml)$/i.test(name) ? 0 : 1);
  return rank(a) - rank(b) || (a < b ? -1 : 1);
}
