import { describe, expect, it, vi } from 'vitest';
import { openModel } from '../../../src/ifc/open-model.js';
import { WebIfcCrash } from '../../../src/ifc/reader/crash.js';
import { webIfc } from '../../../src/ifc/reader/web-ifc-instance.js';
import { ifcSchema, SCHEMA_NAMES } from '../../../src/ifc/schema/schema.js';
import { stepFile } from '../../support/models.js';
import { open, recordsOf, wall } from '../intake/support.js';

const file = stepFile(`
${wall(9)}
${wall(3).replace('IFCWALL', 'IFCWALLSTANDARDCASE')}
#20=IFCPROPERTYSET('a',$,'Set',$,());
#31=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#9,#3,#9),IFCPROPERTYSETDEFINITIONSET((#20)));
#30=IFCRELDEFINESBYPROPERTIES('c',$,$,$,(#9),#20);`);

describe('a model', () => {
  it('lists and counts records by entity', async () => {
    const model = await open(file);
    expect(model.idsOf('IfcWall')).toEqual([3, 9]);
    expect(model.idsOf('IfcAlignment')).toEqual([]);
    expect(Object.fromEntries(model.countsByEntity())).toEqual({
      IfcWall: 1,
      IfcWallStandardCase: 1,
      IfcPropertySet: 1,
      IfcRelDefinesByProperties: 2,
    });
  });

  it.each(SCHEMA_NAMES)(
    'reads every entity and type of %s, known to web-ifc or not',
    async (name) => {
      const { entities, types } = ifcSchema(name);
      const records = entities.map(({ name: entity, attributes }, n) => ({
        id: n + 1,
        entity,
        values: [...attributes.values()].map(({ index }) => index),
      }));
      const lines = records.map(({ id, entity, values }) => `#${id}=${entity}(${values.join()});`);
      const typed = types.map((type) => `${type.name}(1)`);
      const text = `${lines.join('\n')}\n#5000=IfcCartesianPoint((${typed.join()}));`;
      const model = await open(stepFile(text.toUpperCase(), name));
      const values = [types.map((type) => ({ kind: 'typed', type: type.name, value: 1 }))];
      expect(recordsOf(model)).toEqual([
        ...records,
        { id: 5000, entity: 'IfcCartesianPoint', values },
      ]);
      expect(model.diagnostics()).toEqual([]);
    },
  );

  it('gives inverses once each, in order, through lists and typed sets', async () => {
    const model = await open(file);
    expect(model.inverse(9, 'IsDefinedBy')).toEqual([30, 31]);
    expect(model.inverse(3, 'IsDefinedBy')).toEqual([31]);
    expect(model.inverse(20, 'DefinesOccurrence')).toEqual([30, 31]);
    expect(model.referrers(20, 'IfcRelDefinesByProperties', 'RelatedObjects')).toEqual([]);
    expect(model.inverse(20, 'IsDefinedBy')).toEqual([]);
  });

  it.each([0, 4, 32, -1, 9.5, NaN, 1e9, 2 ** 32 + 9])('knows nothing of #%d', async (id) => {
    const model = await open(file);
    expect([model.entityOf(id), model.lineOf(id), model.digestOf(id)]).toEqual([
      undefined,
      undefined,
      null,
    ]);
    expect([model.attribute(id, 'Name'), model.isSet(id, 'Name')]).toEqual([null, false]);
  });

  it('asks web-ifc for values alone, and not twice', async () => {
    const model = await open(file);
    const getLine = vi.spyOn(webIfc().api.wasmModule, 'GetLine');
    expect(model.entityOf(9)?.name).toBe('IfcWall');
    expect(model.inverse(3, 'IsDefinedBy')).toEqual([31]);
    expect(['Name', 'Description', 'HasProperties'].map((name) => model.isSet(20, name))).toEqual([
      true,
      false,
      false,
    ]);
    expect(getLine).not.toHaveBeenCalled();
    for (const id of [9, 3, 9, 3]) model.attribute(id, 'Name');
    expect(getLine).toHaveBeenCalledTimes(1);
    getLine.mockRestore();
  });

  it('cannot be read once it is closed, and leaves others open', async () => {
    const [closed, other] = await Promise.all([open(file), open(file)]);
    closed.close();
    expect(() => closed.attribute(9, 'Name')).toThrow('The model is closed.');
    expect(other.attribute(9, 'Name')).toBe('Wall');
  });

  it('gives its memory back to web-ifc', async () => {
    const bytes = Buffer.from(stepFile(wall(1, `'${'x'.repeat(1_200_000)}'`)));
    await open(bytes);
    const { api } = webIfc();
    const heapBytes = api.wasmModule.HEAPU8.length;
    // Together they are twice the heap.
    for (let opened = 0; opened < 2 * heapBytes; opened += bytes.length) {
      const model = await openModel(bytes);
      expect(model.attribute(1, 'Name')).toHaveLength(1_200_000);
      model.close();
    }
    // Other tests' models may have left the heap so full that it grows once, by a fifth.
    expect(api.wasmModule.HEAPU8.length).toBeLessThan(1.5 * heapBytes);
  });

  it('fails with a crash of web-ifc, and the next model gets a new one', async () => {
    const model = await open(file);
    const crashed = webIfc();
    vi.spyOn(crashed.api.wasmModule, 'GetLine').mockImplementationOnce(() => {
      throw new WebAssembly.RuntimeError('memory access out of bounds');
    });
    expect(() => model.attribute(9, 'Name')).toThrow(WebIfcCrash);
    expect(() => model.attribute(3, 'Name')).toThrow(WebIfcCrash);
    const next = await open(file);
    expect(webIfc()).not.toBe(crashed);
    expect(next.attribute(9, 'Name')).toBe('Wall');
  });
});
