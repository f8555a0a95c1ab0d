// Records what the release answers, for test/compatibility. Run it only to add a case.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import {
  buildClientSchema,
  getIntrospectionQuery,
  printSchema,
  type IntrospectionQuery,
} from 'graphql';
import { input, type Target } from '../test/compatibility/cases/case.js';
import { ask, GROUPS } from '../test/compatibility/cases/index.js';
import { SCHEMA_PATH, writeRecording } from '../test/compatibility/recordings.js';

const RELEASE = 'dfd6944';

const [checkout] = process.argv.slice(2);
if (!checkout) throw new Error('Usage: npm run record:release -- PATH_TO_BUILT_CHECKOUT');
const root = resolve(checkout);
const main = join(root, 'dist/cli/main.js');

// A recording of newer code would bless whatever that code broke.
if (!execFileSync('git', ['-C', root, 'rev-parse', 'HEAD']).toString().startsWith(RELEASE)) {
  throw new Error(`${root} is not at the release, ${RELEASE}.`);
}

async function run(args: string[]): ReturnType<Target['run']> {
  const child = spawn(process.execPath, [main, ...args]);
  const [bytes, stderr] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { code: child.exitCode, bytes, stderr };
}

async function addressIn(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const url = /(http:\S+\/)graphql/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error('The server ended before it listened.');
}

async function schemaOf(url: string): Promise<string> {
  const response = await fetch(`${url}graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: getIntrospectionQuery({ inputValueDeprecation: true }) }),
  });
  const { data } = (await response.json()) as { data: IntrospectionQuery };
  return printSchema(buildClientSchema(data));
}

const scratch = mkdtempSync(join(tmpdir(), 'ifc-graphql-'));
const flags = ['--templates', input('templates'), '--port', '0', '--log-level', 'error'];
const server = spawn(process.execPath, [main, 'serve', input('models'), ...flags], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const url = await addressIn(server.stdout);
  const target: Target = { url, root, run, newFolder: () => mkdtempSync(join(scratch, 'case-')) };
  writeFileSync(SCHEMA_PATH, gzipSync(await schemaOf(url), { level: 9 }));
  for (const [group, cases] of Object.entries(GROUPS)) {
    const answers: Record<string, unknown> = {};
    for (const [name, question] of Object.entries(cases)) {
      answers[name] = await ask(question, target);
    }
    writeRecording(group, answers);
  }
} finally {
  server.kill();
  rmSync(scratch, { recursive: true, force: true });
}
