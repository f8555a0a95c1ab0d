import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { flatness, median, millisecondsOf, ratio, rounded, type Figure } from '../figures.js';
import { generatedIds } from '../generated-ids.js';
import { Server } from '../processes.js';
import { checked, type Checked } from '../queries.js';
import type { Workload } from '../workload.js';

const SPECIFICATIONS = 100;
/** A worker keeps the results of four drafts, so memory can be flat only after as many. */
const DRAFTS = 12;

export async function ids(workload: Workload): Promise<Figure[]> {
  const given = readFileSync(workload.ids, 'utf8');
  const generated = await Server.serving([workload.seed], (server) =>
    generatedIds(server, SPECIFICATIONS),
  );
  const [first, second] = [
    await firstCheck(workload, given),
    await firstCheck(workload, generated),
  ];
  assert.equal(
    second.answer.groups.filter(({ applicable }) => applicable > 0).length,
    SPECIFICATIONS,
  );

  const memory = await Server.serving([workload.model], async (server) => {
    await checked(server, { draft: generated });
    return server.memoryDuring(async () => {
      for (let draft = 0; draft < DRAFTS; draft++)
        await checked(server, { draft: `${generated}<!-- ${draft} -->` });
    });
  });
  const baseline = await workload.baselineSeconds();
  const row = (name: string, { seconds, answer: { groups, findings } }: typeof first): Figure =>
    ratio(
      `${name}: ${groups.length} specifications, ${rounded(findings.totalCount)} findings, model open`,
      [seconds, baseline],
      's',
      ['≤', 1.5],
    );
  return [
    row(basename(workload.ids), first),
    row('A generated IDS', second),
    flatness(`${DRAFTS} such files, one after another`, memory),
  ];
}

/** Each run has a new server, so that nothing is known of the model but that it is open. */
async function firstCheck(
  { model, runs }: Workload,
  draft: string,
): Promise<{ seconds: number; answer: Checked }> {
  const durations: number[] = [];
  let answer: Checked | undefined;
  for (let run = 0; run < runs; run++) {
    await Server.serving([model], async (server) => {
      await server.query('{ elements { totalCount } }');
      durations.push(await millisecondsOf(async () => (answer = await checked(server, { draft }))));
    });
  }
  assert(answer);
  return { seconds: median(durations) / 1000, answer };
}
