import { expect, it } from 'vitest';
import { serveFiles } from '../support/server.js';
import { duckdb, get, modelWith, refusalOf, rowsOf, saved } from './support.js';

const server = await serveFiles({
  'metres.ifc': modelWith(
    [['A', { Width: 'IFCLENGTHMEASURE(0.25)', Size: 'IFCAREAMEASURE(2.)', Mixed: 'IFCREAL(1.5)' }]],
    '$',
  ),
  'millimetres.ifc': modelWith([
    [
      'B',
      { Width: 'IFCLENGTHMEASURE(300.)', Size: 'IFCLENGTHMEASURE(500.)', Tag: "IFCLABEL('t')" },
    ],
    ['C', { Mixed: "IFCLABEL('n/a')", 'Is.Open': 'IFCBOOLEAN(.F.)', Widths: 'IFCINTEGER(2)' }],
  ]),
});

it.each([
  ['Width', 'Width', 'DOUBLE', [0.25, 0.3, null]],
  ['P.set.Width', 'P.set.Width', 'DOUBLE', [0.25, 0.3, null]],
  ['P.set.Is.Open', 'P.set.Is.Open', 'BOOLEAN', [null, null, false]],
  ['Size', 'Size', 'VARCHAR', ['2 m²', '0.5 m', null]],
  ['Mixed', 'Mixed', 'VARCHAR', ['1.5', null, 'n/a']],
  ['Mixed:number', 'Mixed', 'DOUBLE', [1.5, null, null]],
  ['Width:text', 'Width', 'VARCHAR', ['0.25 m', '0.3 m', null]],
  ['Tag', 'property.Tag', 'VARCHAR', [null, 't', null]],
  ['P.set.Vanished', 'P.set.Vanished', 'VARCHAR', [null, null, null]],
  ['Widht:number', 'Widht', 'DOUBLE', [null, null, null]],
])('makes %s the column %s, of type %s', async (property, column, type, values) => {
  const file = await saved(await get(server, 'tables/elements.parquet', { property }), 'e.parquet');
  const { types, rows } = await duckdb(`FROM '${file}'`);
  expect([types[column], rows.map((row) => row[column])]).toEqual([type, values]);
});

it('takes no type from the filter', async () => {
  const query = { property: 'Mixed', where: '{"name":{"equals":"A"}}' };
  expect(await rowsOf(server, 'elements', query)).toMatchObject([{ Mixed: '1.5' }]);
});

it('does not take a property of another model for a slip', async () => {
  const rows = await rowsOf(server, 'elements', { property: 'Widths', model: 'metres' });
  expect(rows).toMatchObject([{ Widths: null }]);
});

it.each([
  [['Widht'], 'UNKNOWN_PROPERTY', 'No model has a property "Widht". Did you mean "Width"'],
  [['Size:number'], 'MIXED_UNITS', 'The numbers of "Size" are in several units: m², m.'],
  [['Width', 'width:text'], 'BAD_PARAMETER', 'Two columns would be named "width".'],
  [[''], 'BAD_PARAMETER', 'none of them empty'],
])('refuses %j', async (property, code, message) => {
  expect(await refusalOf(server, 'tables/elements.csv', { property })).toMatchObject({
    status: 400,
    code,
    message: expect.stringContaining(message),
  });
});
