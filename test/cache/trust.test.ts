// A file that is replaced by one of the same size and date.
import fs, { statSync, utimesSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Revision } from '../../src/store/revision.js';
import { atEnd } from '../support/cleanup.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { startServer, type TestServer } from '../support/server.js';
import { wallsModel } from '../support/walls.js';
import { newCache, served } from './support.js';

const QUERY = '{ elements(models: ["a"]) { nodes { name } } }';
const nameOf = async (server: TestServer) =>
  (await server.graphql(QUERY)).data?.elements.nodes[0].name;

/** A model `a` that has been answered for, and the way to replace it. */
async function answered(others: Record<string, string> = { 'b.ifc': wallsModel(2) }) {
  const folder = folderWith(others);
  const path = join(folder, 'a.ifc');
  const write = (name: string) => {
    writeFileSync(path, wallsModel(1, name));
    utimesSync(path, 1e9, 1e9);
  };
  write('Old');
  const options = { models: [folder], cache: newCache(), logLevel: 'silent' as const };
  expect((await served(options, nameOf))[0]).toBe('Old 1');
  return { path, options, write };
}

/** As on a disk that keeps no change time. */
function freezeDates(path: string) {
  const [frozen, { stat }] = [statSync(path), fs.promises];
  const spy = vi
    .spyOn(fs.promises, 'stat')
    .mockImplementation(async (each, how) => (each === path && !how ? frozen : stat(each, how)));
  syncBuiltinESMExports();
  atEnd(() => (spy.mockRestore(), syncBuiltinESMExports()));
}

it('an unchanged file is not read before a restarted server answers for it', async () => {
  const { options } = await answered();
  const spy = vi.spyOn(Revision.prototype, 'readHash').mockReturnValue(new Promise(() => {}));
  atEnd(() => spy.mockRestore());
  expect(await served(options, nameOf)).toEqual(['Old 1', []]);
});

it('a file of the same size and date is new at once, by its change time', async () => {
  const { options, write } = await answered();
  write('New');
  expect((await served(options, nameOf))[0]).toBe('New 1');
});

describe('a file that looks the same in every way', () => {
  it.each([
    ['in a portfolio', undefined],
    ['as the only model', {}],
  ])('is found out behind the first answer, %s, and for good', async (_, others) => {
    const { path, options, write } = await answered(others);
    freezeDates(path);
    write('New');
    await served(options, (server) => expect.poll(() => nameOf(server), PATIENT).toBe('New 1'));
    expect((await served(options, nameOf))[0]).toBe('New 1');
  });

  it('is found out while the server runs', async () => {
    const { path, options, write } = await answered();
    freezeDates(path);
    const server = await startServer({ ...options, pollMs: 2 });
    const disguised: string[] = [];
    server.app.store.events.on('disguised', (id) => disguised.push(id));
    for (const name of ['New', 'Now']) {
      await server.data('{ elements { nodes { globalId } } }');
      write(name);
      await expect.poll(() => nameOf(server), PATIENT).toBe(`${name} 1`);
    }
    expect(disguised).toEqual(['a', 'a']);
  });

  it('never gets its old answer from a command', async () => {
    const { path, options, write } = await answered();
    const query = () => runCli(['query', path, '--cache', options.cache, '--query', QUERY]);
    expect((await query()).stdout).toContain('Old 1');
    freezeDates(path);
    write('New');
    expect((await query()).stdout).toContain('New 1');
  });
});
