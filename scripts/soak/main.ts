// Queries, uploads, killed workers and a vanishing folder, against one real server on loopback.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { whole } from '../../src/cli/flags.js';
import { flatness, printFigures } from '../bench/figures.js';
import { CLI, Server } from '../bench/processes.js';
import { Traffic } from './traffic.js';
import { makeVersions } from './versions.js';

const { seconds } = new Command('npm run soak --')
  .option('--seconds <n>', 'how long it runs', whole(10, 3600), 300)
  .parse()
  .opts<{ seconds: number }>();

const scratch = mkdtempSync(join(tmpdir(), 'ifc-graphql-soak-'));
const data = join(scratch, 'data');
const killable = ['--import', new URL('kill-workers.mjs', import.meta.url).href];
try {
  const versions = await makeVersions(scratch);
  await Server.of(
    [...killable, CLI, 'serve', '--port', '0', '--log-level', 'silent', '--data', data],
    async (server) => {
      const traffic = new Traffic(server, versions, data);
      const memory = await server.memoryDuring(() => traffic.run(seconds * 1000));
      const lost = await server.metric('ifc_graphql_workers_lost_total');

      server.child.kill('SIGKILL');
      assert.deepEqual(
        readdirSync(data)
          .filter((name) => !name.startsWith('.ifc-graphql-'))
          .sort(),
        [...traffic.stored.keys()].map((id) => `${id}.ifc`).sort(),
      );
      for (const [id, { bytes }] of traffic.stored)
        assert(readFileSync(join(data, `${id}.ifc`)).equals(bytes));
      assert(lost > 0, 'No worker was killed.');

      console.log(`| In ${seconds} s | Measured | Target |\n| --- | --- | --- |`);
      printFigures([
        ...[...traffic.counts]
          .sort()
          .map(([what, count]) => ({ what, measured: count.toLocaleString('en') })),
        { what: 'Workers killed', measured: String(lost) },
        flatness('The server', memory),
      ]);
    },
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
