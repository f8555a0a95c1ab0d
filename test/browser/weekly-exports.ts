import { expect } from 'vitest';
import { EDITS } from '../compare/edits.js';
import { StepModel } from '../compare/step-model.js';
import { folderWith, sampleText } from '../support/files.js';
import { startServer, type TestServer } from '../support/server.js';
import { HAS_LIFT, idsOf, WALLS_DRAWN, WALLS_TAGGED } from './client-ids.js';

/** The sample, renumbered. Its two gables have no tag, and nor have the walls that are named. */
export function exportOf(untagged: readonly string[], removed: readonly string[] = []) {
  let seed = 1 + untagged.length;
  const model = new StepModel(
    sampleText(),
    () => (seed = (seed * 16807) % 2147483647) / 2147483647,
  );
  const wall = (tag: string) =>
    model.all('IfcWall').find((each) => each.get('Tag') === `'${tag}'`)!;
  for (const tag of untagged) wall(tag).set('Tag', '$');
  for (const tag of removed) EDITS.remove(model, wall(tag));
  return model.write();
}

export const W50 = exportOf(['0.S1', '0.S2', '0.S3', '0.P1']);
/** Since W50: 1.S1 is newly failing, 0.S1 and 0.S3 are fixed, 0.P1 is gone, and three still fail. */
export const W51 = exportOf(['0.S2', '1.S1'], ['0.P1']);

export async function put(server: TestServer, id: string, fileName: string, body: string | Buffer) {
  const path = `models/${id}?fileName=${encodeURIComponent(fileName)}`;
  const response = await server.request(path, { method: 'PUT', body: Buffer.from(body) });
  expect(response.ok).toBe(true);
}

export function historyServer(options = {}) {
  const rules = {
    'tags.ids': idsOf(WALLS_TAGGED),
    'lift.ids': idsOf(WALLS_TAGGED + HAS_LIFT),
    'drawn.ids': idsOf(WALLS_DRAWN),
  };
  return startServer({ data: folderWith(), templates: [folderWith(rules)], ...options });
}
