// Runs every query and command that the manual shows, and follows its links.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { getOperationAST, parse } from 'graphql';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../src/common/package-path.js';
import { CLI, listening, start } from './support/cli.js';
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
    const prelude = 'curl() { command curl --fail --silent --show-error --noproxy "*" "$@"; }; ';

    for (const command of commandsOf(page)) {
      // test/system/package.test.ts, and CI itself, run these.
      const [, script] = /^npm (?:run )?([\w:]+)/.exec(command) ?? [];
      if (script) {
        expect([...Object.keys(scripts), 'install', 'pack']).toContain(script);
        continue;
      }
      const line = command
        .replaceAll('http://127.0.0.1:4000/', server.url)
        .replace(/^ifc-graphql /, `exec "${process.execPath}" "${CLI}" `);
      const started = start('bash', ['-c', prelude + line], {
        cwd,
        env: { IFC_GRAPHQL_PORT: '0' },
      });
      if (command.startsWith('ifc-graphql serve')) {
        await listening(started);
        started.child.kill();
      }
      const { code, stderr } = await started.ended;
      expect(
        command.startsWith('ifc-graphql check') ? [0, 1] : [0],
        `${command}\n${stderr}`,
      ).toContain(code);
    }
  });
});

it('lists every page in the README, and shows the mounting example as it is', () => {
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
  expect(blocksOf('docs/api.md', 'js')).toEqual([textOf('examples/mount.mjs')]);
});
