// What could hold the main thread, or a place in the queue. Nothing here is timed.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { UserError } from '../../src/common/errors.js';
import { Catalog } from '../../src/engine/catalog.js';
import { jsonPieces } from '../../src/server/graphql/json-pieces.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { serveFiles } from '../support/server.js';
import { nameTemplate, wallsModel } from '../support/walls.js';

const [templates, data] = [folderWith(), folderWith()];
const server = await serveFiles(
  { 'a.ifc': wallsModel(2), 'long.ifc': wallsModel(100, 'w'.repeat(3000)) },
  { templates: [templates], data },
);
const { store, queue } = server.app;

describe('rules are diagnosed and planned in a worker', () => {
  const surface = store.current.catalog.template('Surface 3D Geometry');
  const rules = (name: string) =>
    `${nameTemplate('Typo', 'Wall 1').replace('"Name">', '"Nmae">')}
    <ModelView name="${name}"><Roots><ConceptRoot name="Walls" applicableRootEntity="IfcWall"><Concepts>
      <Concept name="Named"><Template ref="11111111-2222-3333-4444-555555555555"/></Concept>
      <Concept name="Shaped"><Template ref="${surface.uuid}"/></Concept>
    </Concepts></ConceptRoot></Roots></ModelView>`;
  const FIELDS = 'diagnostics { code } modelViews { concepts { templates { ref } } }';
  const expected = {
    diagnostics: expect.arrayContaining([{ code: 'UNKNOWN_ATTRIBUTE' }]),
    modelViews: [{ concepts: [{ templates: [{}] }, { templates: [{ ref: surface.name }] }] }],
  };

  /** The names of the users' templates and views that this thread has to work out itself. */
  function workedOutHere() {
    const names: string[] = [];
    const parts = { diagnosis: 'diagnoses', viewPlan: 'viewPlans' } as const;
    for (const [method, part] of Object.entries(parts)) {
      const real = Catalog.prototype[method];
      const spy = vi.spyOn(Catalog.prototype, method as never).mockImplementation(function (
        this: Catalog,
        source,
      ) {
        if (source.library !== 'built-in' && !this.analysis[part].has(source))
          names.push(source.name);
        return real.call(this, source);
      } as never);
      onTestFinished(() => spy.mockRestore());
    }
    return names;
  }

  it('for a draft, wherever the query gives it', async () => {
    const names = workedOutHere();
    const { draft, check } = await server.data(
      `query ($text: String!, $other: String!) { draft(text: $text) { ${FIELDS} } ...Checked }
      fragment Checked on Query { check(draft: $other, models: "a") { warnings } }`,
      { text: rules('One'), other: rules('Other') },
    );
    expect(draft).toMatchObject(expected);
    expect(check.warnings.join()).toContain('Nmae');
    expect(names).toEqual([]);
  });

  it('for a file that is uploaded, and for one that changes', async () => {
    const names = workedOutHere();
    const put = await server.request('templates/sent', { method: 'PUT', body: rules('Sent') });
    expect(put.status).toBe(201);
    writeFileSync(join(templates, 'saved.mvdxml'), rules('Saved'));
    await expect
      .poll(async () => (await store.refresh(), store.current.catalog.libraries.length), PATIENT)
      .toBe(3);
    const { libraries } = await server.data(`{ libraries { ${FIELDS} } }`);
    expect(libraries.slice(1)).toMatchObject([expected, expected]);
    expect(names).toEqual([]);
  });

  it('which stops a draft whose time is up, and reads the next', async () => {
    const { catalog } = store.current;
    const source = nameTemplate('T', 'x').repeat(1900);
    await expect(
      store.draftReader.read(catalog, [{ name: 'draft', source }], { milliseconds: 0 }),
    ).rejects.toThrow('The draft took more than 5 s to read.');
    const query = 'query ($text: String!) { draft(text: $text) { name } }';
    expect(await server.data(query, { text: rules('Next') })).toEqual({ draft: { name: 'draft' } });
    expect(await server.error(query, { text: '<ConceptTemplate/>'.repeat(2001) })).toMatchObject({
      code: 'DRAFT_TOO_LARGE',
      message: expect.stringContaining('more than 2000 templates and views'),
    });
  });

  it('and a file that is too much for it is reported, and harms no other', async () => {
    const read = store.fileReader.read.bind(store.fileReader);
    const spy = vi
      .spyOn(store.fileReader, 'read')
      .mockImplementation((base, added, options) =>
        added.some((each) => each.name === 'heavy') && !options?.readsOnly
          ? Promise.reject(new UserError('WORKER_TIMEOUT', 'Too slow.'))
          : read(base, added, options),
      );
    onTestFinished(() => spy.mockRestore());
    const before = store.current.catalog.revision;
    writeFileSync(join(templates, 'heavy.mvdxml'), rules('Heavy'));
    await expect
      .poll(async () => (await store.refresh(), store.current.libraryProblems), PATIENT)
      .toMatchObject([{ library: 'heavy', message: 'Too slow.', isServed: false }]);
    expect(store.current.catalog.revision).toBe(before);
  });

  it('unless the query skips it', async () => {
    const query = '{ server { __typename } draft(text: "no XML") @skip(if: true) { name } }';
    expect(await server.data(query)).not.toHaveProperty('draft');
  });
});

