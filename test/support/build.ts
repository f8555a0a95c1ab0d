// Runs once before all tests. They run dist/, so it must never be older than src/.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync, utimesSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;

export function setup() {
  const record = join(root, 'dist/.tsbuildinfo');
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' });
  if (sources.every((file) => changedAt(join(root, 'src', file)) < changedAt(record))) return;
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc], { cwd: root, stdio: 'inherit' });
  // tsc leaves its record alone when the sources have new times but the same text.
  utimesSync(record, new Date(), new Date());
}
