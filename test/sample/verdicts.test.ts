import { expect, it } from 'vitest';
import { startServer } from '../support/server.js';

// Passing, missing, invalid.
const SPREAD = {
  'Body Geometry General': [160, 3, 3],
  'Body SweptSolid PolyCurve Geometry': [104, 3, 67],
  'Surface Geometry': [73, 92, 1],
  'Surface 3D Geometry': [64, 92, 10],
  'Surface Sectioned Geometry': [1, 92, 73],
  'Surface Tessellation Geometry': [5, 92, 69],
};

it('has elements that pass, are missing and are invalid for each of the six templates', async () => {
  const server = await startServer();
  const found: Record<string, number[]> = {};
  for (const template of Object.keys(SPREAD)) {
    const { conformanceSummary } = await server.data(
      'query ($template: String!) { conformanceSummary(template: $template) { passed missing invalid } }',
      { template },
    );
    found[template] = Object.values(conformanceSummary[0]);
  }
  expect(found).toEqual(SPREAD);
});
