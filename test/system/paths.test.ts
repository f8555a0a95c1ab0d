// The built command line, as a process of its own, on folders that are not in order.
import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { CLI, listening, start } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { nameTemplate, wallsModel } from '../support/walls.js';

function untidyFolder() {
  const cwd = folderWith({
    'm/a.ifc': wallsModel(1),
    'm/#recycle/a.ifc': wallsModel(5),
    'm/drawings.zip': zipSync({ 'a.pdf': strToU8('%PDF') }),
    'rules/named.mvdxml': nameTemplate('Named', 'Wall 1'),
  });
  writeFileSync(Buffer.from(`${cwd}/m/Küche.ifc`, 'latin1'), wallsModel(2));
  return cwd;
}

it('check reads a name that is not UTF-8, whoever expands the wildcard, and names a dangling link', async () => {
  const cwd = untidyFolder();
  const check = (path: string) =>
    start(
      'sh',
      [
        '-c',
        `exec "$0" "$1" check ${path} --templates rules --template Named`,
        process.execPath,
        CLI,
      ],
      { cwd },
    ).ended;
  const stdout = expect.stringMatching(
    /Küche: Named: 1 passed, 1 failed[^]*Total: 2 passed, 1 failed/,
  );
  for (const path of ['m/*.ifc', '"m/*.ifc"'])
    expect(await check(path)).toMatchObject({ code: 1, stdout });
  symlinkSync('nowhere', join(cwd, 'm/gone.ifc'));
  const all = await check('m');
  expect(all).toMatchObject({ code: 2, stdout });
  expect(all.stdout + all.stderr).toMatch(/gone.*The link leads to nothing/);
});

it('serve starts beside its Kubernetes Service, and logs clutter and vanishing folders', async () => {
  const cwd = untidyFolder();
  // The port must be the default one, so the test takes a loopback address that nothing else uses.
  const args = [
    CLI,
    'serve',
    'm',
    '--templates',
    'rules',
    '--host',
    '127.0.0.77',
    '--poll',
    '0.05',
  ];
  const server = await listening(
    start(process.execPath, args, { cwd, env: { IFC_GRAPHQL_PORT: 'tcp://127.0.0.1:1' } }),
  );
  expect(server.url).toBe('http://127.0.0.77:4000/');
  const failures = async () =>
    (await server.request('tables/conformance.csv?template=Named&status=FAIL')).text();
  expect(await failures()).toContain('Wall 2');
  for (const name of ['m', 'rules']) renameSync(join(cwd, name), join(cwd, `${name}-away`));
  await expect.poll(server.stderr, PATIENT).toMatch(/passed over[^]*template file cannot be read/);
  await expect.poll(server.stderr, PATIENT).toMatch(/\/m","error":"the folder is missing/);
  expect([await failures(), (await server.request('ready')).status]).toEqual([
    expect.stringContaining('Wall 2'),
    503,
  ]);
  for (const name of ['m', 'rules']) renameSync(join(cwd, `${name}-away`), join(cwd, name));
  await expect.poll(server.stderr, PATIENT).toContain('folder is back');
  await expect.poll(async () => (await server.request('ready')).status, PATIENT).toBe(200);
});
