import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sampleText } from '../support/files.js';
import { serveFiles } from '../support/server.js';
import { problemsOf, readGlb } from './read-glb.js';

const PATH = 'models/site%20A/caf%C3%A9%20%231/geometry.glb';
let server: Awaited<ReturnType<typeof serveFiles>>;

beforeAll(async () => {
  server = await serveFiles(
    { 'site A/café #1.ifc': sampleText(), 'broken.ifc': sampleText().slice(0, 5000) },
    { pollMs: 50 },
  );
});

describe('GET /models/{id}/geometry.glb', () => {
  it('builds a revision once, and builds again when the file changes', async () => {
    const builds = () => server.calls.filter((call) => call.endsWith(' glb')).length;
    const [first, second] = await Promise.all([server.request(PATH), server.request(PATH)]);
    expect(first.headers.get('content-type')).toBe('model/gltf-binary');
    const bytes = Buffer.from(await first.arrayBuffer());
    expect(await problemsOf(bytes)).toEqual([]);
    expect(bytes.equals(Buffer.from(await second.arrayBuffer()))).toBe(true);
    const head = await server.request(PATH, { method: 'HEAD' });
    expect(head.headers.get('content-length')).toBe(String(bytes.length));
    const ifChanged = { headers: { 'if-none-match': first.headers.get('etag')! } };
    expect((await server.request(PATH, ifChanged)).status).toBe(304);
    expect(builds()).toBe(1);

    writeFileSync(
      join(server.folder, 'site A/café #1.ifc'),
      sampleText().replace('Lobby', 'Foyer'),
    );
    await expect
      .poll(async () => (await server.request(PATH, ifChanged)).status, { timeout: 60_000 })
      .toBe(200);
    const { revision } = await readGlb(
      new Uint8Array(await (await server.request(PATH)).arrayBuffer()),
    );
    const { model } = await server.data('{ model(id: "site A/café #1") { revision } }');
    expect([revision, builds()]).toEqual([model.revision, 2]);
  });

  it.each([
    ['brokn', 404, 'Unknown model "brokn". Did you mean "broken"?'],
    ['broken', 422, 'Model "broken" cannot be read: '],
  ])('says why there is none for %s', async (id, status, message) => {
    const response = await server.request(`models/${id}/geometry.glb`);
    expect(response.status).toBe(status);
    expect((await response.json()).error.message).toContain(message);
  });
});
