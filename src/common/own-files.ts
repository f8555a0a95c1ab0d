import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from './package-path.js';

const DECIDING_FILES = { dist: /\.js$/, data: /\.json$/, templates: /\.mvdxml$/ };
/** The bundle is made from the other files, and holds their hash so that a start need not read them. */
const BUNDLE = 'dist/bundle/';

/** A hash of a package's code, tables and templates. */
export function hashOfOwnFiles(folder = packagePath('')): string {
  const files = Object.entries(DECIDING_FILES).flatMap(([under, pattern]) =>
    (existsSync(join(folder, under))
      ? readdirSync(join(folder, under), { recursive: true, encoding: 'utf8' })
      : []
    )
      .filter((name) => pattern.test(name))
      .map((name) => `${under}/${name.replaceAll('\\', '/')}`)
      .filter((name) => !name.startsWith(BUNDLE)),
  );
  const hash = createHash('sha256');
  for (const name of ['package.json', ...files.sort()])
    hash.update(name).update(readFileSync(join(folder, name)));
  return hash.digest('hex');
}
