import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from './package-path.js';

/** A hash of the code in a package's folder, and of the versions that it asks for. */
export function buildTagOf(folder: string): string {
  const scripts = readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => `dist/${name.replaceAll('\\', '/')}`);
  const hash = createHash('sha256');
  for (const name of ['package.json', ...scripts.sort()])
    hash.update(readFileSync(join(folder, name)));
  return hash.digest('hex').slice(0, 12);
}

/**
 * An ETag takes this, as answers change between builds of one version too. It is read at the start:
 * an update may replace the files under a running server.
 */
export const BUILD_TAG = buildTagOf(packagePath(''));
