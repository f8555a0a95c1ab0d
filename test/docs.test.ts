// Runs every query and command that the manual shows, and follows its links.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { getOperationAST, parse } from 'graphql';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../src/common/package-path.js';
import { runCli, serveCli, start } from './support/cli.js';
import { folderWith, sampleText } from './support/files.js';
import { startServer } from './support/server.js';

const pages = [
  'README.md',
  ...readdirSync(packagePath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page: string) => readFileSync(packagePath(page), 'utf8');
const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
    ([, body]) => body,
  );
const commandsOf = (page: string) =>
  blocksOf(page, 'sh').flatMap((block) =>
    block
      .replaceAll('\\\n', ' ')
      .split('\n')
      .filter((line) => /^[^#\s]/.test(line)),
  );

/** A count of failures in a text report, a failure in JUnit, or a topic in a BCF archive. */
const REPORTED_FAILURE = /\b[1-9]\d* (fail|error)|<failure |markup\.bcf/;
const CURL = 'curl() { command curl --fail --silent --show-error --noproxy "*" "$@"; }; ';

/** Bash reads each line, as it would for a user. A server must start, and serve a model. */
async function run(line: string, cwd: string) {
  const bash = (script: string) => start('bash', ['-c', script], { cwd }).ended;
  if (!line.startsWith('ifc-graphql ')) return bash(CURL + line);
  const words = await bash(`printf '%s\\0' ${line}`);
  expect(words, line).toMatchObject({ code: 0, stderr: '' });
  const args = words.stdout.split('\0').slice(1, -1);
  if (args[0] !== 'serve') return runCli(args, { cwd });
  const server = await serveCli(args.slice(1), { cwd });
  expect((await server.data('{ models { id } }')).models, line).not.toEqual([]);
  return { code: 0, stdout: '', stderr: '' };
}

const { scripts } = JSON.parse(textOf('package.json'));
const shared = await startServer({ templates: [packagePath('examples')], logLevel: 'silent' });

describe.each(pages)('%s', (page) => {
  it('links to files that exist', () => {
    const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, target]) => target,
    );
    expect(
      targets.filter((target) => !existsSync(join(packagePath(dirname(page)), target))),
    ).toEqual([]);
  });

  it.each(blocksOf(page, 'graphql'))('answers query %#', async (query) => {
    if (getOperationAST(parse(query))?.operation !== 'subscription') {
      expect(await shared.data(query)).toBeTruthy();
      return;
    }
    const response = await shared.request(`graphql?${new URLSearchParams({ query })}`, {
      headers: { accept: 'text/event-stream' },
    });
    // A refused subscription is a short stream of its errors; an accepted one is listened for.
    await expect.poll(() => shared.app.store.events.listenerCount('model')).toBe(2);
    await response.body!.cancel();
  });

  if (commandsOf(page).length === 0) return;
  it('runs its commands', async () => {
    const cwd = folderWith({ 'model.ifc': sampleText(), 'models/model.ifc': sampleText() });
    cpSync(packagePath('examples'), join(cwd, 'examples'), { recursive: true });
    const server = await startServer({
      models: [packagePath('sample')],
      data: folderWith(),
      templates: [packagePath('examples')],
      logLevel: 'silent',
    });

    for (const command of commandsOf(page)) {
      // test/system/package.test.ts, and CI itself, run these.
      const [, script] = /^npm (?:run )?([\w:]+)/.exec(command) ?? [];
      if (script) {
        expect([...Object.keys(scripts), 'install', 'pack']).toContain(script);
        continue;
      }
      const { code, stdout, stderr } = await run(
        command.replaceAll('http://127.0.0.1:4000/', server.url),
        cwd,
      );
      const isFailedCheck = command.startsWith('ifc-graphql check') && code === 1;
      expect(code, `${command}\n${stderr}`).toBe(isFailedCheck ? 1 : 0);
      if (!isFailedCheck) continue;
      const [, output] = /--output (\S+)/.exec(command) ?? [];
      const report = output ? readFileSync(join(cwd, output), 'latin1') : stdout;
      expect(report, command).toMatch(REPORTED_FAILURE);
    }
  });
});

it('lists every page in the README, and shows the mounting example as it is', () => {
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
  expect(blocksOf('docs/api.md', 'js')).toEqual([textOf('examples/mount.mjs')]);
});
