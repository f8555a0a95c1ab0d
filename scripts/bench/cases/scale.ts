import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { megabytes, ratio, rounded, type Cost, type Figure } from '../figures.js';
import { firstAnswers } from '../first-answers.js';
import { timeProcess } from '../processes.js';
import {
  basicsCommand,
  basicsPassed,
  checkCommand,
  countsOf,
  times,
  type Workload,
} from '../workload.js';

export async function tenTimes(workload: Workload): Promise<Figure[]> {
  const copies = Math.max(1, Math.floor(workload.copiesFor(statSync(workload.model).size) / 10));
  const [small, large] = [workload.grown(copies), workload.grown(10 * copies)];
  const [check, checkOfTen, basics, basicsOfTen] = await workload.byTurns(
    ...[checkCommand, basicsCommand].flatMap((command) => [command(small), command(large)]),
  );
  assert(check && checkOfTen && basics && basicsOfTen);
  const [once, tenfold] = [
    await firstAnswers(workload, small),
    await firstAnswers(workload, large),
  ];

  assert.deepEqual(countsOf(checkOfTen), times(countsOf(check), 10));
  assert.deepEqual([basics, basicsOfTen].map(basicsPassed), [once.basics, tenfold.basics]);
  assert.equal(tenfold.filtered, 10 * once.filtered);
  for (const [ref, counts] of Object.entries(once.templates))
    assert.deepEqual(tenfold.templates[ref], times(counts, 10), ref);

  const growth = (name: string, before: Cost, after: Cost): Figure[] => {
    const what = `${10 * copies} copies against ${copies}, ${name}`;
    return [
      ratio(`${what}: time`, [after.seconds, before.seconds], 's', ['≤', 12]),
      ratio(`${what}: memory`, [after.peakBytes / 1e6, before.peakBytes / 1e6], 'MB', ['≤', 12]),
    ];
  };
  const served = [
    ['load', 'load'],
    ['summary', 'the first summary'],
    ['restart', 'a restart with `--cache`'],
    ['filter', 'the first property filter'],
    ['templates', 'all templates'],
    ['view', `the view ${once.view}`],
  ] as const;
  return [
    ...growth('`check`', check, checkOfTen),
    ...growth('Model Basics', basics, basicsOfTen),
    ...served.flatMap(([key, name]) => growth(name, once.costs[key], tenfold.costs[key])),
  ];
}

export async function gigabyte(workload: Workload): Promise<Figure[]> {
  const copies = workload.copiesFor(1e9);
  const model = workload.grown(copies);
  const { size } = statSync(model);
  const run = await timeProcess(checkCommand(model));
  if (model !== workload.model) rmSync(model);
  assert.deepEqual(
    countsOf(run),
    times(countsOf(await timeProcess(checkCommand(workload.seed))), copies),
  );
  return [
    {
      what: `\`check\` on a model of ${megabytes(size)}`,
      measured: `${rounded(run.seconds)} s, ${megabytes(run.peakBytes)}`,
    },
  ];
}
