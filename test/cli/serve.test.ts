// Faults and signals. A server has a process of its own where the test is about that process.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI, listening, runCli, serveCli, spawnServer, start } from '../support/cli.js';
import { clientOf } from '../support/client.js';
import { folderWith } from '../support/files.js';
import { PATIENT, rawRequest } from '../support/raw-http.js';
import { reuseThreads } from '../support/threads.js';
import { cutShort, wallsModel } from '../support/walls.js';

const COUNT = '{ elements { totalCount } }';
const put = (body: string) => ({ method: 'PUT', body });
const subscribe = (server) =>
  server.request('graphql?query=subscription{modelChanged{id change}}', {
    headers: { accept: 'text/event-stream' },
  });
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

  it.each([
    [['no-such.ifc'], {}, 'There is no such file or folder: no-such.ifc'],
    [['--port', '70000'], {}, 'Give a whole number from 0 to 65535.'],
    [[], { IFC_GRAPHQL_HOST: '0.0.0.0', IFC_GRAPHQL_ANONYMOUS: 'false' }, 'Refusing to listen'],
  ])('does not start with %j %j', async (args, env, message) => {
    expect(await runCli(['serve', ...args], { env })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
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

  it('tells a subscriber of a broken export, and then of a good one', async () => {
    const folder = folderWith({ 'a.ifc': wallsModel(1) });
    const server = await serveCli([folder, '--poll', '0.02']);
    await server.data(COUNT);
    const events = (await subscribe(server)).body.pipeThrough(new TextDecoderStream()).getReader();
    for (const [text, change, totalCount] of [
      [cutShort(wallsModel(2)), 'REJECTED', 1],
      [wallsModel(2), 'UPDATED', 2],
    ]) {
      writeFileSync(join(folder, 'a.ifc'), text);
      let heard = '';
      while (!heard.includes(change)) heard += (await events.read()).value;
      expect(heard).toContain(`data: {"data":{"modelChanged":{"id":"a","change":"${change}"}}}`);
      expect(await server.data(COUNT)).toEqual({ elements: { totalCount } });
    }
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
    await expect.poll(() => readdirSync(data), PATIENT).toHaveLength(1);
    expect((await server.request('models/a', put(wallsModel(2)))).status).toBe(201);
    server.child.kill('SIGKILL');
    await server.ended;

    const again = await serveCli(['--data', data]);
    expect([await again.data(COUNT), readdirSync(data)]).toEqual([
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
      expect([readdirSync(data), readFileSync(join(data, 'a.ifc'), 'utf8')]).toEqual([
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

  it('fails a model whose load runs over the worker’s time, and stays up', async () => {
    // No new thread starts within a millisecond, but one that is reused might.
    reuseThreads(false);
    onTestFinished(() => reuseThreads(true));
    const server = await serveCli(['--worker-timeout', '0.001']);
    const { models } = await server.data('{ models { error } }');
    expect(models[0].error).toContain('ran over its limit of 0.001 s');
    expect((await server.request('ready')).status).toBe(200);
  });
});
