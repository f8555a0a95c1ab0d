import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { megabytes, ratio, type Cost, type Figure } from '../figures.js';
import { firstAnswers } from '../first-answers.js';
import { TEMPLATE } from '../queries.js';
import { tessellated } from '../tessellated.js';
import { baselineCommand, basicsCommand, basicsPassed, type Workload } from '../workload.js';
import { checkFigures } from './check.js';

export async function first(workload: Workload, model = workload.model): Promise<Figure[]> {
  const [baseline, basics] = await workload.byTurns(baselineCommand(model), basicsCommand(model));
  assert(baseline && basics);
  const { costs, ...answers } = await firstAnswers(workload, model);
  assert.deepEqual(answers.summary, JSON.parse(baseline.stdout));
  assert.deepEqual(answers.templates[TEMPLATE], answers.summary);
  assert.equal(basicsPassed(basics), answers.basics);

  const time = (what: string, { seconds }: Cost, limit: number): Figure =>
    ratio(what, [seconds, baseline.seconds], 's', ['≤', limit]);
  const peaks = [costs.summary.peakBytes / 1e6, baseline.peakBytes / 1e6] as const;
  const templates = Object.keys(answers.templates).length;
  return [
    time('Model Basics, whole process', basics, 1.25),
    time('`serve`, from start to the first summary', costs.summary, 0.9),
    ratio('Its peak memory then', peaks, 'MB', ['≤', 1.1]),
    time('A restart with `--cache`, to a new page of failures with violations', costs.restart, 0.3),
    time('The first property filter, model open', costs.filter, 0.4),
    time(`All ${templates} built-in templates, model open`, costs.templates, 1),
    time(`The view ${answers.view}, model open`, costs.view, 1),
  ];
}

/** The same rows on a model that is as large, and in all else unlike the given one. */
export async function otherMakeUp(workload: Workload): Promise<Figure[]> {
  const { size } = statSync(workload.model);
  const model = tessellated(size, join(workload.scratch, 'tessellated.ifc'));
  const figures = [...(await checkFigures(workload, model)), ...(await first(workload, model))];
  return figures.map((each) => ({
    ...each,
    what: `Tessellated, ${megabytes(size)}: ${each.what}`,
  }));
}
