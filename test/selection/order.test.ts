import { expect, it } from 'vitest';
import { compareSortKeys, sortKeyOf, validateOrder } from '../../src/selection/order.js';
import { MILLIMETRES, wallWith } from '../ifc/elements/fixtures.js';
import { subjectOf } from './subjects.js';

const MODEL = `${MILLIMETRES}
  ${wallWith(10, { Width: 'IFCLENGTHMEASURE(100.)' })}
  ${wallWith(2, { Width: 'IFCLENGTHMEASURE(300.)' })}
  #3=IfcSlab Name:'\\X\\E4ussere Decke' | GlobalId:'a000000000000000000000'
  #4=IfcBeam GlobalId:'Z000000000000000000000'
  #5=IfcBeam Name:'Beam'
  #20=IfcBuildingStorey Name:'Attic' | Elevation:6000.
  #21=IfcBuildingStorey Name:'Cellar' | Elevation:-3000.
  #22=IfcRelContainedInSpatialStructure RelatingStructure:#20 | RelatedElements:(#2)
  #23=IfcRelContainedInSpatialStructure RelatingStructure:#21 | RelatedElements:(#5)`;

const property = { name: 'Width' };

it.each([
  [[{ by: 'NAME' }], [3, 5, 2, 10, 4]],
  [[{ by: 'NAME', direction: 'DESC' }], [10, 2, 5, 3, 4]],
  [[{ by: 'GLOBAL_ID' }], [2, 5, 10, 4, 3]],
  [
    [{ by: 'IFC_TYPE' }, { by: 'EXPRESS_ID', direction: 'DESC' }],
    [5, 4, 3, 10, 2],
  ],
  [[{ by: 'STOREY' }], [5, 2, 3, 4, 10]],
  [[{ by: 'PROPERTY', property }], [10, 2, 3, 4, 5]],
  [[{ by: 'CONFORMANCE', template: 'T' }], [10, 5, 4, 3, 2]],
] as const)('orders by %j', async (orderBy, expected) => {
  const subject = await subjectOf(MODEL, {
    10: 'invalid',
    5: 'missing',
    4: 'undecided',
    3: 'pass',
  });
  const key = (id: number) => sortKeyOf(subject, orderBy, id);
  validateOrder(orderBy, () => {});
  expect([2, 3, 4, 5, 10].sort((a, b) => compareSortKeys(orderBy, key(a), key(b)))).toEqual(
    expected,
  );
});

it.each([
  [{ by: 'PROPERTY' }, 'An order by PROPERTY needs "property", and no other order takes it.'],
  [{ by: 'NAME', property }, 'An order by PROPERTY needs "property"'],
  [{ by: 'CONFORMANCE' }, 'An order by CONFORMANCE needs "template"'],
] as const)('refuses %j', (order, message) => {
  expect(() => validateOrder([order], () => {})).toThrow(message);
});
