import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import type { clientOf } from '../support/client.js';
import { folderWith } from '../support/files.js';
import { stepFile } from '../support/models.js';

export const SURFACE = 'Surface 3D Geometry';
export const BODY = 'Body Geometry General';

type Client = Pick<ReturnType<typeof clientOf>, 'request'>;
type Query = Record<string, string | string[]>;

export function withQuery(path: string, query: Query = {}) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, value]),
  );
  return `${path}?${new URLSearchParams(pairs)}`;
}

export async function get(server: Client, path: string, query?: Query) {
  const response = await server.request(withQuery(path, query));
  if (!response.ok) expect.fail(`${response.status} ${await response.text()}`);
  return response;
}

export const rowsOf = async (server: Client, table: string, query?: Query) =>
  (await get(server, `tables/${table}.json`, query)).json();

export const bytesOf = async (response: Response) => Buffer.from(await response.arrayBuffer());

export const readCsv = (bytes: Buffer | string, delimiter = ','): Record<string, string>[] =>
  parse(bytes, { columns: true, bom: true, delimiter });

export async function refusalOf(server: Client, path: string, query?: Query) {
  const response = await server.request(withQuery(path, query));
  return { status: response.status, ...(await response.json()).error };
}

/** Saves a response, as DuckDB has no extension here with which to fetch it. */
export async function saved(response: Response, name: string) {
  const path = join(folderWith(), name);
  writeFileSync(path, await bytesOf(response));
  return path;
}

/** The rows of the last statement, and their types by column. */
export async function duckdb(sql: string) {
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    threads: '1',
  });
  const connection = await instance.connect();
  try {
    const result = await connection.runAndReadAll(sql);
    const plain = (value: unknown) => (typeof value === 'bigint' ? Number(value) : value);
    const names = result.columnNames();
    return {
      types: Object.fromEntries(names.map((name, at) => [name, String(result.columnType(at))])),
      rows: result
        .getRowsJS()
        .map((row) => Object.fromEntries(names.map((name, at) => [name, plain(row[at])]))),
    };
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

function stepText(text: string) {
  const escaped = text
    .replaceAll("'", "''")
    .replace(/[^ -~]|\\/g, (c) => `\\X2\\${c.charCodeAt(0).toString(16).padStart(4, '0')}\\X0\\`);
  return `'${escaped}'`;
}

/** One wall for each entry, with its name and the STEP values of its properties in the set "P.set". */
export function modelWith(walls: [string, Record<string, string>?][], lengthPrefix = '.MILLI.') {
  const guid = (id: number) => `'${String(id).padStart(21, '0')}$'`;
  const records = walls.flatMap(([name, properties = {}], index) => {
    const id = 100 * (index + 1);
    const members = Object.entries(properties).map(
      ([key, value], at) =>
        `#${id + 3 + at}=IFCPROPERTYSINGLEVALUE(${stepText(key)},$,${value},$);`,
    );
    const wall = `#${id}=IFCWALL(${guid(id)},$,${stepText(name)},$,$,$,$,$,$);`;
    if (members.length === 0) return wall;
    const ids = members.map((_, at) => `#${id + 3 + at}`);
    return [
      wall,
      `#${id + 1}=IFCPROPERTYSET(${guid(id + 1)},$,'P.set',$,(${ids}));`,
      `#${id + 2}=IFCRELDEFINESBYPROPERTIES(${guid(id + 2)},$,$,$,(#${id}),#${id + 1});`,
      ...members,
    ];
  });
  return stepFile(`#1=IFCPROJECT(${guid(1)},$,'Project',$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3,#4));
#3=IFCSIUNIT(*,.LENGTHUNIT.,${lengthPrefix},.METRE.);
#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
${records.join('\n')}`);
}
