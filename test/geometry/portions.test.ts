import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { Mesher } from '../../src/ifc/geometry/meshes.js';
import { openModel } from '../../src/ifc/open-model.js';
import type { LoadedModel } from '../../src/ifc/reader/loaded-model.js';
import { MeshLinks, MeshRecords } from '../../src/ifc/reader/mesh-records.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { axes, BOX, extrusion, fileOf, local, rectangle, shape } from './shapes.js';

/** Each product in a portion of its own. */
const meshedApart = (model: LoadedModel) => [
  ...new Mesher(model, 1).meshesOf(model.idsOf('IfcProduct')),
];

/** As web-ifc meshes them when it has every record of the file. */
function meshedWhole(model: LoadedModel) {
  const all = [...model.table.columns.keys.keys()].map((row) => model.table.idAt(row));
  const texts = vi.spyOn(MeshRecords.prototype, 'texts').mockImplementation(function* (isLeftOut) {
    for (const [row, id] of all.entries())
      if (model.entityOf(id) && !isLeftOut(id)) yield model.text.of(row);
  });
  try {
    return [...new Mesher(model, Infinity).meshesOf(model.idsOf('IfcProduct'))];
  } finally {
    texts.mockRestore();
  }
}

const styled = (item: string, red: string) =>
  `IfcStyledItem(${item},(IfcSurfaceStyle($,.BOTH.,(IfcSurfaceStyleShading(IfcColourRgb($,${red},0.,0.),0.)))),$)`;
const material = (name: string, red: string) =>
  `IfcMaterialDefinitionRepresentation($,$,(IfcStyledRepresentation(#context,$,$,(${styled('$', red)}))),#${name}=IfcMaterial('M',$,$))`;
const element = (entity: string, items: string) =>
  `${entity}($,$,$,$,$,${local()},${shape(items)},$,$)`;
const crowd = Array.from({ length: 70 }, () => 'IfcWall($,$,$,$,$,$,$,$,$)').join();
const hasMaterial = (related: string, name: string) =>
  `IfcRelAssociatesMaterial($,$,$,$,(${related}),#${name})`;
const hole = element('IfcOpeningElement', extrusion(rectangle(1, 1), 1, axes([0, 0, 1])));

it.each([
  ['a style', styled('#box', '0.5')],
  ['a material', material('m', '0.5') + hasMaterial('#1', 'm')],
  [
    'two materials, of which the first has many other elements',
    material('m', '0.5') +
      material('n', '0.25') +
      hasMaterial(`${crowd},#1`, 'm') +
      hasMaterial('#1', 'n'),
  ],
  [
    "its type's material",
    `IfcRelDefinesByType($,$,$,$,(#1,${crowd}),#type=IfcWallType($,$,$,$,$,$,$,$,$,.SHEAR.))` +
      material('m', '0.5') +
      hasMaterial('#type', 'm'),
  ],
  ['an opening', `IfcRelVoidsElement($,$,$,$,#1,${hole})`],
  [
    'an opening in the whole of its whole',
    `IfcRelVoidsElement($,$,$,$,#top=IfcWall($,$,$,$,$,$,$,$,$),${hole})
     IfcRelAggregates($,$,$,$,#top,(#middle=IfcWall($,$,$,$,$,$,$,$,$)))
     IfcRelAggregates($,$,$,$,#middle,(${crowd},#1))`,
  ],
])('meshes an element with %s as if web-ifc had the whole file', async (_, others) => {
  const open = (more: string) =>
    openModel(Buffer.from(fileOf({ items: `#box=${BOX}`, others: more })));
  const model = await open(others);
  const meshes = meshedApart(model);
  expect(meshes).toEqual(meshedWhole(model));
  expect(meshes[0]).not.toEqual(meshedApart(await open(''))[0]);
});

it('gives web-ifc a small part of the sample for one element, and meshes all alike', async () => {
  const model = await openModel(packagePath('sample/building.ifc'));
  const records = new MeshRecords(new MeshLinks(model));
  records.add(model.idsOf('IfcWall')[0]!);
  expect(records.byteLength).toBeLessThan(model.byteLength / 20);
  expect(meshedApart(model)).toEqual(meshedWhole(model));
});

const asBytes = (_: string, value: unknown) =>
  ArrayBuffer.isView(value) ? Buffer.from(value.buffer).toString('base64') : value;

describeWithReferenceData('real models', () => {
  const names = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));
  it.each(names)('%s has the same meshes in portions as whole', async (name) => {
    const model = await openModel(referencePath('models', name));
    const digestOf = (meshes: unknown) =>
      createHash('sha256').update(JSON.stringify(meshes, asBytes)).digest('hex');
    expect(digestOf(meshedApart(model))).toBe(digestOf(meshedWhole(model)));
  });
});
