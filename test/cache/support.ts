import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, vi } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import type { ServerOptions } from '../../src/server/options.js';
import { Cache } from '../../src/store/cache/cache.js';
import { ModelThread } from '../../src/store/pool/thread.js';
import { folderWith } from '../support/files.js';
import { startServer, type TestServer } from '../support/server.js';

export const newCache = () => join(folderWith(), 'cache');
export const filesIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
export const bytesIn = (folder: string) =>
  filesIn(folder).reduce((sum, path) => sum + statSync(path).size, 0);

/** The result of `work`, and the ids of the models that it opened. */
export async function withOpened<T>(work: () => Promise<T>): Promise<[T, string[]]> {
  const spy = vi.spyOn(ModelThread.prototype, 'run');
  try {
    const result = await work();
    return [result, spy.mock.calls.flatMap(([task]) => (task.kind === 'open' ? task.modelId : []))];
  } finally {
    spy.mockRestore();
  }
}

/** Starts a server, asks it, and stops it. */
export function served<T>(options: ServerOptions, ask: (server: TestServer) => Promise<T>) {
  return withOpened(async () => {
    const server = await startServer({ logLevel: 'silent', ...options });
    return ask(server).finally(() => server.stop());
  });
}

/** A digest of a file, less the times at which it was made. */
export function timeless(bytes: Uint8Array): string {
  const isZip = Buffer.from(bytes.subarray(0, 2)).toString() === 'PK';
  const text = (isZip ? Object.values(unzipSync(bytes)) : [bytes])
    .map((each) => Buffer.from(each).toString('latin1'))
    .join()
    .replaceAll(/Checked on .{16}|<(CreationDate|dcterms:\w+)\b[^<]*/g, '');
  return createHash('sha256').update(text).digest('hex');
}

const QUERIES = [
  '{ models { id revision error schema header { authoringTool } diagnostics { code message line } } }',
  '{ conformanceSummary(template: "Body Geometry General", groupBy: [MODEL, STOREY]) { storey passed failed } }',
  `{ elements(where: { failing: "Surface 3D Geometry" }, first: 100) { totalCount nodes {
    globalId name storey { name } properties { set name value }
    conformsTo(template: "Surface 3D Geometry") { reason violations { message line } } } } }`,
];
const FILES = [
  ...['models', 'diagnostics', 'elements', 'properties', 'findings', 'causes'].map(
    (table) => `tables/${table}.csv?skipUnreadable=true`,
  ),
  'tables/elements.parquet?skipUnreadable=true',
  'tables/violations.json?skipUnreadable=true&template=Body Geometry General',
  'tables/findings.json?skipUnreadable=true&rules=riverside.ids',
  'tables/concepts.csv?skipUnreadable=true',
  'report.html',
  'failures.bcf?rules=Model Basics',
];

/** An answer of every kind, by its question. */
async function answersOf(server: TestServer) {
  const answers: Record<string, unknown> = {};
  for (const query of QUERIES) {
    const response = await server.graphql(query);
    expect(response.data, JSON.stringify(response.errors)).toBeTruthy();
    answers[query] = response;
  }
  const readable = server.app.store.current.models.filter(({ revision }) => !revision.refusal);
  for (const path of [...FILES, ...readable.map(({ id }) => `models/${id}/geometry.glb`)]) {
    const response = await server.request(path);
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(response.status, `${path}: ${bytes.toString('utf8', 0, 300)}`).toBe(200);
    answers[path] = timeless(bytes);
  }
  return answers;
}

/** With no cache, with an empty one, asked again, after a restart that opens no model, and from the indexes. */
export async function expectEqualAnswers(models: string[]) {
  const options = { models, templates: [packagePath('examples')], cache: newCache() };
  const [plain] = await served({ ...options, cache: false }, answersOf);
  const [[cold, warm]] = await served(options, async (server) => [
    await answersOf(server),
    await answersOf(server),
  ]);
  const [cached, opened] = await served(options, answersOf);
  // With its answers out of sight, a server works them out from what its workers have kept.
  const spy = vi.spyOn(Cache.prototype, 'read').mockResolvedValue(undefined);
  const [indexed] = await served(options, async (server) => {
    const answers = await answersOf(server);
    expect(server.app.store.cache!.disk.count('hits')).toBeGreaterThan(0);
    return answers;
  }).finally(() => spy.mockRestore());
  expect({ cold, warm, cached, indexed, opened }).toEqual({
    indexed: plain,
    cold: plain,
    warm: plain,
    cached: plain,
    opened: [],
  });
}
