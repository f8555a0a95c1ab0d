import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { serveFiles } from '../support/server.js';
import { wallsModel } from '../support/walls.js';

const FILES = {
  'a.ifc': wallsModel(7),
  'b.ifc': wallsModel(0),
  'bad.ifc': '',
  'c/d.ifc': wallsModel(12),
};
const PAGE = `query ($first: Int, $after: String, $orderBy: [ElementOrder!], $models: [ID!]) {
  elements(first: $first, after: $after, orderBy: $orderBy, models: $models) {
    totalCount edges { cursor node { id name } } pageInfo { hasNextPage endCursor }
  }
}`;
const server = await serveFiles(FILES);
const page = async (variables: object, from = server) =>
  (await from.data(PAGE, variables)).elements;

it('gives every element once, whatever the page size and order', async () => {
  const orders = fc.constantFrom(
    null,
    [{ by: 'NAME' }],
    [{ by: 'NAME', direction: 'DESC' }],
    [{ by: 'IFC_TYPE' }],
  );
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 20 }), orders, async (first, orderBy) => {
      const edges = [];
      let after = null;
      do {
        const { pageInfo, ...rest } = await page({ first, after, orderBy });
        expect(rest.edges.length).toBe(Math.min(first, 19 - edges.length));
        edges.push(...rest.edges);
        after = pageInfo.hasNextPage ? pageInfo.endCursor : null;
      } while (after);
      expect(edges).toEqual((await page({ orderBy })).edges);
      expect(new Set(edges.map(({ node }) => node.id)).size).toBe(19);
    }),
    { numRuns: 25 },
  );
});

it('interleaves models in an order, and breaks ties by model', async () => {
  const { edges } = await page({ first: 2, orderBy: [{ by: 'NAME' }] });
  expect(edges.map(({ node }) => node.id)).toEqual(['a#1', 'c/d#1']);
});

it('gives the same cursors on another server with the same files', async () => {
  const other = await serveFiles(FILES);
  const after = (await page({ first: 9 })).pageInfo.endCursor;
  expect(await page({ after }, other)).toEqual(await page({ after }));
});

it('refuses a cursor from an older revision, and keeps one from a model that did not change', async () => {
  const live = await serveFiles(FILES);
  const cursor = async (variables: object) => (await page(variables, live)).pageInfo.endCursor;
  const orderBy = [{ by: 'NAME' }];
  const [inA, inD, ordered] = [
    await cursor({ first: 1 }),
    await cursor({ first: 9 }),
    await cursor({ first: 2, orderBy }),
  ];
  writeFileSync(join(live.folder, 'a.ifc'), wallsModel(8));
  await expect
    .poll(async () => (await live.app.store.refresh(), (await page({}, live)).totalCount), {
      timeout: 60_000,
    })
    .toBe(20);

  expect(await live.error(PAGE, { after: inA })).toEqual({
    code: 'STALE_CURSOR',
    message:
      'The cursor is out of date: model "a" has a new revision since it was given. Start again from the first page.',
  });
  expect(await live.error(PAGE, { after: ordered, orderBy })).toMatchObject({
    code: 'STALE_CURSOR',
  });
  expect((await page({ after: inD }, live)).edges).toHaveLength(10);
});

it('refuses what is not a cursor of this list', async () => {
  const text = fc.oneof(
    fc.string(),
    fc.json().map((json) => Buffer.from(json).toString('base64url')),
  );
  await fc.assert(
    fc.asyncProperty(text, async (after) => {
      expect(await server.error(PAGE, { after })).toMatchObject({ code: 'BAD_CURSOR' });
    }),
    { numRuns: 40 },
  );
  const after = (await page({ first: 1 })).pageInfo.endCursor;
  expect(await server.error(PAGE, { after, models: ['c/d'] })).toMatchObject({
    code: 'BAD_CURSOR',
  });
});

it('takes page sizes from 0 to 10,000', async () => {
  expect(await page({ first: 0 })).toEqual({
    totalCount: 19,
    edges: [],
    pageInfo: { hasNextPage: true, endCursor: null },
  });
  for (const first of [-1, 10_001]) {
    expect(await server.error(PAGE, { first })).toEqual({
      code: 'BAD_USER_INPUT',
      message: `"first" must be from 0 to 10000; it is ${first}.`,
    });
  }
});
