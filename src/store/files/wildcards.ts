// Wildcards match in any letter case, as extensions do.
import { lstatSync } from 'node:fs';
import { join, parse, relative, sep } from 'node:path';
import type { Minimatch } from 'minimatch';
import { UserError } from '../../common/errors.js';
import { systemPath } from '../../common/file-names.js';
import { OLD_COPIES } from './clutter.js';
import { childrenOf, isAbsence, type IsExcluded } from './find.js';

const WILDCARD = /[*?[{]/;
/** Node puts this for the bytes of an argument that are not UTF-8. */
const LOST_BYTE = '\ufffd';

async function globOf(pattern: string): Promise<Minimatch> {
  const { Minimatch } = await import('minimatch');
  return new Minimatch(pattern, {
    nocase: true,
    dot: true,
    nocomment: true,
    nonegate: true,
    matchBase: true,
    windowsPathsNoEscape: true,
  });
}

/** Does what a shell would have, as those of Windows do not. A path that exists is taken as it is. */
export async function expandWildcards(paths: readonly string[]): Promise<string[]> {
  const expanded = paths.map(async (path) => {
    if (exists(path) || !isPattern(path)) return path;
    const { root } = parse(path);
    const matches = await matchesOf(
      root,
      path.slice(root.length).split(sep === '/' ? '/' : /[\\/]/),
    );
    if (matches.length === 0) throw new UserError('BAD_PATH', `No file or folder matches ${path}`);
    return matches.sort();
  });
  return (await Promise.all(expanded)).flat();
}

async function matchesOf(folder: string, [name, ...rest]: readonly string[]): Promise<string[]> {
  if (name === undefined) return exists(folder) ? [folder] : [];
  const path = join(folder, name);
  if (exists(path) || !isPattern(name)) return matchesOf(path, rest);
  const all = await childrenOf(folder || '.').catch((error: unknown) => {
    if (isAbsence(error)) return [];
    throw error;
  });
  const children = all.filter((each) => !OLD_COPIES.test(each.name));
  const descend = async (into: typeof children, names: readonly string[]): Promise<string[]> =>
    (await Promise.all(into.map((each) => matchesOf(join(folder, each.name), names)))).flat();
  if (name === '**') {
    const deeper = rest.length > 0 ? children.filter(({ isFolder }) => isFolder) : [];
    return [...(await matchesOf(folder || '.', rest)), ...(await descend(deeper, [name, ...rest]))];
  }
  const glob = await globOf(name.normalize());
  const isMatch = (child: string): boolean =>
    name.includes(LOST_BYTE)
      ? systemPath(child).toString() === name
      : glob.match(child.normalize());
  return descend(
    children.filter((each) => isMatch(each.name)),
    rest,
  );
}

/** Makes the test for `--exclude`. A pattern may start at the served folder, or as a path does. */
export async function exclusionOf(patterns: readonly string[]): Promise<IsExcluded> {
  const globs = await Promise.all(
    patterns.map((each) => globOf(each.normalize().replace(/^\.[\\/]|[\\/]$/g, ''))),
  );
  return (path, underRoot) =>
    globs.some((glob) =>
      [underRoot, relative('.', path), path].some((each) => glob.match(each.normalize())),
    );
}

function isPattern(text: string): boolean {
  return WILDCARD.test(text) || text.includes(LOST_BYTE);
}

function exists(path: string): boolean {
  try {
    // A dangling link exists too, and must be named rather than left out.
    return !!lstatSync(systemPath(path));
  } catch {
    return false;
  }
}
