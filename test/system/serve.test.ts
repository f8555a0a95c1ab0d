// Signals, limits and faults of a server that has a process of its own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, listening, runCli, serveCli, spawnServer, start } from '../support/cli.js';
import { clientOf, subscribe } from '../support/client.js';
import { crowd, neighbours, walls } from '../support/crowd.js';
import { folderWith, storedIn } from '../support/files.js';
import { PATIENT, rawRequest } from '../support/raw-http.js';
import { wallsModel } from '../support/walls.js';

const COUNT = '{ elements { totalCount } }';
const put = (body: string) => ({ method: 'PUT', body });
const metric = async (server, name: string) =>
  Number(
    new RegExp(`^ifc_graphql_${name} (\\d+)`, 'm').exec(
      await (await server.request('metrics')).text(),
    )?.[1],
  );

describe('serve', () => {
  it('serves the sample on loopback, names a taken port, and stops on Ctrl-C', async () => {
    const server = await spawnServer();
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await server.data('{ models { id error } }')).toEqual({
      models: [{ id: 'building', error: null }],
    });
    const { port } = new URL(server.url);
    expect(await runCli(['serve', '--port', port, '--log-level', 'silent'])).toMatchObject({
      code: 2,
      stderr: `ifc-graphql: Port ${port} is already in use. Choose another with --port, or a free one with --port 0.\n`,
    });
    server.child.kill('SIGINT');
    expect((await server.ended).code).toBe(0);
  });

  it('takes its options from the environment, logs JSON, and logs no token', async () => {
    const env = {
      IFC_GRAPHQL_MODELS: folderWith({ 'a\nb.ifc': wallsModel(2) }),
      IFC_GRAPHQL_TOKEN: 'sesame',
      IFC_GRAPHQL_LOG_LEVEL: 'debug',
    };
    const server = await spawnServer([], { env });
    for (const path of ['graphql?token=sesame', 'sesame'])
      expect((await server.request(path)).status).toBe(401);
    const reader = clientOf(server.url, { authorization: 'Bearer sesame' });
    expect(await reader.data(COUNT)).toEqual({ elements: { totalCount: 2 } });
    server.child.kill();
    const { stdout, stderr } = await server.ended;
    const lines = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(expect.objectContaining({ msg: 'model opened', model: 'a\nb' }));
    expect(lines).toContainEqual(
      expect.objectContaining({ msg: 'request', path: '/graphql', status: 200 }),
    );
    expect(stdout + stderr).not.toContain('sesame');
  });

  it('lets a running request finish on SIGTERM, and ends subscriptions', async () => {
    const server = await spawnServer(['--data', folderWith()]);
    const subscription = await subscribe(server);
    const upload = rawRequest(server.url, { method: 'PUT', path: '/models/a' });
    upload.sent.write(wallsModel(1).slice(0, 50));
    await expect.poll(() => metric(server, 'requests_working'), PATIENT).toBe(1);
    server.child.kill('SIGTERM');
    expect(await subscription.text()).toContain('event: complete');
    upload.sent.end(wallsModel(1).slice(50));
    expect([(await upload.answer).status, (await server.ended).code]).toEqual([201, 0]);
  });

  it('keeps an acknowledged upload through kill -9, and clears an unfinished one', async () => {
    const data = folderWith();
    const server = await spawnServer(['--data', data]);
    const unfinished = rawRequest(server.url, { method: 'PUT', path: '/models/a' });
    unfinished.sent.write(wallsModel(9));
    await expect.poll(() => storedIn(data), PATIENT).toHaveLength(1);
    expect((await server.request('models/a', put(wallsModel(2)))).status).toBe(201);
    server.child.kill('SIGKILL');
    await server.ended;

    const again = await serveCli(['--data', data]);
    expect([await again.data(COUNT), storedIn(data)]).toEqual([
      { elements: { totalCount: 2 } },
      ['a.ifc'],
    ]);
  });

  it.skipIf(process.platform === 'win32')(
    'keeps the previous version when the disk takes no more',
    async () => {
      const data = folderWith({ 'a.ifc': wallsModel(1) });
      const limited = [
        '-c',
        'ulimit -f 64 && exec "$@"',
        'sh',
        process.execPath,
        CLI,
        'serve',
        '--port',
        '0',
        '--data',
        data,
      ];
      const server = await listening(start('sh', limited));
      const response = await server.request('models/a', put(wallsModel(5000)));
      expect([response.status, (await response.json()).error.code]).toEqual([507, 'OUT_OF_SPACE']);
      expect([storedIn(data), readFileSync(join(data, 'a.ifc'), 'utf8')]).toEqual([
        ['a.ifc'],
        wallsModel(1),
      ]);
      expect((await server.request('models/a', put(wallsModel(2)))).status).toBe(200);
    },
  );

  it.skipIf(process.platform === 'win32')('replaces a worker that dies', async () => {
    const env = {
      NODE_OPTIONS: `--import ${new URL('../../scripts/soak/kill-workers.mjs', import.meta.url)}`,
    };
    const server = await spawnServer([folderWith({ 'a.ifc': wallsModel(2) })], { env });
    await server.data(COUNT);
    server.child.kill('SIGUSR2');
    await expect.poll(() => metric(server, 'workers_lost_total'), PATIENT).toBe(1);
    expect((await server.data('{ elements { nodes { name } } }')).elements.nodes).toHaveLength(2);
  });

  it('stops a query before a small heap is full, and goes on serving', async () => {
    const env = { NODE_OPTIONS: '--max-old-space-size=200 --max-semi-space-size=4' };
    const small = await spawnServer([folderWith({ 'crowd.ifc': crowd(2500) })], { env });
    const query = walls(100, neighbours('name hasAssignments { name }'));
    const { data, errors } = await small.graphql(query);
    expect(data ?? null).toBeNull();
    expect(errors!.map(({ extensions, message }) => `${extensions.code}: ${message}`)).toEqual([
      'RESULT_TOO_LARGE: The server has too little memory free. Ask for a smaller page with "first", or for fewer fields.',
    ]);
    expect((await small.data(walls(1, 'name'))).elements.nodes).toEqual([{ name: 'Wall 1' }]);
  });
});
