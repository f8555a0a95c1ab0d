import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebIfcInstance, webIfc } from '../../../src/ifc/reader/web-ifc-instance.js';
import { stepFile } from '../../support/models.js';
import { open, recordOf } from '../intake/support.js';

const property = (id: number, name: string) =>
  `#${id}=IFCPROPERTYSINGLEVALUE(${name},$,IFCINTEGER(${id}),$);`;

function textsGivenToWebIfc() {
  const parse = vi.spyOn(WebIfcInstance.prototype, 'parse');
  onTestFinished(() => parse.mockRestore());
  return () => parse.mock.calls.map(([bytes]) => Buffer.from(bytes).toString());
}

it('gives web-ifc a name once, and with it only the same attribute of its neighbours', async () => {
  const ids = Array.from({ length: 100 }, (_, n) => n + 1);
  const model = await open(stepFile(ids.map((id) => property(id, `'${id % 2}'`)).join('\n')));
  const given = textsGivenToWebIfc();
  expect(ids.map((id) => model.attribute(id, 'Name'))).toEqual(ids.map((id) => `${id % 2}`));
  expect(given()).toEqual(["'1','0'"]);
  expect(model.attribute(98, 'NominalValue')).toMatchObject({ value: 98 });
  expect(given()[1]).toBe('IFCINTEGER(98),IFCINTEGER(97),IFCINTEGER(99),IFCINTEGER(100)');
});

it('never takes a value from a record that a later one replaces', async () => {
  const records = [property(1, "'a'"), property(2, "'a'"), property(1, "'b'")];
  const model = await open(stepFile(records.join('\n')));
  expect([1, 2].map((id) => model.attribute(id, 'Name'))).toEqual(['b', 'a']);
});

it('gives each record its own values, however long and in whatever order they are read', async () => {
  const reference = fc.integer({ min: 1, max: 9 }).map((id) => ({
    written: `#${id}`,
    value: { kind: 'reference', id },
  }));
  const text = fc
    .tuple(
      fc.string({ unit: fc.constantFrom(...",'()#;$aé"), maxLength: 4 }),
      fc.constantFrom(1, 1, 1, 1, 60, 130),
    )
    .map(([part, times]) => part.repeat(times))
    .map((value) => ({ written: `'${value.replaceAll("'", "''")}'`, value }));
  const scalar = fc.oneof(
    text,
    reference,
    fc.integer({ min: -9999, max: 9999 }).map((value) => ({ written: `${value}`, value })),
    fc.constant({ written: '$', value: null }),
  );
  const gap = fc.constantFrom('', '', '', '', ' ', '\r\n');
  const listOf = (member) =>
    fc.tuple(fc.array(member, { maxLength: 3 }), gap).map(([members, space]) => ({
      written: `(${members.map(({ written }) => space + written).join()})`,
      value: members.map(({ value }) => value),
    }));
  const attribute = fc.oneof(scalar, listOf(reference), listOf(scalar), listOf(listOf(reference)));
  const record = fc.record({
    // A name in lower case has the record rewritten.
    entity: fc.constantFrom('IFCGROUP', 'IFCPERSON', 'IFCPERSON', 'IfcGroup'),
    attributes: fc.array(attribute, { maxLength: 6 }),
    space: gap,
    turn: fc.nat(),
  });
  await fc.assert(
    // More values than a model of this size keeps.
    fc.asyncProperty(fc.array(record, { minLength: 300, maxLength: 300 }), async (records) => {
      const lines = records.map(
        ({ entity, attributes, space }, n) =>
          `#${n + 1}=${entity}(${attributes.map(({ written }) => space + written + space).join()});`,
      );
      const model = await open(stepFile(lines.join('\n')));
      const shuffled = [...records.entries()].sort(([, a], [, b]) => a.turn - b.turn);
      for (const [n, { attributes }] of [...shuffled, ...records.entries()]) {
        const expected = Array.from({ length: 5 }, (_, at) => attributes[at]?.value ?? null);
        expect(recordOf(model, n + 1).values.slice(0, 5)).toEqual(expected);
      }
    }),
    { seed: 17, numRuns: 15, endOnFailure: true },
  );
});

it('replaces web-ifc before what it keeps of each call adds up, and reads on', async () => {
  const model = await open(stepFile(property(1, "'a'")));
  const first = webIfc();
  while (!first.isSpent) first.parse(Buffer.from('1'));
  expect(model.attribute(1, 'Name')).toBe('a');
  await vi.waitFor(() => expect(webIfc()).not.toBe(first));
  expect(model.attribute(1, 'NominalValue')).toMatchObject({ value: 1 });
});
