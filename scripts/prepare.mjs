// Installs and builds whatever is missing or out of date, so that a fresh clone needs no set-up.
// It prints to standard error alone: standard output belongs to the command that follows.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const at = (path) => join(root, path);

const BUNDLERS = ['scripts/build-web.mjs', 'scripts/bundle.mjs'];

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function filesUnder(path) {
  if (!existsSync(at(path))) return [];
  if (!statSync(at(path)).isDirectory()) return [path];
  return readdirSync(at(path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

function isInstalled() {
  const { packages } = JSON.parse(readFileSync(at('package-lock.json'), 'utf8'));
  return Object.entries(packages).every(([path, { version, optional }]) => {
    if (path === '' || optional) return true;
    const manifest = at(`${path}/package.json`);
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

function install() {
  console.error('Installing dependencies…');
  // An outer `npm install -g` or `npm pack --dry-run` hands its settings down; they are not ours.
  const flags =
    '--ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund';
  run(`npm ci ${flags} --prefix .`, [], { shell: true });
}

function build() {
  const hash = createHash('sha256');
  const inputs = [
    'src',
    'web',
    'data',
    'templates',
    ...BUNDLERS,
    'tsconfig.json',
    'package-lock.json',
  ];
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(at(file)));
  const [stamp, digest] = [at('dist/.built'), hash.digest('hex')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;

  console.error('Building…');
  rmSync(at('dist'), { recursive: true, force: true });
  run(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')]);
  for (const script of BUNDLERS) run(process.execPath, [script]);
  chmodSync(at('dist/cli/main.js'), 0o755);
  writeFileSync(stamp, digest);
}

if (!isInstalled()) install();
build();