describe('a large answer', () => {
  const aliases = (count: number) =>
    Array.from({ length: count }, (_, at) => `n${at}: name`).join(' ');
  const queryOf = (count: number) => `{ elements(models: "long") { nodes { ${aliases(count)} } } }`;

  it('is written in pieces that add up to its JSON, with a turn of the loop between them', async () => {
    const long = 'é"\n'.repeat(50_000);
    await fc.assert(
      fc.asyncProperty(fc.jsonValue(), fc.jsonValue(), async (a, b) => {
        const value = {
          a,
          gone: undefined,
          call: () => {},
          list: [long, b, undefined, { long, a }, [long, long]],
          at: new Date(0),
          long,
        };
        const pieces = [];
        let hasTurned = true;
        for await (const piece of jsonPieces(value)) {
          expect(hasTurned).toBe(true);
          hasTurned = false;
          setImmediate(() => (hasTurned = true));
          pieces.push(piece);
        }
        expect(pieces.length).toBeGreaterThan(2);
        expect(Buffer.concat(pieces).toString() === JSON.stringify(value)).toBe(true);
      }),
      { numRuns: 10 },
    );
  });

  it.each(['identity', 'gzip'])(
    'arrives whole as %s, and again from the cache',
    async (encoding) => {
      for (let round = 0; round < 2; round++) {
        const response = await server.request(`graphql?query=${encodeURIComponent(queryOf(4))}`, {
          headers: { 'accept-encoding': encoding },
        });
        expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
        expect(Number(response.headers.get('content-length'))).toBeGreaterThan(0);
        const { nodes } = (await response.json()).data.elements;
        expect([nodes.length, nodes[99].n3]).toEqual([100, `${'w'.repeat(3000)} 100`]);
      }
    },
  );

  it('keeps its place while the reader moves, and for one minute once it stalls', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {});
    onTestFinished(() => void socket.destroy());
    socket.write(
      `GET /graphql?query=${encodeURIComponent(queryOf(100))} HTTP/1.1\r\nHost: localhost\r\n\r\n`,
    );
    const readUpTo = async (bytes: number) => {
      while (socket.bytesRead < bytes) if (!socket.read()) await once(socket, 'readable');
      // The server's writes must have filled the buffers again.
      await pause(200);
    };
    await readUpTo(1);
    vi.advanceTimersByTime(58_000);
    await readUpTo(12e6);
    vi.advanceTimersByTime(58_000);
    await pause(20);
    expect(queue.working).toBe(1);
    vi.advanceTimersByTime(4000);
    await expect.poll(() => queue.working, PATIENT).toBe(0);
  });
});
