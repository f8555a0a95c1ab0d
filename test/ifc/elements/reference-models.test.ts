import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { IfcAPI, LogLevel } from 'web-ifc';
import { Elements } from '../../../src/ifc/elements/elements.js';
import { materialsOf } from '../../../src/ifc/elements/materials.js';
import { openModel } from '../../../src/ifc/open-model.js';
import { describeWithReferenceData, referencePath } from '../../support/reference-data.js';

const SAMPLE_SIZE = 25;
const AMOUNTS = [
  'NominalValue',
  'LengthValue',
  'AreaValue',
  'VolumeValue',
  'CountValue',
  'WeightValue',
];

async function open(name: string) {
  const model = await openModel(referencePath('models', name));
  onTestFinished(() => model.close());
  return new Elements(model);
}

/** The single values and simple quantities in the sets that web-ifc's helpers return. */
function valuesIn(sets) {
  return sets.flatMap((set) =>
    (set.HasProperties ?? set.Quantities ?? []).flatMap((member) => {
      const amount = AMOUNTS.find((name) => name in member);
      if (!amount) return [];
      // web-ifc leaves the value of an unknown logical undefined.
      const value = member[amount] === null ? null : (member[amount].value ?? 'UNKNOWN');
      return [[member.expressID, [set.Name.value, member.Name.value, value]]];
    }),
  );
}

describeWithReferenceData('real models', () => {
  const names = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));

  it("agrees with web-ifc's own helpers on a sample of each model's properties", async () => {
    const api = new IfcAPI();
    await api.Init();
    api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
    const compared = { own: 0, inherited: 0 };
    for (const name of names) {
      const elements = await open(name);
      const handle = api.OpenModel(readFileSync(referencePath('models', name)));
      const products = elements.model.idsOf('IfcProduct');
      const step = Math.ceil(products.length / SAMPLE_SIZE);
      for (const id of products.filter((_, index) => index % step === 0)) {
        const own = valuesIn(await api.properties.getPropertySets(handle, id, true));
        const types = (await api.properties.getTypeProperties(handle, id, false)).filter(
          (type) => 'HasPropertySets' in type,
        );
        const typeSets = types.flatMap((type) => type.HasPropertySets ?? []);
        const inherited = valuesIn(
          typeSets.map((set) => api.GetLine(handle, set.value, true)),
        ).filter(
          ([, [set, name]]) => !own.some(([, other]) => other[0] === set && other[1] === name),
        );
        const ours = elements.properties
          .of(id)
          .filter(({ expressId }) =>
            /SingleValue|^IfcQuantity/.test(elements.model.entityOf(expressId).name),
          )
          .map(({ expressId, set, name, value }) => [expressId, [set, name, value]]);
        const listed = (values) => values.map((value) => JSON.stringify(value)).sort();
        expect(listed(ours), `${name} #${id}`).toEqual(listed([...own, ...inherited]));
        compared.own += own.length;
        compared.inherited += inherited.length;
      }
      api.CloseModel(handle);
    }
    expect(compared.own).toBeGreaterThan(1000);
    expect(compared.inherited).toBeGreaterThan(10);
  });

  it('converts the feet and inches of the buildingSMART example', async () => {
    const elements = await open('element-standard-case.ifc');
    const [door] = elements.model
      .idsOf('IfcDoor')
      .filter((id) => elements.properties.named({ name: 'Perimeter' })(id).length > 0);
    const quantity = (name: string) =>
      elements.properties.named({ set: 'Qto_DoorBaseQuantities', name })(door)[0];
    expect(quantity('Width')).toMatchObject({
      unit: 'foot',
      siValue: expect.closeTo(32 * 0.0254, 9),
    });
    expect(quantity('Area')).toMatchObject({
      unit: 'square foot',
      siValue: expect.closeTo(32 * 80 * 0.0006452, 9),
    });
  });

  it.each(['duplex.ifc', 'AC20-FZK-Haus.ifc'])(
    'finds a storey and a material for every wall of %s',
    async (name) => {
      const elements = await open(name);
      const walls = elements.model.idsOf('IfcWall');
      expect(walls.length).toBeGreaterThan(10);
      expect(
        walls.filter(
          (id) => elements.storeyOf(id) === null || materialsOf(elements, id).length === 0,
        ),
      ).toEqual([]);
    },
  );
});
