// Readers that turn each format into JSON, so that a correction need not know its quoting.
import { parse } from 'csv-parse/sync';
import { XMLParser } from 'fast-xml-parser';
import { strFromU8, unzipSync } from 'fflate';
import { DuckDBInstance } from '@duckdb/node-api';
import type { Answer } from './case.js';

export const linesOf = (text: Buffer | string) => text.toString().split('\n');

export const rowOf = (columns: string[], cells: unknown[]) =>
  Object.fromEntries(columns.map((column, at) => [column, cells[at]]));

export const tableOf = (rows: object[]) => ({ columns: Object.keys(rows[0] ?? {}), rows });

export function readCsv(bytes: Buffer, delimiter = ',') {
  const text = bytes.toString();
  const [header, ...records] = parse(text, {
    bom: true,
    delimiter,
    cast: (value, { quoting }) => (value === '' && !quoting ? null : value),
  });
  const columns = header ?? [];
  return {
    bom: text.startsWith('\uFEFF'),
    lineEnd: /\r?\n$/.exec(text)?.[0] ?? null,
    columns,
    rows: records.map((cells) => rowOf(columns, cells)),
  };
}

export function readXml(bytes: Buffer | string, lists: string[]): Answer {
  return new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    isArray: (name) => lists.includes(name),
  }).parse(bytes);
}

export async function readParquet(path: string) {
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    threads: '1',
  });
  const connection = await instance.connect();
  try {
    const result = await connection.runAndReadAll('FROM read_parquet($1)', [path]);
    return {
      columns: result.columnNames().map((name, at) => `${name} ${String(result.columnType(at))}`),
      rowCount: result.currentRowCount,
    };
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** What an issue tracker needs in order to know a topic again. */
export function readTopics(bytes: Buffer) {
  const files = unzipSync(bytes);
  const read = (name: string) =>
    readXml(strFromU8(files[name]!), ['Labels', 'Viewpoints', 'Component']);
  return Object.keys(files)
    .filter((name) => name.endsWith('/markup.bcf'))
    .map((name) => {
      const { Header, Topic, Viewpoints = [] } = read(name).Markup;
      const components = Viewpoints.flatMap(
        ({ Viewpoint }: Answer) =>
          read(`${Topic.Guid}/${Viewpoint}`).VisualizationInfo.Components.Selection.Component,
      );
      return {
        guid: Topic.Guid,
        fileName: Header.File.Filename,
        labels: Topic.Labels,
        priority: Topic.Priority,
        globalIds: components.map(({ IfcGuid }: Answer) => IfcGuid),
      };
    });
}
