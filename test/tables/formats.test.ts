import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { csvOf } from '../../src/outputs/tables/formats/csv.js';
import { optional } from '../../src/outputs/tables/table.js';
import { TABLES } from '../../src/outputs/tables/tables.js';
import { sampleText } from '../support/files.js';
import { serveFiles } from '../support/server.js';
import { wallsModel } from '../support/walls.js';
import { bytesOf, duckdb, get, modelWith, readCsv, rowsOf, saved, SURFACE } from './support.js';

const FORMULAS = ['=1+1', '+SUM(A1)', '-2+3', '@cmd', '\t=1', '=HYPERLINK("a","b")'];
const AWKWARD = ['say "hi"', 'a,b', 'a;b', 'two\nlines', 'a\r\nb', 'Café Ω 壁', "it's", ''];
const NAMES = [...FORMULAS, ...AWKWARD];

const server = await serveFiles(
  {
    'building.ifc': sampleText(),
    'names.ifc': modelWith(NAMES.map((name) => [name])),
    'numbers.ifc': modelWith([
      ['A', { Offset: 'IFCLENGTHMEASURE(-1500.5)', '=a,"b"': "IFCLABEL('1.5')" }],
      ['B', Object.fromEntries([['__proto__', "IFCLABEL('-x')"]])],
    ]),
    'walls.ifc': wallsModel(7000).replace('$,$,$);', '$,$);'),
  },
  { templates: [packagePath('examples/handover.mvdxml')] },
);
const csv = async (table: string, query) =>
  bytesOf(await get(server, `tables/${table}.csv`, query));

describe('CSV', () => {
  it.each([
    ['standard', ','],
    ['european', ';'],
  ])('keeps names as text in the %s dialect', async (dialect, delimiter) => {
    const bytes = await csv('elements', { model: 'names', dialect });
    const rows = readCsv(bytes, delimiter);
    expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(rows.map(({ name }) => name)).toEqual([
      ...FORMULAS.map((each) => `'${each}`),
      ...AWKWARD,
    ]);
    expect(rows[0].globalId).toBe('000000000000000000100$');
  });

  it('keeps numbers as numbers, and text as text', async () => {
    const values = async (dialect: string, delimiter: string) =>
      readCsv(await csv('properties', { model: 'numbers', dialect }), delimiter).map(
        ({ value, numberValue, siValue }) => [value, numberValue, siValue].join('|'),
      );
    expect(await values('standard', ',')).toEqual(['-1500.5|-1500.5|-1.5005', '1.5||', "'-x||"]);
    expect(await values('european', ';')).toEqual(['-1500,5|-1500,5|-1,5005', '1.5||', "'-x||"]);
  });

  it('has its header with no rows, and users’ text in it stays text', async () => {
    const query = { model: 'numbers', ifcType: 'IfcDoor', property: '=a,"b"' };
    expect(String(await csv('elements', query))).toMatch(/^\ufeffmodel,.*,line,"'=a,""b"""\r\n$/);
  });

  it('reads back any text, apart from null, and never as a formula', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n",; a\'é') });
    const columns = ['a', 'b'].map((name) => optional(name, 'text', ''));
    const table = fc.array(fc.tuple(fc.option(text), fc.option(text)));
    await fc.assert(
      fc.asyncProperty(table, fc.boolean(), async (rows, isEuropean) => {
        const batches = (async function* () {
          yield { rows };
        })();
        let file = '';
        for await (const chunk of csvOf(columns, batches, isEuropean ? 'european' : 'standard'))
          file += chunk;
        const read = parse(file, {
          ...{ bom: true, from: 2, delimiter: isEuropean ? ';' : ',' },
          cast: (value, { quoting }) => (value === '' && !quoting ? null : value),
        });
        const guarded = (cell: string | null) => cell?.replace(/^[=+\-@\t\r]/, "'$&") ?? null;
        expect(read).toEqual(rows.map((row) => row.map(guarded)));
      }),
    );
  });
});

it('keeps text unchanged in JSON, in names of columns too', async () => {
  expect((await rowsOf(server, 'elements', { model: 'names' })).map(({ name }) => name)).toEqual(
    NAMES,
  );
  const [, row] = await rowsOf(server, 'elements', { model: 'numbers', property: '__proto__' });
  expect(Object.entries(row).at(-1)).toEqual(['__proto__', '-x']);
  expect(await rowsOf(server, 'elements', { model: 'names', ifcType: 'IfcDoor' })).toEqual([]);
});

describe('DuckDB', () => {
  const SQL_TYPES = {
    text: 'VARCHAR',
    integer: 'BIGINT',
    number: 'DOUBLE',
    boolean: 'BOOLEAN',
    dateTime: 'TIMESTAMP WITH TIME ZONE',
  };

  it.each(TABLES)('reads $name from Parquet with its types and rows', async ({ name, columns }) => {
    const isLarge = !['models', 'elements', 'properties', 'diagnostics', 'georeferencing'].includes(
      name,
    );
    const query = isLarge ? { model: ['building', 'names'], ifcType: 'IfcWall' } : {};
    const file = await saved(await get(server, `tables/${name}.parquet`, query), 't.parquet');
    const { types, rows } = await duckdb(`FROM '${file}'`);
    expect(Object.entries(types)).toEqual(columns.map(({ name, type }) => [name, SQL_TYPES[type]]));
    expect(JSON.stringify(rows)).toBe(JSON.stringify(await rowsOf(server, name, query)));
  });

  it('reads an empty Parquet table with its columns', async () => {
    const query = { model: 'names', ifcType: 'IfcDoor' };
    const file = await saved(await get(server, 'tables/elements.parquet', query), 't.parquet');
    expect(await duckdb(`FROM '${file}'`)).toMatchObject({ rows: [], types: { line: 'BIGINT' } });
  });

  it('finds the types and the rows of CSV by itself', async () => {
    const read = async (table: string, query) =>
      duckdb(`FROM '${await saved(await get(server, `tables/${table}.csv`, query), 't.csv')}'`);
    const query = { model: 'building', template: SURFACE };
    expect((await read('conformance', query)).rows).toEqual(
      await rowsOf(server, 'conformance', query),
    );
    const { types, rows } = await read('properties', { model: 'building' });
    expect(types).toMatchObject({ expressId: 'BIGINT', siValue: 'DOUBLE', fromType: 'BOOLEAN' });
    expect(rows).toEqual(await rowsOf(server, 'properties', { model: 'building' }));
    expect((await read('elements', { model: 'names' })).rows).toHaveLength(NAMES.length);
  });
});
