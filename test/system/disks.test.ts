// Real servers on real mounts: tmpfs, and exFAT, which ignores letter case. Mounting needs root.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { withOpened } from '../cache/support.js';
import { A, B, C, filesOf, historyClient, idOf, idsOf, save } from '../history/support.js';
import { atEnd } from '../support/cleanup.js';
import { runCli, spawnCli, spawnServer, start } from '../support/cli.js';
import { folderWith, storedIn } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { nameTemplate, wallsModel } from '../support/walls.js';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { env, encoding: 'utf8', stdio: 'pipe' }).trim();
const unmount = (path: string) => run('umount', '--lazy', path);

function unmountAtEnd(path: string) {
  atEnd(() => readFileSync('/proc/mounts', 'utf8').includes(` ${path} `) && unmount(path));
}

function newTmpfs(path: string, files: Record<string, string> = {}) {
  mkdirSync(path, { recursive: true });
  run('mount', '-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', path);
  unmountAtEnd(path);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  return path;
}

async function newExfat() {
  const [image, path] = [join(folderWith({ disk: '' }), 'disk'), folderWith()];
  truncateSync(image, 8 << 20);
  run('mkfs.exfat', image);
  const device = run('losetup', '--find', '--show', image);
  atEnd(() => run('losetup', '--detach', device));
  // With -d the driver stays in the foreground, as our child.
  const driver = start('mount.exfat-fuse', ['-d', device, path], { env }).child;
  unmountAtEnd(path);
  await expect.poll(() => readFileSync('/proc/mounts', 'utf8'), PATIENT).toContain(` ${path} `);
  return { path, driver };
}

async function serve(...args: string[]) {
  const server = await spawnServer([...args, '--poll', '0.05']);
  return {
    ...server,
    put: async (id: string, body: string | Buffer, headers = {}) =>
      (await server.request(id, { method: 'PUT', body, headers })).status,
    state: async () =>
      Object.fromEntries(
        (await server.data('{ models { id updateError } }')).models.map(({ id, updateError }) => [
          id,
          updateError,
        ]),
      ),
  };
}

