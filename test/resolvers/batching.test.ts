import { beforeEach, expect, it } from 'vitest';
import { serveFiles } from '../support/server.js';
import { wallsModel } from '../support/walls.js';

const server = await serveFiles({ 'a.ifc': wallsModel(600), 'b.ifc': wallsModel(400) });
const batches = () => server.calls.filter((call) => call.endsWith(' conformance')).sort();
beforeEach(() => void (server.calls.length = 0));

it('opens and evaluates nothing until it is asked for', async () => {
  await server.data('{ models { id fileName revision } templates { name } }');
  expect(server.app.store.pool.usage.openModels).toBe(0);
  await server.data('{ elements(first: 10) { nodes { name } } }');
  expect(server.app.store.pool.usage.openModels).toBe(1);
  expect(batches()).toEqual([]);
});

it('checks a page of 1,000 elements in one batch per model and template', async () => {
  const { elements } = await server.data(`{ elements(first: 1000) { nodes {
    conformsTo(template: "Surface 3D Geometry") { status }
    why: conformsTo(template: "surface 3d geometry") { violations { message } }
    byUuid: conformsTo(template: "bd82983d-39d5-41b2-9ee8-f3bd8777d315") { conforms }
    body: conformsTo(template: "Body Geometry General") { ...Shapes }
  } } } fragment Shapes on Conformance { representations { type } }`);
  expect(elements.nodes).toHaveLength(1000);
  expect(batches()).toEqual(['a conformance', 'a conformance', 'b conformance', 'b conformance']);
});

it('checks each sub-template in one batch', async () => {
  const { elements } = await server.data(`{ elements(models: ["a"], first: 600) { nodes {
    conformsTo(template: "Surface Geometry") { subTemplates { reason template { name } } }
  } } }`);
  expect(elements.nodes[599].conformsTo.subTemplates).toEqual(
    ['3D', 'Sectioned', 'Tessellation'].map((kind) => ({
      reason: 'MISSING',
      template: { name: `Surface ${kind} Geometry` },
    })),
  );
  expect(batches()).toHaveLength(4);
});

it('answers the same question again with no worker', async () => {
  const query = '{ elements(first: 3) { nodes { storey { name } } } }';
  const first = await server.data(query);
  server.calls.length = 0;
  expect(await server.data(query)).toEqual(first);
  expect(server.calls).toEqual([]);
});
