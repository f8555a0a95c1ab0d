import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packagePath } from '../../src/common/package-path.js';
import { CACHE_IN_DATA } from '../../src/store/cache/open-cache.js';
import { HISTORY_IN_DATA } from '../../src/store/history/format.js';

export const SAMPLE = packagePath('sample/building.ifc');
export const sampleText = () => readFileSync(SAMPLE, 'utf8');

export type Files = Record<string, string | Uint8Array>;

const made: string[] = [];

/** A new folder that holds the given files. It is removed when the test file ends. */
export function folderWith(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'ifc-graphql-'));
  made.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** All that a data folder holds, at any depth, but for its cache and its history. */
export const storedIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.startsWith(CACHE_IN_DATA) && !name.startsWith(HISTORY_IN_DATA))
    .sort();

export function removeFolders() {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
}
