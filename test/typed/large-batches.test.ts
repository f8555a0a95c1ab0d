import { expect, it } from 'vitest';
import { recordAttribute } from '../../src/worker/operations/records.js';
import { modelOf } from '../support/models.js';

it('refuses a batch of attributes that is too large to copy between threads', async () => {
  const points = Array(25_000).fill('(1.,2.,3.)').join();
  const open = {
    model: await modelOf(`#1=IFCCARTESIANPOINTLIST3D((${points}));`),
    checkpoint() {},
  };
  expect(recordAttribute(open, { keys: ['1 CoordList'] })[0]).toHaveLength(25_000);
  expect(() => recordAttribute(open, { keys: Array(80).fill('1 CoordList') })).toThrow(
    'The attributes asked for hold more than 8,000,000 values. Ask for a smaller page.',
  );
});
