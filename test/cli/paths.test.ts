// What the commands make of the paths and folders that they are given.
import fs, { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { runCli, serveCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { nameTemplate, wallsModel } from '../support/walls.js';

const RULES = { 'rules/named.mvdxml': nameTemplate('Named', 'Wall 1') };
const CHECK = ['--templates', 'rules', '--template', 'Named'];
const NO_MODEL = zipSync({ 'a.pdf': strToU8('%PDF'), 'b.pdf': strToU8('%PDF') });
const latin1 = (folder: string, name: string) =>
  Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'latin1')]);

async function idsOf(cwd: string, ...args: string[]) {
  const { stdout, stderr } = await runCli(['query', ...args, '--query', '{ models { id } }'], {
    cwd,
  });
  return { ids: stdout && JSON.parse(stdout).data.models.map(({ id }) => id), stderr };
}

it('reads files and folders whose names are not UTF-8', async () => {
  const cwd = folderWith({ 'm/a.ifc': wallsModel(1), 'rules/other.txt.bak': '' });
  mkdirSync(latin1(cwd, 'm/Süd'));
  writeFileSync(latin1(cwd, 'm/Süd/K\x81che.zip'), zipSync({ 'a.ifc': strToU8(wallsModel(2)) }));
  writeFileSync(latin1(cwd, 'rules/Prüfung.mvdxml'), nameTemplate('Named', 'Wall 1'));
  const checked = await runCli(['check', 'm', ...CHECK], { cwd });
  expect([checked.code, checked.stdout]).toEqual([
    1,
    expect.stringMatching(/Süd\/K%81che: Named: 1 passed, 1 failed/),
  ]);
  // This is what Node makes of such a name when a shell passes it.
  expect((await idsOf(cwd, 'm/S\ufffdd')).ids).toEqual(['K%81che']);
  const server = await serveCli(['m'], { cwd });
  expect((await server.data('{ model(id: "Süd/K%81che") { fileName revision } }')).model).toEqual({
    fileName: 'K%81che.zip',
    revision: expect.any(String),
  });
});

describe.each(['gone.ifc', 'share'])('the dangling link %s', (name) => {
  const cwd = folderWith({ 'm/a.ifc': wallsModel(1), ...RULES });
  symlinkSync('nowhere', join(cwd, 'm', name));
  const named = new RegExp(`${name.replace('.ifc', '')}.*The link leads to nothing`);

  it.each([
    ['check', ...CHECK],
    ['check', '--rules', 'rules/named.mvdxml'],
    ['export', '--output', 'out'],
    ['query', '--query', '{ elements { totalCount } }'],
  ])('is named by %s %s, which exits 2', async (command, ...flags) => {
    const { code, stdout, stderr } = await runCli([command, 'm', ...flags], { cwd });
    expect([code, stdout + stderr]).toEqual([2, expect.stringMatching(named)]);
  });

  it('is an unreadable model to serve, unless it is excluded', async () => {
    const response = await (await serveCli(['m'], { cwd })).request('tables/elements.csv');
    expect([response.status, await response.text()]).toEqual([422, expect.stringMatching(named)]);
    expect((await runCli(['check', 'm', ...CHECK, '--exclude', name], { cwd })).code).toBe(0);
  });
});

it('passes over clutter with a line for each, but refuses it when it is named', async () => {
  const copies = ['#recycle', '$RECYCLE.BIN', 'x/#snapshot', '@Recently-Snapshot', '~snapshot'];
  const cwd = folderWith({
    ...Object.fromEntries(
      [...copies, 'snapshots'].map((name) => [`m/${name}/a.ifc`, wallsModel(1)]),
    ),
    'm/drawings.zip': NO_MODEL,
    ...RULES,
  });
  symlinkSync('nowhere', join(cwd, 'm/notes.pdf'));
  const { ids, stderr } = await idsOf(cwd, 'm');
  expect(ids).toEqual(['snapshots/a']);
  for (const name of [...copies, 'drawings.zip', 'notes.pdf'])
    expect(stderr).toContain(`${name} is passed over: `);
  expect((await idsOf(cwd, 'm/#recycle')).ids).toEqual(['a']);
  const named = await runCli(['check', 'm', 'm/drawings.zip', ...CHECK], { cwd });
  expect([named.code, named.stdout + named.stderr]).toEqual([
    2,
    expect.stringContaining('holds no .ifc file'),
  ]);
});

it.each([
  [['old'], ['a', 'b-WIP', 'x/d']],
  [
    ['*-wip.*', 'x/old/'],
    ['a', 'old/c', 'x/d'],
  ],
  [
    ['./m/old', 'x/**'],
    ['a', 'b-WIP'],
  ],
  [['**/old/*.{ifc,zip}'], ['a', 'b-WIP', 'x/d']],
])('--exclude %j leaves %j', async (patterns, ids) => {
  const names = ['a', 'b-WIP', 'old/c', 'x/d', 'x/old/e'];
  const cwd = folderWith(Object.fromEntries(names.map((name) => [`m/${name}.ifc`, ''])));
  expect((await idsOf(cwd, 'm', ...patterns.flatMap((each) => ['--exclude', each]))).ids).toEqual(
    ids,
  );
});

