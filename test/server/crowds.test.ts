import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Stagger } from '../../src/server/graphql/limits/stagger.js';
import { startServer } from '../support/server.js';

it('starts a crowd in order and not all at once, and lets no query hold the others for good', async () => {
  const stagger = new Stagger();
  const started: number[] = [];
  const crowd = Array.from({ length: 20 }, (_, index) => index);
  for (const index of crowd) void stagger.run(() => new Promise(() => started.push(index)));
  await Promise.resolve();
  expect(started).toEqual([0, 1, 2]);

  const failing = stagger.run(() => setImmediate().then(() => Promise.reject(new Error('Own'))));
  await expect(failing).rejects.toThrow('Own');
  expect(started).toEqual(crowd);
});

it.each([
  'name storey { name } conformsTo(template: "Surface 3D Geometry") { reason violations { message } }',
  'a: conformsTo(template: "Body Geometry General") { status } b: conformsTo(template: "Box Geometry") { notes }',
  '... on Element { representations { type } properties { name } } storey { __typename }',
  'storey { name } conformsTo(template: "No such") { status }',
])('answers a page that is read ahead as one that is not: %s', async (fields) => {
  const server = await startServer();
  // A directive makes the executor look up each field by itself.
  const [ahead, plain] = await Promise.all(
    ['', '@include(if: true)'].map((directive) =>
      server.graphql(`{ elements { nodes { ${fields} id ${directive} } } }`),
    ),
  );
  expect(plain.errors?.length ?? plain.data.elements.nodes.length - 10).toBeGreaterThan(0);
  expect(JSON.stringify(ahead)).toBe(JSON.stringify(plain));
});
