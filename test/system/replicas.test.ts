import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { spawnServer, start } from '../support/cli.js';
import { clientOf } from '../support/client.js';
import { folderWith, sampleText } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { wallsModel } from '../support/walls.js';

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** The example configuration, on ports that are free. */
function startNginx(ports: Record<string, string | number>) {
  const site = readFileSync(packagePath('examples/nginx.conf'), 'utf8').replace(
    /:(4001|4002|8080)/g,
    (_, port) => `:${ports[port]}`,
  );
  const folder = folderWith();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((kind) => `${kind}_temp_path ${kind};`)
    .join('');
  const main = `daemon off; master_process off; pid nginx.pid; events {} http { ${temporary}
    log_format replicas '$upstream_addr $upstream_status'; access_log access.log replicas; ${site} }`;
  writeFileSync(join(folder, 'nginx.conf'), main);
  start('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  return () => readFileSync(join(folder, 'access.log'), 'utf8');
}

it('two replicas behind nginx answer alike, and a paged read outlives one of them', async () => {
  const data = folderWith({ 'building.ifc': sampleText() });
  const url = `http://127.0.0.1:${await freePort()}/bim/`;
  const replica = () => spawnServer(['--data', data, '--public-url', url, '--admin-token', 'key']);
  const replicas = await Promise.all([replica(), replica()]);
  const [first, second] = replicas.map((each) => new URL(each.url).port);
  const accessLog = startNginx({ 4001: first, 4002: second, 8080: new URL(url).port });
  const headers = { authorization: 'Bearer key' };
  const proxy = clientOf(url, headers);
  const direct = replicas.map((each) => clientOf(each.url, headers));
  await expect.poll(async () => (await proxy.request('ready')).status, PATIENT).toBe(200);

  expect(
    (await proxy.request('models/walls', { method: 'PUT', body: wallsModel(300) })).status,
  ).toBe(201);
  await expect
    .poll(async () => (await direct[1].data('{ models { id } }')).models, PATIENT)
    .toHaveLength(2);
  const etags = await Promise.all(
    direct.map(async (each) => (await each.request('tables/elements.csv')).headers.get('etag')),
  );
  expect(etags).toEqual([expect.stringMatching(/".+"/), etags[0]]);
  expect((await (await proxy.request('odata/')).json())['@odata.context']).toBe(
    `${url}odata/$metadata`,
  );

  const query = `query ($first: Int, $after: String) {
    elements(where: { failing: "Surface 3D Geometry" }, first: $first, after: $after) {
      nodes { id conformsTo(template: "Surface 3D Geometry") { reason } } pageInfo { hasNextPage endCursor }
    }
  }`;
  const whole = (await direct[0].data(query, { first: 10_000 })).elements.nodes;
  const paged = [];
  for (let page = 0, after = null; page === 0 || after; page++) {
    const answer = proxy.data(query, { first: 25, after });
    if (page === 6) replicas[0].child.kill('SIGKILL');
    const { nodes, pageInfo } = (await answer).elements;
    paged.push(...nodes);
    after = pageInfo.hasNextPage ? pageInfo.endCursor : null;
  }
  expect(whole.length).toBeGreaterThan(300);
  expect(paged).toEqual(whole);
  expect(accessLog()).toMatch(
    new RegExp(`:${first} 200\n[^]*:${first}, \\S+:${second} 502, 200\n`),
  );
});