it('expands wildcards in every path that the shell has left', async () => {
  const cwd = folderWith({ 'm/a.ifc': wallsModel(1), 'm/b.ifc': wallsModel(2), ...RULES });
  const checked = await runCli(['check', 'm/*.ifc', '--rules', 'rules/*.mvdxml'], { cwd });
  expect([checked.code, checked.stdout]).toEqual([1, expect.stringContaining('Wall 2')]);
  const none = await runCli(['check', 'm/a.ifc', 'm/*.ifczip', ...CHECK], { cwd });
  expect([none.code, none.stderr]).toEqual([
    2,
    'ifc-graphql: No file or folder matches m/*.ifczip\n',
  ]);
  const server = await serveCli(['--templates', 'r*/*'], {
    cwd,
    env: { IFC_GRAPHQL_MODELS: 'm/?.ifc' },
  });
  expect(
    (await server.data('{ elements(where: { passing: "Named" }) { totalCount } }')).elements
      .totalCount,
  ).toBe(2);
});

it('warns of a variable that the operation does not declare', async () => {
  const query =
    'query A($type: [String!]) { elements(where: { ifcTypes: $type }) { totalCount } } query B($typ: Int) { elements(first: $typ) { totalCount } }';
  const cwd = folderWith({ 'a.ifc': wallsModel(1) });
  const run = (variables: object) =>
    runCli(
      [
        'query',
        'a.ifc',
        '--query',
        query,
        '--operation',
        'A',
        '--variables',
        JSON.stringify(variables),
      ],
      { cwd },
    );
  expect(await run({ typ: ['IfcDoor'] })).toMatchObject({
    code: 0,
    stderr:
      'ifc-graphql: The query declares no variable "typ", so its value is not used. Did you mean "type"?\n',
  });
  expect((await run({ type: ['IfcDoor'] })).stderr).toBe('');
});

describe('a file that another program has open, as Windows reports it', () => {
  /** Fails the first `times` renames onto the file. */
  function holdOpen(name: string, times: number) {
    const { rename } = fs.promises;
    const spy = vi.spyOn(fs.promises, 'rename').mockImplementation(async (from, to) => {
      if (String(to).endsWith(name) && times-- > 0)
        throw Object.assign(new Error('EPERM'), { code: 'EPERM' });
      return rename(from, to);
    });
    syncBuiltinESMExports();
    onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
  }
  async function exported() {
    const cwd = folderWith({
      'a.ifc': wallsModel(1),
      'out/models.csv': 'old',
      'out/properties.csv': 'old',
    });
    const run = await runCli(
      ['export', 'a.ifc', '--output', 'out', '--table', 'models,elements,properties'],
      { cwd },
    );
    const isOld = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8') === 'old';
    return {
      ...run,
      files: Object.fromEntries(
        readdirSync(join(cwd, 'out')).map((name) => [name, isOld(name) ? 'old' : 'new']),
      ),
    };
  }

  it('is waited for', async () => {
    holdOpen('properties.csv', 2);
    expect((await exported()).files).toEqual({
      'elements.csv': 'new',
      'models.csv': 'new',
      'properties.csv': 'new',
    });
  });

  it('is named, and the earlier files are put back', async () => {
    holdOpen('properties.csv', Infinity);
    const { code, stderr, files } = await exported();
    expect([code, stderr, files]).toEqual([
      2,
      expect.stringContaining('properties.csv is open in another program'),
      { 'models.csv': 'old', 'properties.csv': 'old' },
    ]);
  });
});

it('takes no setting from the variables that Kubernetes sets for a Service of our name', () => {
  const address = 'tcp://127.0.0.1:1';
  const variables = {
    PORT: address,
    SERVICE_HOST: '127.0.0.1',
    SERVICE_PORT: '1',
    SERVICE_PORT_HTTP: '1',
    PORT_1_TCP: address,
    PORT_1_TCP_PROTO: 'tcp',
    PORT_1_TCP_PORT: '1',
    PORT_1_TCP_ADDR: '127.0.0.1',
  };
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`IFC_GRAPHQL_${name}`, value);
  const flags = () =>
    createProgram()
      .commands[0].action(() => {})
      .parse([], { from: 'user' })
      .opts();
  expect(flags()).toEqual({ port: 4000, host: '127.0.0.1' });
  vi.stubEnv('IFC_GRAPHQL_PORT', 'udp://[::1]:1');
  expect(flags().port).toBe(4000);
  vi.stubEnv('IFC_GRAPHQL_PORT', '81');
  expect(flags().port).toBe(81);
});
