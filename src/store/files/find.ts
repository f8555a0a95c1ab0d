import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { systemCodeOf } from '../../common/errors.js';

/** A file or folder to serve, and which files count within a folder. */
export interface Root {
  readonly path: string;
  readonly accepts: (fileName: string) => boolean;
  /** The files that lie in it get their ids from it, even if an earlier root holds them too. */
  readonly namesItsFiles?: boolean;
}

export interface FoundFile {
  readonly id: string;
  readonly path: string;
  readonly size: number;
  /** Differs whenever the content may. */
  readonly signature: string;
}

/** Is told of a file or folder that cannot be looked at. Unless it throws, the search goes on. */
export type OnBlocked = (error: unknown, path: string) => void;

interface Entry {
  readonly path: string;
  readonly real: string;
  /** Under its root, with forward slashes. */
  readonly relative: string;
  readonly stats: Stats;
  /** It lies in a root that names its files, and is not just linked from there. */
  readonly isPreferred: boolean;
}

/** Hidden files, editors' lock files, and the resource forks of an unpacked macOS archive. */
export const IGNORED = /^(\.|~\$|__MACOSX$|node_modules$)/;

/** Every file under the roots, once, with an id of its own. A root that is gone holds none. */
export async function findFiles(
  roots: readonly Root[],
  withoutExtension: (name: string) => string,
  onBlocked: OnBlocked,
): Promise<FoundFile[]> {
  const walks = roots.map((root) => walk(resolve(root.path), '', { ...root, onBlocked }, []));
  const entries = (await Promise.all(walks)).flat();
  const preferred = new Set(entries.filter((each) => each.isPreferred).map(({ real }) => real));
  const files = new Map<string, FoundFile>();
  const seen = new Set<string>();
  const displaced: Entry[] = [];
  const add = (id: string, { path, stats }: Entry): void =>
    void files.set(id, { id, path, size: stats.size, signature: signatureOf(stats) });

  for (const entry of entries) {
    if (seen.has(entry.real) || (preferred.has(entry.real) && !entry.isPreferred)) continue;
    seen.add(entry.real);
    const id = withoutExtension(entry.relative);
    if (files.has(id)) displaced.push(entry);
    else add(id, entry);
  }
  // Of two files with one name the first keeps it. The other gains its folder or its extension.
  for (const entry of displaced) {
    const plain = withoutExtension(entry.relative);
    const isBeside = dirname(files.get(plain)?.path ?? '') === dirname(entry.path);
    const rootFolder = basename(dirname(entry.path.slice(0, 1 - entry.relative.length)));
    const wanted = isBeside ? entry.relative : `${rootFolder}/${plain}`;
    let id = wanted;
    for (let copy = 2; files.has(id); copy++) id = `${wanted}~${copy}`;
    add(id, entry);
  }
  return [...files.values()];
}

/** The part of a signature that a rename leaves as it is. */
export function stampOf(stats: Stats): string {
  return `${stats.ino}:${stats.size}:${stats.mtimeMs}`;
}

export function isStamped({ signature }: FoundFile, stamp: string): boolean {
  return signature.startsWith(`${stamp}:`);
}

function signatureOf(stats: Stats): string {
  return `${stampOf(stats)}:${stats.ctimeMs}`;
}

async function walk(
  path: string,
  relative: string,
  root: Root & { readonly onBlocked: OnBlocked },
  ancestors: readonly string[],
): Promise<Entry[]> {
  try {
    const [stats, real] = [await stat(path), await realpath(path)];
    if (!stats.isDirectory()) {
      // A file that is named outright counts, whatever its extension.
      const counts = stats.isFile() && (relative === '' || root.accepts(basename(path)));
      const isPreferred = !!root.namesItsFiles && real === join(ancestors[0] ?? '', relative);
      const entry = { path, real, relative: relative || basename(path), stats, isPreferred };
      return counts ? [entry] : [];
    }
    if (ancestors.includes(real)) return [];
    const names = (await readdir(path, { withFileTypes: true }))
      .filter((child) => !IGNORED.test(child.name) && (!child.isFile() || root.accepts(child.name)))
      .map((child) => child.name)
      .sort(plainFilesFirst);
    const children = names.map((name) =>
      walk(join(path, name), relative ? `${relative}/${name}` : name, root, [...ancestors, real]),
    );
    return (await Promise.all(children)).flat();
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === 'ENOENT' || code === 'ENOTDIR' || code === 'ELOOP') return [];
    // Every ext4 volume has this folder, and only root may look into it.
    if (code === 'EACCES' && basename(path) === 'lost+found') return [];
    root.onBlocked(error, path);
    return [];
  }
}

/** So that `a.ifc` keeps its id when `a.gz` or `a.ifczip` appears beside it. */
function plainFilesFirst(a: string, b: string): number {
  const rank = (name: string): number => (/\.(ifc|mvdxml)$/i.test(name) ? 0 : 1);
  return rank(a) - rank(b) || (a < b ? -1 : 1);
}
