import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ratio, type Figure } from '../figures.js';
import { renumbered } from '../grow.js';
import { CLI } from '../processes.js';
import { baselineCommand, type Workload } from '../workload.js';

const BUDGET_MB = 2500;
/** Up to the name of a wall, a slab, a door or a window. */
const NAMED = /=\s*IFC(?:WALL|WALLSTANDARDCASE|SLAB|DOOR|WINDOW)\s*\('[^']*',[^,]*,'/g;
const EVERY = 10;

/** The model against its next export: every record has another number, and some elements another name. */
export async function revisions(workload: Workload): Promise<Figure[]> {
  const { model, scratch } = workload;
  const next = join(scratch, 'next.ifc');
  let seen = 0;
  const edit = (start: string): string => (seen++ % EVERY === 0 ? `${start}New ` : start);
  const text = renumbered(readFileSync(model, 'latin1'), 1).replace(NAMED, edit);
  writeFileSync(next, text, 'latin1');

  const budget = ['--memory', `${BUDGET_MB}MB`];
  const [baseline, diff, since] = await workload.byTurns(
    baselineCommand(model),
    { args: [CLI, 'diff', model, next, ...budget] },
    { args: [CLI, 'check', next, '--since', model, ...budget] },
  );
  assert(baseline && diff && since);
  const changed = Math.ceil(seen / EVERY);
  assert.match(diff.stdout, new RegExp(`\\b0 added, 0 removed, ${changed} changed`));
  assert.match(since.stdout, /\b0 newly failing, [\d,]+ still failing, 0 fixed, 0 gone/);
  const peak = Math.max(diff.peakBytes, since.peakBytes) / 1e6;
  return [
    ratio('`diff` of two revisions, whole process', [diff.seconds, baseline.seconds], 's', [
      '≤',
      4,
    ]),
    ratio('`check --since`, whole process', [since.seconds, baseline.seconds], 's', ['≤', 4]),
    ratio('Their peak memory, against `--memory`', [peak, BUDGET_MB], 'MB', ['≤', 1]),
  ];
}
