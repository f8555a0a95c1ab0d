import { describe, expect, it } from 'vitest';
import { building, guid, HAS_VALUE, idsFor } from '../compare/support.js';
import { asUnknownEntity, bad, good, undecidedFirst } from '../compare/weeks.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { describeWithReferenceData } from '../support/reference-data.js';
import { startServer } from '../support/server.js';
import { readBcf } from './read-bcf.js';
import { expectValid } from './valid-bcf.js';

const RULES = idsFor(
  'IFCWALL',
  HAS_VALUE.replace('</property>', '<value><simpleValue>a</simpleValue></value></property>'),
);
const wrong = (id: number, x: number) => ({ id, x, value: "IFCLABEL('b')" });
/** One topic for a missing value, and one for a wrong one. */
const EARLIER = building([bad(1, 1), wrong(2, 2), good(3, 3), { ...bad(4, 4), name: 'Fourth' }]);

async function bcf(later: string, flags: string[], earlier = EARLIER) {
  const cwd = folderWith({ 'W50.ifc': earlier, 'W51.ifc': later, 'rules.ids': RULES });
  const args = ['check', 'W51.ifc', '--model-id', 'ARC', '--rules', 'rules.ids', '--format', 'bcf'];
  return readBcf((await runCli([...args, ...flags], { cwd })).bytes);
}
const SINCE = ['--since', 'W50.ifc'];
const [WRONG, MISSING] = (await bcf(EARLIER, [])).topics.map((topic) => topic.guid);
const NAMES = { [WRONG]: 'wrong', [MISSING]: 'missing' };
const statusesOf = ({ topics }) => topics.map((each) => `${NAMES[each.guid]} ${each.status}`);

describe('a BCF since an earlier export', () => {
  it.each([
    ['is fixed or gone', building([good(1, 1), wrong(2, 2)]), ['wrong Open', 'missing Closed']],
    ['gives way to another', building([bad(1, 1), bad(2, 2)]), ['missing Open', 'wrong Closed']],
    ['moves to a new element', building([wrong(2, 2), bad(9, 9)]), ['missing Open', 'wrong Open']],
    ['is undecided', undecidedFirst(building([bad(1, 1), good(2, 2)])), ['wrong Closed']],
    [
      'may be on an undecided new element',
      undecidedFirst(building([bad(9, 9), good(2, 2)])),
      ['wrong Closed'],
    ],
    [
      'is on a record that went unchecked',
      asUnknownEntity(building([bad(1, 1), good(2, 2)]), 1),
      ['wrong Closed'],
    ],
  ])('knows a cause that %s', async (_, later, expected) => {
    expect(statusesOf(await bcf(later, SINCE))).toEqual(expected);
  });

  it.each([
    ['has no wall that the rules know', EARLIER.replaceAll('IFCWALL(', 'IFCWALLSTANDARDCASE(')],
    ['is of another building', building([good(9, 9)], { storeys: [] })],
    [
      'has lost a wall to a repeated record number',
      building([bad(1, 1), good(3, 3)], { more: '#100=IFCCARTESIANPOINT((0.,0.));' }),
    ],
  ])('closes nothing if the later file %s', async (_, later) => {
    expect(statusesOf(await bcf(later, SINCE)).join()).not.toContain('Closed');
  });

  it('closes nothing that fails outside the selection', async () => {
    const later = building([good(1, 1), wrong(2, 2), { ...bad(4, 4), name: 'Fourth' }]);
    const where = ['--where', '{"name":{"equals":"Wall"}}'];
    expect(statusesOf(await bcf(later, [...SINCE, ...where]))).toEqual(['wrong Open']);
  });

  it('closes nothing if nothing is checked, or the model cannot be read', async () => {
    const cwd = folderWith({
      'old/a.ifc': building([{ id: 1, height: null }]),
      'new/a.ifc': building([], { storeys: [] }),
      'cut/a.ifc': 'ISO',
    });
    for (const [later, expected] of [
      ['new', []],
      ['cut', ['Open']],
    ] as const) {
      const args = [
        'check',
        later,
        '--since',
        'old',
        '--template',
        'Body Geometry General',
        '--format',
        'bcf',
      ];
      const { code, bytes } = await runCli(args, { cwd });
      expect([code, readBcf(bytes).topics.map(({ status }) => status)]).toEqual([2, expected]);
    }
  });

  it('says what is new and what became of the failures', async () => {
    const { topics } = await bcf(building([good(1, 1), wrong(2, 2), wrong(3, 3)]), SINCE);
    expect(topics[0].description).toMatch(/^Since W50.ifc: 1 newly failing, 1 still failing\./);
    expect(topics[0].globalIds.map((each) => `'${each}'`)).toEqual([guid(2), guid(3)]);
    expect(topics[1].description).toContain('W50.ifc had 2 failures: 1 fixed, 1 gone.');
  });

  it('comes from a server, under the same ids', async () => {
    const server = await startServer({
      data: folderWith({ 'rules.ids': RULES, 'other.ifc': building([bad(1, 1)]) }),
    });
    await server.request('models/ARC', { method: 'PUT', body: EARLIER });
    const { revision } = (await server.data('{ model(id: "ARC") { revision } }')).model;
    await server.request('models/ARC', { method: 'PUT', body: building([good(1, 1)]) });
    const statuses = async (query: string) =>
      statusesOf(
        readBcf(
          await (await server.request(`failures.bcf?rules=rules.ids&${query}`)).arrayBuffer(),
        ),
      );
    expect(await statuses(`since=${revision}`)).toEqual(['missing Closed', 'wrong Closed']);
    expect(await statuses(`since=${revision}&reason=INVALID`)).toEqual(['wrong Closed']);
    expect(await statuses('model=ARC')).toEqual([]);
  });
});

describeWithReferenceData('the BCF 2.1 schemas', () => {
  it('accept open and closed topics', async () => {
    await expectValid((await bcf(building([wrong(2, 2)]), SINCE)).files);
  });
});
