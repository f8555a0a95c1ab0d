import { readFileSync, readdirSync } from 'node:fs';
import { expect, it } from 'vitest';

import { openModel } from '../../src/ifc/open-model.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { catalogOf, viewOf } from './support.js';

async function run(catalog, modelPath) {
  const check = viewOf(await openModel(referencePath(modelPath)), catalog, catalog.views[0].uuid);
  const ids = [...new Set(check.table.bound.candidates())].sort((a, b) => a - b);
  const cells = ids.flatMap((id) =>
    check.findingsOf(id).map(({ requirement, holds }) => ({ id, concept: requirement, holds })),
  );
  return { check, cells };
}
const load = (path) => catalogOf(readFileSync(referencePath(path)));

describeWithReferenceData('real model views', () => {
  it('gives the published results for the seven walls', async () => {
    const { check, cells } = await run(
      load('cases/model-views/walls.mvdxml'),
      'cases/model-views/walls.ifc',
    );
    const expected = JSON.parse(
      readFileSync(referencePath('cases/model-views/expected.json'), 'utf8'),
    );
    expect(expected).toHaveLength(22);
    for (const { concept, holds, doesNotHold, root } of expected) {
      const own = cells.filter(
        (cell) => check.plan.ruleSet.plan.concepts[cell.concept].concept.uuid === concept,
      );
      expect(Object.fromEntries(own.map((cell) => [cell.id, cell.holds])), root).toEqual(
        Object.fromEntries([
          ...holds.map((id) => [id, true]),
          ...doesNotHold.map((id) => [id, false]),
        ]),
      );
    }
  });

  it('passes the minimal window', async () => {
    const { cells } = await run(load('mvdxml/MinimalWindow.mvdXML'), 'mvdxml/MinimalWindow.ifc');
    expect(cells).toEqual([{ id: 13, concept: 0, holds: true }]);
  });

  const referenceView = load('mvdxml/ReferenceView_V1-2.mvdxml');
  const models = readdirSync(referencePath('models')).filter((file) => file.endsWith('.ifc'));
  it.each(models)(
    'runs the Reference View over %s, undecided only for faults of its own',
    async (file) => {
      const { check, cells } = await run(referenceView, `models/${file}`);
      expect(cells.filter(({ holds }) => holds).length).toBeGreaterThan(50);
      const causes = /has no rule id|^The template applies to/;
      for (const { id, concept } of cells.filter(({ holds }) => holds === null)) {
        expect(check.explain(id, concept).message).toMatch(causes);
      }
      const samples = new Map(cells.map((cell) => [`${cell.concept} ${cell.holds}`, cell]));
      for (const { id, concept, holds } of [...samples.values()].filter(
        (cell) => cell.holds !== null,
      )) {
        const { rules, violations } = check.explain(id, concept);
        expect(rules[0]?.holds ?? violations.length === 0).toBe(holds);
        const cause = check.causeOf(id, {
          requirement: concept,
          holds,
          status: holds ? 'PASS' : 'FAIL',
        });
        expect(cause?.title ?? 'none').toMatch(holds ? /^none$/ : /^(?!.*(#\d|undefined))./);
      }
    },
  );
});
