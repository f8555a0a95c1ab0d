import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { HistoryFolder } from '../../src/store/history/folder.js';
import { atEnd } from '../support/cleanup.js';
import { folderWith } from '../support/files.js';
import { A, B, C, contentsOf, D, filesOf, idOf, idsOf, save, serveHistory } from './support.js';

async function replicas(keep?: number) {
  const data = folderWith({ 'a.ifc': A });
  const both = await Promise.all([serveHistory({ data, keep }), serveHistory({ data, keep })]);
  const scan = () => Promise.all(both.map((each) => each.scan()));
  await scan();
  return { data, both, one: both[0], other: both[1], scan };
}

it('lists once a file that two replicas see, and both list it alike', async () => {
  const { data, both, one, scan } = await replicas();
  for (const each of [B, A, C]) {
    save(join(data, 'a.ifc'), each);
    await scan();
  }
  await scan();
  const [first, second] = await Promise.all(
    both.map((each) => each.model('a', 'revisions { id number seenAt }')),
  );
  expect([await one.ids(), first]).toEqual([idsOf(C, A, B, A), second]);
});

it('shows what the other has stored, though the file ends as it was', async () => {
  const { one, other } = await replicas();
  const table = 'tables/history.csv?rules=Model Basics';
  const etag = (await other.request(table)).headers.get('etag')!;
  const statusNow = async () =>
    (await other.request(table, { headers: { 'if-none-match': etag } })).status;
  expect([await other.ids(), await statusNow()]).toEqual([idsOf(A), 304]);
  await one.put(B, 'a', '?fileName=W51.ifc');
  await one.put(A);
  expect(await statusNow()).toBe(200);
  await other.scan();
  expect([await other.ids(), String(await other.download(idOf(B)))]).toEqual([idsOf(A, B, A), B]);
});

it('orders and trims by arrival, though a clock is a year behind', async () => {
  const { one, other, scan } = await replicas(2);
  await one.put(B);
  await scan();
  const now = Date.now;
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now() - 365 * 86_400_000);
  await other.put(C).finally(() => spy.mockRestore());
  await scan();
  expect(await one.ids()).toEqual(idsOf(C, B));
});

it.each([1, 2])(
  'keeps a content that the other stores after look %i at what is in use',
  async (look) => {
    const { data, one, other } = await replicas(1);
    const { models } = HistoryFolder.prototype;
    let looks = 0;
    const spy = vi.spyOn(HistoryFolder.prototype, 'models').mockImplementation(async function (
      this: HistoryFolder,
    ) {
      const found = await models.call(this);
      if (++looks === look) expect(await other.put(A, 'b')).toBe(201);
      return found;
    });
    atEnd(() => spy.mockRestore());
    await one.put(B);
    expect([filesOf(data, 'contents'), filesOf(data, 'trash')]).toEqual([
      contentsOf(data, A, B),
      [],
    ]);
  },
);

it('closes an open revision that the other trims, and calls it unknown', async () => {
  const { one, other, scan } = await replicas(2);
  await one.put(B);
  await scan();
  const compare = `{ compare(from: { model: "a", revision: "${idOf(A)}" }, to: { model: "a" }) { added } }`;
  expect(await other.data(compare)).toEqual({ compare: { added: 1 } });
  await one.put(D);
  await scan();
  expect((await other.error(compare)).code).toBe('UNKNOWN_REVISION');
  expect(other.app.store.pool.usage.openModels).toBe(1);
});
