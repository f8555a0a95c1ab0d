import { expect, it } from 'vitest';
import { stepFile } from '../support/models.js';
import { serveFiles } from '../support/server.js';
import { refusalOf, rowsOf, SURFACE } from './support.js';

const WALLS = 2500;

/** Each wall has a set of its own. Only the last has `Late`, and a `Size` that is text. */
const MODEL = stepFile(
  Array.from({ length: WALLS }, (_, index) => {
    const [wall, size, late, set, relation] = [1, 2, 3, 4, 5].map((each) => index * 5 + each);
    const guid = (id) => `'${String(id).padStart(22, '0')}'`;
    const isLast = index === WALLS - 1;
    return `#${wall}=IFCWALL(${guid(wall)},$,'Wall',$,$,$,$,$,$);
#${size}=IFCPROPERTYSINGLEVALUE('Size',$,${isLast ? "IFCLABEL('big')" : 'IFCINTEGER(1)'},$);
#${late}=IFCPROPERTYSINGLEVALUE('${isLast ? 'Late' : 'Early'}',$,IFCINTEGER(7),$);
#${set}=IFCPROPERTYSET(${guid(set)},$,'Own',$,(#${size},#${late}));
#${relation}=IFCRELDEFINESBYPROPERTIES(${guid(relation)},$,$,$,(#${wall}),#${set});`;
  }).join('\n'),
);

it('sums a large model in steps, and opens it once however tight the memory', async () => {
  const server = await serveFiles({ 'a.ifc': MODEL, 'b.ifc': MODEL }, { memoryBytes: 1 });
  const loads: string[] = [];
  server.app.store.pool.events.on('loaded', ({ modelId }) => loads.push(modelId));
  const query = { template: SURFACE, groupBy: 'IFC_TYPE' };
  const rows = await rowsOf(server, 'summary', query);
  expect(rows).toMatchObject([{ ifcType: 'IfcWall', missing: 2 * WALLS, passed: 0 }]);
  expect(await rowsOf(server, 'summary', query)).toEqual(rows);
  expect([loads, server.calls.length]).toEqual([['a', 'b'], 6]);
});

it('finds a property, its type and its near matches in the last step too', async () => {
  const server = await serveFiles({ 'a.ifc': MODEL });
  const rows = await rowsOf(server, 'elements', { property: ['Size', 'Own.Late'] });
  expect([rows[0], rows.at(-1)]).toMatchObject([
    { Size: '1', 'Own.Late': null },
    { Size: 'big', 'Own.Late': 7 },
  ]);
  expect(server.calls.filter((call) => call === 'a propertyForms')).toHaveLength(6);
  expect(await refusalOf(server, 'tables/elements.json', { property: 'Lote' })).toMatchObject({
    suggestions: ['Late'],
  });
});
