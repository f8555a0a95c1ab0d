// The history, with real processes that are killed.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { A, B, C, filesOf, historyClient, idOf, idsOf } from '../history/support.js';
import { serveHistory } from '../history/support.js';
import { CLI, listening, start } from '../support/cli.js';
import { folderWith, storedIn } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';

type Client = ReturnType<typeof historyClient>;
type Restarted = Awaited<ReturnType<typeof serveHistory>>;

const PRELOAD = pathToFileURL(packagePath('test/support/kill-at-step.mjs')).href;
const KEEP = 2;

async function dataWith(...uploads: string[]) {
  const server = await serveHistory({ keep: KEEP, cache: false });
  for (const each of uploads) await server.put(each);
  await server.stop();
  return server.folder;
}

/**
 * Kills a server after its first change to the disk, another after its second, and so on, until one
 * finishes `work`. That one is killed the moment that it has. Gives the number of steps.
 */
async function killAtEachStep(
  original: string,
  work: (server: Client) => Promise<unknown>,
  expectSound: (server: Restarted, isDone: boolean) => Promise<void>,
) {
  for (let step = 1; ; step++) {
    const data = folderWith();
    cpSync(original, data, { recursive: true });
    const flags = ['--port', '0', '--data', data, '--keep', String(KEEP), '--no-cache'];
    const started = start(process.execPath, ['--import', PRELOAD, CLI, 'serve', ...flags], {
      env: { KILL_AT_STEP: String(step), KILL_IN: data },
    });
    const isDone = await Promise.race([
      listening(started)
        .then((server) => work(historyClient(server)))
        .then(() => !!started.child.kill('SIGKILL'))
        .catch(() => started.ended.then(() => false)),
      started.ended.then(() => false),
    ]);
    expect((await started.ended).signal).toBe('SIGKILL');

    const server = await serveHistory({ data, keep: KEEP });
    await server.scan();
    await expectSound(server, isDone);
    for (const { id, revisions } of (await server.data('{ models { id revisions { id } } }'))
      .models)
      for (const each of revisions) expect(idOf(await server.download(each.id, id))).toBe(each.id);
    await server.stop();
    expect([step, ...filesOf(data, 'incoming'), ...filesOf(data, 'trash')]).toEqual([step]);
    expect(storedIn(data).filter((name) => name !== 'a.ifc')).toEqual([]);
    if (isDone) return step;
  }
}

describe('a kill at each step', { timeout: 1_200_000 }, () => {
  it('of an upload that trims leaves the old revision or the new, and the new once acknowledged', async () => {
    const outcomes = new Set<string>();
    const steps = await killAtEachStep(
      await dataWith(A, B),
      async (server) => expect(await server.put(C)).toBe(200),
      async (server, isDone) => {
        const file = readFileSync(join(server.folder, 'a.ifc'), 'utf8');
        expect(isDone ? [C] : [B, C]).toContain(file);
        expect(await server.ids()).toEqual(file === C ? idsOf(C, B) : idsOf(B, A));
        outcomes.add(`${idOf(file)} ${isDone}`);
      },
    );
    expect([steps > 10, outcomes.size]).toEqual([true, 3]);
  });

  it('of making the history for a folder that has none leaves its file as the first revision', async () => {
    const steps = await killAtEachStep(
      folderWith({ 'a.ifc': A }),
      async (server) => {
        const metrics = async () => (await server.request('metrics')).text();
        while (!(await metrics()).includes('ifc_graphql_history_waiting 0'))
          await new Promise((resolve) => setTimeout(resolve, PATIENT.interval));
      },
      async (server) => {
        expect([await server.ids(), filesOf(server.folder, 'models').length]).toEqual([
          idsOf(A),
          1,
        ]);
      },
    );
    expect(steps).toBeGreaterThan(10);
  });

  it('of a deletion leaves what a second one finishes', async () => {
    const steps = await killAtEachStep(
      await dataWith(A, B),
      async (server) => expect(await server.remove()).toBe(204),
      async (server, isDone) => {
        expect(isDone ? [404] : [204, 404]).toContain(await server.remove());
        expect(filesOf(server.folder, 'models')).toEqual([]);
      },
    );
    expect(steps).toBeGreaterThan(3);
  });
});
