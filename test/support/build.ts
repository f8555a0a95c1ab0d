// Runs once before all tests. They run dist/, so it must never be older than src/.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;

export function setup() {
  const record = join(root, 'dist/.tsbuildinfo');
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' });
  if (sources.some((file) => changedAt(join(root, 'src', file)) >= changedAt(record)))
    compile(record);
  // Once there is a bundle, the command runs that.
  const bundle = join(root, 'dist/bundle');
  if (existsSync(bundle) && changedAt(bundle) < changedAt(record))
    execFileSync(process.execPath, ['scripts/bundle.mjs'], { cwd: root, stdio: 'inherit' });
}

function compile(record: string) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc], { cwd: root, stdio: 'inherit' });
  // tsc leaves its record alone when the sources have new times but the same text.
  utimesSync(record, new Date(), new Date());
}
