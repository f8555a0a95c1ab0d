import assert from 'node:assert/strict';
import { ratio, type Figure } from '../figures.js';
import { CLI, peer, timeProcess } from '../processes.js';
import { checkCommand, countsOf, type Workload } from '../workload.js';

export async function check(workload: Workload): Promise<Figure[]> {
  const { model } = workload;
  const [ours, baseline, lite] = await workload.byTurns(
    checkCommand(model),
    [peer('baseline'), model],
    [peer('ifc-lite'), model],
  );
  assert(ours && baseline && lite);
  assert.deepEqual(countsOf(ours), JSON.parse(baseline.stdout));
  assert.equal(await recordCount(model), Number(lite.stdout.trim().split('\n').at(-1)));
  return [
    ratio('`check`, against the baseline', [ours.seconds, baseline.seconds], 's', ['≤', 1.25]),
    ratio('`check`, against `@ifc-lite/parser` only parsing', [ours.seconds, lite.seconds], 's', [
      '<',
      1,
    ]),
    ratio(
      'Its peak memory, against the baseline’s',
      [ours.peakBytes / 1e6, baseline.peakBytes / 1e6],
      'MB',
      ['≤', 1.4],
    ),
  ];
}

async function recordCount(model: string): Promise<number> {
  const { stdout } = await timeProcess(
    CLI,
    'query',
    model,
    '--query',
    '{ models { entityCounts { count } } }',
  );
  const { data } = JSON.parse(stdout) as {
    data: { models: [{ entityCounts: { count: number }[] }] };
  };
  return data.models[0].entityCounts.reduce((sum, { count }) => sum + count, 0);
}
