import { unknownName } from '../../common/near-matches.js';
import { readParameters } from '../../outputs/parameters.js';
import { withAdvice } from '../../outputs/selection.js';
import { contentTag } from '../../outputs/tables/content-tag.js';
import { encode, FORMATS, type Format } from '../../outputs/tables/encode.js';
import { ParquetFiles } from '../../outputs/tables/parquet-files.js';
import type { Table } from '../../outputs/tables/table.js';
import { tableNamed, TABLES } from '../../outputs/tables/tables.js';
import { acceptsGzip, isNotModified, sendJson, sendStream } from '../respond.js';
import { READING, type Route, type RouteCall } from '../route.js';
import { sendRange } from './ranges.js';

export const URL_ADVICE = 'To go on without it, add skipUnreadable=true to the URL.';

const CONTENT_TYPES: Record<Format, string> = {
  csv: 'text/csv; charset=utf-8',
  json: 'application/json; charset=utf-8',
  parquet: 'application/vnd.apache.parquet',
};

export function tablesRoutes(): Route[] {
  const parquetFiles = new ParquetFiles();

  async function handle(call: RouteCall): Promise<void> {
    const { context, query, request, response, params } = call;
    if (!params.file) return sendIndex(call);
    const { table, format } = fileNamed(params.file);
    const allowed = format === 'csv' ? [...table.parameters, 'dialect' as const] : table.parameters;
    const parameters = readParameters(query, allowed, `${table.name}.${format}`);
    const gzip = format !== 'parquet' && acceptsGzip(request);
    if (format !== 'parquet') response.appendHeader('Vary', 'Accept-Encoding');

    const etagOf = async (): Promise<string> => {
      const form = [table.name, format, gzip, await table.basis?.(context, parameters)];
      return `"${await contentTag(context, parameters, form)}"`;
    };
    if (isNotModified(call, await etagOf())) return;
    const source = await table.open(context, parameters).catch((error: unknown) => {
      throw withAdvice(error, URL_ADVICE);
    });
    const etag = await etagOf();
    if (isNotModified(call, etag)) return;

    response.setHeader('Content-Type', CONTENT_TYPES[format]);
    // JSON is left for the browser to show.
    const disposition = format === 'json' ? 'inline' : 'attachment';
    response.setHeader('Content-Disposition', `${disposition}; filename="${params.file}"`);
    if (format === 'parquet') {
      return sendRange(call, await parquetFiles.get(etag, context, source), etag);
    }
    await sendStream(call, encode(context, source, format, parameters.dialect), gzip);
  }

  return ['/tables', '/tables/{file}'].map((path) => ({ ...READING, path, handle }));
}

function fileNamed(file: string): { table: Table; format: Format } {
  const [, name = file, extension] = /^(.*)\.([^.]*)$/s.exec(file) ?? [];
  const table = tableNamed(name);
  const format = FORMATS.find((each) => each === extension);
  if (format) return { table, format };
  const files = FORMATS.map((each) => `${table.name}.${each}`);
  throw unknownName('UNKNOWN_FORMAT', 'file', file, files);
}

function sendIndex({ query, response, baseUrl }: RouteCall): void {
  readParameters(query, [], 'the list of tables');
  const tables = TABLES.map(({ name, description, key, parameters, columns }) => ({
    name,
    description,
    urls: Object.fromEntries(FORMATS.map((each) => [each, `${baseUrl}tables/${name}.${each}`])),
    parameters,
    key,
    columns: columns.map((column) => ({ ...column, spells: undefined })),
  }));
  sendJson(response, { tables });
}