// CI must not pass for want of the right to mount.
describe.skipIf(process.getuid?.() !== 0 && !process.env.CI)('as root', () => {
  it.each(['data', 'data/share'])('an unmounted %s is told from deleted models', async (place) => {
    const top = folderWith({ [`${place}/stray.ifc`]: wallsModel(9) });
    const disk = newTmpfs(join(top, 'disk'), { 'a.ifc': wallsModel(1) });
    const mount = () => run('mount', '--bind', disk, join(top, place));
    mount();
    unmountAtEnd(join(top, place));
    const server = await serve('--data', join(top, 'data'));
    const [a, b] = ['a', 'b'].map((name) => `${place}/${name}`.slice('data/'.length));
    expect(await server.put(`models/${b}`, wallsModel(2))).toBe(201);
    expect(await server.put(`models/${b}`, gzipSync(wallsModel(2)))).toBe(200);
    const count = async () => (await server.request('odata/elements/$count')).text();
    expect([await count(), storedIn(disk)]).toEqual(['3', ['a.ifc', 'b.ifc.gz']]);

    unmount(join(top, place));
    const why = expect.stringContaining('no longer mounted');
    await expect.poll(server.state, PATIENT).toEqual({ [a]: why, [b]: why });
    expect([await count(), (await server.request('ready')).status]).toEqual(['3', 503]);
    expect([await server.put(`models/${a}`, wallsModel(5)), readdirSync(join(top, place))]).toEqual(
      [503, ['stray.ifc']],
    );

    mount();
    await expect.poll(server.state, PATIENT).toEqual({ [a]: null, [b]: null });
    for (const name of storedIn(disk)) rmSync(join(disk, name));
    await expect.poll(server.state, PATIENT).toEqual({});
    expect((await server.request('ready')).status).toBe(200);
  });

  it('a cache on a full or read-only disk is done without, and still read', async () => {
    const cache = newTmpfs(join(folderWith(), 'disk'), {});
    const models = folderWith({ 'a.ifc': wallsModel(1), 'b.ifc': wallsModel(2) });
    const check = (name: string, ...flags: string[]) =>
      runCli(['check', join(models, name), ...flags]);
    const expectWarning = async (code: string) => {
      const [{ stderr, ...plain }, cached] = [
        await check('b.ifc'),
        await check('b.ifc', '--cache', cache),
      ];
      expect(cached).toMatchObject(plain);
      expect(cached.stderr.replace(stderr, '')).toMatch(
        new RegExp(`^[^\\n]*\\(${code}\\)[^\\n]*\\n$`),
      );
    };
    const first = await check('a.ifc', '--cache', cache);
    const entries = readdirSync(cache);

    expect(() => writeFileSync(join(cache, 'filler'), Buffer.alloc(1 << 26))).toThrow('ENOSPC');
    await expectWarning('ENOSPC');
    rmSync(join(cache, 'filler'));
    expect(readdirSync(cache)).toEqual(entries);

    run('mount', '-o', 'remount,ro', cache);
    await expectWarning('EROFS');
    expect(await withOpened(() => check('a.ifc', '--cache', cache))).toEqual([first, []]);
  });

  it('a disk that fills at any step harms neither the history nor the file', async () => {
    const [data, share] = [newTmpfs(join(folderWith(), 'disk')), folderWith({ 'w.ifc': A })];
    const server = historyClient(await serve(share, '--data', data, '--no-cache'));
    for (const each of [A, B]) await server.put(each);
    await expect.poll(() => filesOf(data, 'models').length, PATIENT).toBe(3);
    const filler = join(data, 'filler');
    const fill = () => expect(() => writeFileSync(filler, Buffer.alloc(1 << 24))).toThrow('ENOSPC');
    fill();

    // Each try has one more page of room, and so gets further: the file, its copy, its entry.
    const next = `${C}/* ${randomBytes(6000).toString('hex')} */`;
    const before = filesOf(data, '.');
    let pages = 0;
    for (let status; (status = await server.put(next)) !== 200; pages++) {
      const file = readFileSync(join(data, 'a.ifc'), 'utf8');
      expect([status, file, await server.ids()]).toEqual([507, B, idsOf(B, A)]);
      expect([filesOf(data, '.'), storedIn(data)]).toEqual([before, ['a.ifc', 'filler']]);
      truncateSync(filler, readFileSync(filler).length - 4096);
    }
    expect([pages > 5, await server.ids()]).toEqual([true, idsOf(next, B, A)]);

    fill();
    save(join(share, 'w.ifc'), C);
    await expect.poll(() => server.ids('w'), PATIENT).toEqual(idsOf(C, A));
    await expect.poll(server.stderr, PATIENT).toContain('history cannot be kept');
    expect(String(await server.download(idOf(A), 'w'))).toBe(A);
    expect(await server.remove()).toBe(204);
    await expect.poll(() => filesOf(data, 'models').length, PATIENT).toBe(2);
  });

  it('a disk that ignores letter case takes no second id for a file, and its failure drops no model', async () => {
    const { path, driver } = await newExfat();
    const server = await serve('--data', path);
    const template = nameTemplate('Named', 'Wall 1');
    const house = wallsModel(1);
    expect([
      await server.put('models/House', house),
      await server.put('models/Süd/Packed', gzipSync(house)),
      await server.put('templates/Mine', template),
    ]).toEqual([201, 201, 201]);
    for (const id of ['house', 'HOUSE.ifc', 'Süd/packed', 'SÜD/other'])
      for (const body of [wallsModel(2), gzipSync(wallsModel(2))])
        expect([id, await server.put(`models/${id}`, body, { 'if-none-match': '*' })]).toEqual([
          id,
          409,
        ]);
    expect(await server.put('templates/mine', template)).toBe(409);
    expect((await server.request('models/house', { method: 'DELETE' })).status).toBe(404);
    expect(readFileSync(join(path, 'House.ifc'), 'utf8')).toBe(house);

    // exFAT has no hard links, which an export would rather keep the earlier files with.
    const exporting = [
      'export',
      join(path, 'House.ifc'),
      '--output',
      join(path, 'out'),
      '--table',
      'models,elements',
    ];
    for (const round of [1, 2])
      expect([round, (await spawnCli(exporting)).code]).toEqual([round, 0]);
    expect(readdirSync(join(path, 'out')).sort()).toEqual(['elements.csv', 'models.csv']);

    driver.kill('SIGKILL');
    const why = expect.stringContaining('the system answers ENOTCONN');
    await expect.poll(server.state, PATIENT).toEqual({ House: why, 'Süd/Packed': why });
    expect(await server.put('models/House', house)).toBe(503);
  });

  it('a file that the system will not replace is named, and the other files are put back', async () => {
    const cwd = folderWith({
      'a.ifc': wallsModel(1),
      'out/models.csv': 'old',
      'out/elements.csv': 'old',
    });
    // A rename onto a mounted file fails with EBUSY.
    for (const name of ['a.ifc', 'out/elements.csv']) {
      run('mount', '--bind', join(cwd, name), join(cwd, name));
      unmountAtEnd(join(cwd, name));
    }
    const { code, stderr } = await spawnCli(
      ['export', 'a.ifc', '--output', 'out', '--table', 'models,elements'],
      { cwd },
    );
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('elements.csv is open in another program'),
    ]);
    expect(
      readdirSync(join(cwd, 'out')).map((name) => readFileSync(join(cwd, 'out', name), 'utf8')),
    ).toEqual(['old', 'old']);
    expect(await (await serve('--data', cwd)).put('models/a', wallsModel(2))).toBe(409);
  });
});
