import { createHash } from 'node:crypto';
import { existsSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { ServerOptions } from '../../src/server/options.js';
import { HISTORY_IN_DATA } from '../../src/store/history/format.js';
import type { clientOf } from '../support/client.js';
import { folderWith } from '../support/files.js';
import { PATIENT } from '../support/raw-http.js';
import { startServer } from '../support/server.js';
import { wallsModel } from '../support/walls.js';

type Client = ReturnType<typeof clientOf>;

export const [A, B, C, D] = [1, 2, 3, 4].map((count) => wallsModel(count));

export const digestOf = (content: string | Uint8Array) =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);
export const idOf = (content: string | Uint8Array) => digestOf(content).slice(0, 20);
export const idsOf = (...contents: (string | Uint8Array)[]) => contents.map(idOf);

export const inHistory = (data: string, ...names: string[]) =>
  join(data, HISTORY_IN_DATA, ...names);

/** The files in one folder of the history, at any depth. */
export const filesOf = (data: string, folder: string) =>
  existsSync(inHistory(data, folder))
    ? readdirSync(inHistory(data, folder), { recursive: true, withFileTypes: true })
        .flatMap((each) => (each.isFile() ? join(each.parentPath, each.name) : []))
        .sort()
    : [];

export const contentsOf = (data: string, ...contents: (string | Uint8Array)[]) =>
  contents.map((each) => inHistory(data, 'contents', `${digestOf(each)}.gz`)).sort();

/** As a careful exporter saves. */
export function save(path: string, content: string | Uint8Array) {
  writeFileSync(`${path}.tmp`, content);
  renameSync(`${path}.tmp`, path);
}

export function historyClient<T extends Client>(server: T) {
  const model = async (id: string, fields: string) =>
    (await server.data(`query($id: ID!) { model(id: $id) { ${fields} } }`, { id })).model;
  const pathOf = (id: string) => id.split('/').map(encodeURIComponent).join('/');
  return {
    ...server,
    model,
    ids: async (id = 'a'): Promise<string[]> =>
      (await model(id, 'revisions { id }')).revisions.map((each) => each.id),
    state: (id = 'a') => model(id, 'revision error updateError elements { totalCount }'),
    put: async (body: string | Buffer, id = 'a', search = '') =>
      (await server.request(`models/${pathOf(id)}${search}`, { method: 'PUT', body })).status,
    remove: async (id = 'a') =>
      (await server.request(`models/${pathOf(id)}`, { method: 'DELETE' })).status,
    async download(revision: string, id = 'a') {
      const response = await server.request(`revisions/${pathOf(id)}/${revision}`);
      expect(response.status).toBe(200);
      return Buffer.from(await response.arrayBuffer());
    },
  };
}

export async function serveHistory(options: ServerOptions = {}) {
  const { data = folderWith() } = options;
  const server = await startServer({ logLevel: 'silent', ...options, data });
  const { store } = server.app;
  const stored = () => expect.poll(() => store.history!.waiting, PATIENT).toBe(0);
  return {
    ...historyClient(server),
    folder: data,
    stored,
    /** Takes up what has changed on disk, and waits until it is stored. */
    async scan() {
      await store.refresh().then(() => store.refresh());
      await expect.poll(() => store.current.models.some((m) => m.updating), PATIENT).toBe(false);
      await stored();
    },
  };
}
