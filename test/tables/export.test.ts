import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith, SAMPLE, sampleText } from '../support/files.js';
import { startServer } from '../support/server.js';
import { cutShort, wallsModel } from '../support/walls.js';
import { bytesOf, get, readCsv, SURFACE } from './support.js';

const server = await startServer();
const served = async (file: string, query = {}) =>
  bytesOf(await get(server, `tables/${file}`, query));

it('writes every table with the bytes that the server gives, each with its own flags', async () => {
  const output = join(folderWith(), 'new/folder');
  const { code, stdout } = await runCli([
    ...['export', SAMPLE, '--output', output, '--format', 'parquet', '--template', SURFACE],
    ...['--status', 'FAIL', '--property', 'NetSideArea', '--group-by', 'storey'],
  ]);
  const failing = { template: SURFACE, status: 'FAIL' };
  const queries = {
    ...{ models: {}, elements: { property: 'NetSideArea' }, properties: {} },
    ...{ conformance: failing, violations: failing },
    ...{ summary: { template: SURFACE, groupBy: 'STOREY' }, concepts: {}, diagnostics: {} },
  };
  const names = Object.keys(queries).map((name) => `${name}.parquet`);
  expect([code, stdout]).toEqual([0, names.map((name) => `${join(output, name)}\n`).join('')]);
  expect(readdirSync(output).sort()).toEqual(names.sort());
  for (const [name, query] of Object.entries(queries)) {
    const written = readFileSync(join(output, `${name}.parquet`));
    expect(written.equals(await served(`${name}.parquet`, query)), name).toBe(true);
  }
});

it('gives a table that is alone all of its flags', async () => {
  const output = folderWith();
  const flags = ['--template', SURFACE, '--reason', 'INVALID', '--dialect', 'european'];
  await runCli(['export', SAMPLE, '--output', output, '--table', 'elements', ...flags]);
  const query = { template: SURFACE, reason: 'INVALID', dialect: 'european' };
  expect(readFileSync(join(output, 'elements.csv'))).toEqual(await served('elements.csv', query));
});

it('keeps the earlier files if a model cannot be read, unless it is told to go on', async () => {
  const cwd = folderWith({
    'in/a.ifc': wallsModel(2),
    'in/z.ifc': cutShort(wallsModel(2)),
    'out/models.csv': 'earlier',
  });
  const args = ['export', 'in', '--output', 'out', '--table', 'models,elements'];
  const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
  expect(await runCli(args, { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Model "z" cannot be read: .* pass --skip-unreadable\./),
  });
  expect([readdirSync(join(cwd, 'out')), read('models.csv')]).toEqual([['models.csv'], 'earlier']);

  expect(await runCli([...args, '--skip-unreadable'], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('z (z.ifc) cannot be read: '),
  });
  expect(readCsv(read('models.csv')).map(({ error }) => error !== '')).toEqual([false, true]);
  expect(readCsv(read('elements.csv'))).toHaveLength(2);
});

it('leaves no debris if it cannot write', async () => {
  const output = folderWith();
  mkdirSync(join(output, 'models.csv'));
  const { code, stderr } = await runCli([
    'export',
    SAMPLE,
    '--output',
    output,
    '--table',
    'models,elements',
  ]);
  expect([code, readdirSync(output)]).toEqual([2, ['models.csv']]);
  expect(stderr).toContain(`Cannot write to ${output}: EISDIR.`);
});

it.each([
  [['--table', 'element'], 'Unknown table "element". Did you mean "elements"'],
  [['--table', 'models', '--view', 'x'], '"view" does not apply to models as csv.'],
  [['--table', 'conformance', '--status', 'UNMET'], 'None of these tables has the status UNMET.'],
  [['--table', 'summary', '--property', 'x'], '--property needs --group-by PROPERTY'],
])('refuses %j', async (args, message) => {
  const { code, stderr } = await runCli(['export', SAMPLE, '--output', folderWith(), ...args]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it('gives check the conformance rows of the readable models, where the template applies', async () => {
  const cwd = folderWith({ 'building.ifc': sampleText(), 'z.ifc': '' });
  const template = 'Body Geometry General';
  const { code, bytes } = await runCli(['check', '.', '--template', template, '--format', 'csv'], {
    cwd,
  });
  const all = readCsv(await served('conformance.csv', { template }));
  const applicable = all.filter(({ status }) => status !== 'NOT_APPLICABLE');
  expect(applicable.length).toBeLessThan(all.length);
  expect([code, readCsv(bytes)]).toEqual([2, applicable]);
});
