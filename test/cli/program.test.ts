import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { seconds, size } from '../../src/cli/flags.js';
import { createProgram } from '../../src/cli/program.js';
import { showProgress } from '../../src/cli/progress.js';
import { packagePath } from '../../src/common/package-path.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { wallsModel } from '../support/walls.js';

const QUERY = 'query ($n: Int) { elements(first: $n) { nodes { name } } }';
const cwd = folderWith({
  'a.ifc': wallsModel(3),
  'empty.ifc': '',
  'q.graphql': Buffer.from(`\ufeff${QUERY}`, 'utf16le'),
});

describe('the program', () => {
  it('has --version and --help', async () => {
    const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    expect(await runCli(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
    expect(await runCli(['--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/serve[^]*check[^]*query[^]*export/),
    });
    expect(await runCli(['chek'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Did you mean check?'),
    });
  });

  it.each([QUERY, '@q.graphql'])('runs the query %s', async (query) => {
    const { code, stdout } = await runCli(
      ['query', 'a.ifc', '--query', query, '--variables', '{"n":1}'],
      { cwd },
    );
    expect([code, JSON.parse(stdout)]).toEqual([
      0,
      { data: { elements: { nodes: [{ name: 'Wall 1' }] } } },
    ]);
  });

  it('exits 1 on a query with errors, and prints them', async () => {
    const { code, stdout } = await runCli(
      ['query', 'a.ifc', '--query', '{ model(id: "b") { id } }'],
      { cwd },
    );
    expect([code, JSON.parse(stdout).errors[0].extensions.code]).toEqual([1, 'UNKNOWN_MODEL']);
  });

  it.each([
    ['{ elements { totalCount } }', 2],
    ['{ models { error } elements { totalCount } }', 0],
  ])('with a model that cannot be read, %s exits %i', async (query, code) => {
    expect(await runCli(['query', '.', '--query', query], { cwd })).toMatchObject({
      code,
      stdout: expect.stringContaining('"totalCount": 3'),
    });
  });

  it.each([
    [['--query', '@none'], 'Cannot read none: there is no such file.'],
    [['--query', QUERY, '--variables', '{n:1}'], '--variables is not JSON'],
    [['--query', QUERY, '--variables', '[]'], 'must be a JSON object'],
  ])('exits 2 on query %j', async (args, message) => {
    expect(await runCli(['query', 'a.ifc', ...args], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

it('gives every option of serve an environment variable, and every flag a line in the manual', () => {
  const { commands } = createProgram();
  expect(commands[0].options.filter(({ envVar }) => !envVar?.startsWith('IFC_GRAPHQL_'))).toEqual(
    [],
  );
  const manual = readFileSync(packagePath('docs/cli.md'), 'utf8');
  const flags = commands.flatMap(({ options }) => options.map(({ long }) => long));
  expect(flags.filter((flag) => !manual.includes(`\`${flag}`))).toEqual([]);
});

it('reads sizes and times', () => {
  expect(['2GB', '2g', '1.5 MiB', '100', '10kB'].map(size)).toEqual([
    2e9,
    2e9,
    1.5 * 2 ** 20,
    100,
    1e4,
  ]);
  for (const text of ['', 'lots', '-1', '2TB', '1,5GB'])
    expect(() => size(text)).toThrow('Give a size');
  expect(['0.5', '30s', '9999999999'].map(seconds(0))).toEqual([500, 30_000, 2 ** 31 - 1]);
  expect(() => seconds(0)('5m')).toThrow('Give a number of seconds');
});

it.each([true, false])('shows a long load only on a terminal (%s)', (isTTY) => {
  vi.useFakeTimers();
  const events = new EventEmitter();
  const written: string[] = [];
  showProgress({ events }, { isTTY, columns: 80, write: (text) => written.push(text) });
  const revision = { modelId: 'tower' };
  events.emit('progress', revision, 'scanning', 0);
  vi.advanceTimersByTime(1000);
  events.emit('loaded', revision);
  vi.advanceTimersByTime(1000);
  vi.useRealTimers();
  expect(written.slice(-2)).toEqual(
    isTTY ? ['\r\x1b[KLoading tower (scanning, 1 s)', '\r\x1b[K'] : [],
  );
});
