import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SAMPLE } from '../support/files.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { serveFiles } from '../support/server.js';
import { editable, EDITS } from './edits.js';
import { StepModel } from './step-model.js';

const QUERY = `{ compare(from: { model: "old" }, to: { model: "new" }) {
  added removed changed unchanged ambiguous
  elements(kinds: [ADDED, REMOVED, CHANGED, UNCHANGED], first: 10000) {
    nodes { kind globalId matchedBy before { globalId } differences { name before after } }
  }
  check { newlyFailing fixed gone }
} }`;

function modelOf(path: string, seed: number) {
  let state = 1 + (seed % 1e9);
  const random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
  return new StepModel(readFileSync(path, 'latin1'), random);
}

async function compared(path: string, model: StepModel) {
  const server = await serveFiles({ 'old.ifc': readFileSync(path), 'new.ifc': model.write() });
  const { compare } = await server.data(QUERY);
  await server.stop();
  return { ...compare, nodes: compare.elements.nodes };
}

const changesIn = (nodes) =>
  Object.fromEntries(
    nodes
      .filter(({ kind }) => kind !== 'UNCHANGED')
      .map(({ kind, globalId, differences }) => [
        globalId,
        kind === 'CHANGED' ? differences.map(({ name }) => name).sort() : kind,
      ]),
  );

function describeExportsOf(path: () => string, numRuns: number) {
  it('gives back exactly the edits, however it is numbered, ordered and scaled', async () => {
    const edits = fc.array(fc.subarray(Object.keys(EDITS), { minLength: 1, maxLength: 3 }), {
      minLength: 8,
      maxLength: 14,
    });
    const unit = fc.constantFrom(null, 'millimetre', 'foot');
    await fc.assert(
      fc.asyncProperty(fc.nat(), edits, unit, async (seed, chosen, newUnit) => {
        const model = modelOf(path(), seed);
        const elements = model.shuffled(editable(model));
        const expected = {};
        for (const [at, names] of chosen.entries()) {
          const made = (names.includes('remove') ? ['remove'] : names).flatMap((name) =>
            EDITS[name](model, elements[at]),
          );
          expected[elements[at].globalId] = made[0] === 'REMOVED' ? 'REMOVED' : made.sort();
        }
        expected[model.add('IfcBuildingElementProxy').globalId] = 'ADDED';
        if (newUnit) model.convertTo(newUnit, newUnit === 'foot' ? 6 : 3);
        expect(changesIn((await compared(path(), model)).nodes)).toEqual(expected);
      }),
      { seed: 18, numRuns: Number(process.env.TEST_RUNS ?? numRuns), endOnFailure: true },
    );
  });

  it.each([null, 'foot'] as const)(
    'knows 95%% of the elements again with every GlobalId replaced, and none wrongly (unit: %s)',
    async (unit) => {
      const model = modelOf(path(), 1);
      const earlier = new Map();
      for (const record of model.all('IfcRoot')) {
        const { globalId } = record;
        earlier.set(record.set('GlobalId', model.newGlobalId()).globalId, globalId);
      }
      if (unit) model.convertTo(unit, 6);
      const { nodes, added, removed, ambiguous, changed, check } = await compared(path(), model);
      const matched = nodes.filter(({ matchedBy }) => matchedBy === 'CONTENT');
      expect(matched.length).toBeGreaterThanOrEqual(0.95 * model.all('IfcProduct').length);
      expect(
        matched.filter(({ globalId, before }) => earlier.get(globalId) !== before.globalId),
      ).toEqual([]);
      expect([changed, added + removed]).toEqual([0, ambiguous]);
      expect(check.fixed).toBe(0);
      if (ambiguous === 0) expect(check).toEqual({ newlyFailing: 0, fixed: 0, gone: 0 });
    },
  );
}

describe('the next export of the sample', () => describeExportsOf(() => SAMPLE, 12));

for (const name of ['duplex', 'AC20-FZK-Haus']) {
  describeWithReferenceData(`the next export of ${name}`, () =>
    describeExportsOf(() => referencePath('models', `${name}.ifc`), 3),
  );
}
