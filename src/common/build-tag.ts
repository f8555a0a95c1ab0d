import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { hashOfOwnFiles } from './own-files.js';
import { packagePath } from './package-path.js';

interface Manifest {
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
}

/** A hash of a package's code, tables and templates, and of the installed versions of what it uses. */
export function buildTagOf(folder: string): string {
  const own = join(folder, 'package.json');
  // A release may be given its number after the build.
  const hash = createHash('sha256').update(hashOfOwnFiles(folder)).update(readFileSync(own));
  const { resolve } = createRequire(own);
  for (const name of Object.keys(manifestAt(own).dependencies ?? {})) {
    const manifests = resolve.paths(name)?.map((each) => join(each, name, 'package.json'));
    const installed = manifests?.find((each) => existsSync(each));
    hash.update(`${name}@${installed && manifestAt(installed).version}`);
  }
  return hash.digest('hex').slice(0, 12);
}

function manifestAt(path: string): Manifest {
  return JSON.parse(readFileSync(path, 'utf8')) as Manifest;
}

/**
 * ETags and the cache on disk take this, as answers change between builds of one version too. It is
 * read at the start: an update may replace the files under a running server.
 */
export const BUILD_TAG = buildTagOf(packagePath(''));
