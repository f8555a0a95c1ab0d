import { UserError } from '../../common/errors.js';
import { quoted } from '../../common/wording.js';
import { notImplemented } from '../../outputs/odata/errors.js';
import { metadataDocument, serviceDocument } from '../../outputs/odata/metadata.js';
import { COLLECTION_OPTIONS, splitQuery, type Options } from '../../outputs/odata/options.js';
import { Results } from '../../outputs/odata/results.js';
import { TableRequest } from '../../outputs/odata/table-request.js';
import { readParameters } from '../../outputs/parameters.js';
import { withAdvice } from '../../outputs/selection.js';
import type { Table } from '../../outputs/tables/table.js';
import { tableNamed } from '../../outputs/tables/tables.js';
import {
  accepts,
  acceptsGzip,
  compress,
  HttpError,
  inPath,
  isNotModified,
  send,
  sendJson,
} from '../respond.js';
import { READING, type Connection, type Route, type RouteCall } from '../route.js';
import { URL_ADVICE } from './tables.js';

const PAGE_ROWS = 5000;
const JSON_TYPE = 'application/json; odata.metadata=minimal; charset=utf-8';
const COUNT_OPTIONS = ['$filter', '$orderby', '$top', '$skip', '$format'] as const;
const RESOURCE = /^(?<name>[^(/]*)(?:\((?<key>(?:[^')]|'[^']*')*)\))?(?<below>.*?)\/?$/s;

export function odataRoutes(): Route[] {
  const results = new Results();

  async function handle(call: RouteCall): Promise<void> {
    const { params, response } = call;
    response.setHeader('OData-Version', '4.0');
    response.appendHeader('Vary', 'Accept, Accept-Encoding, Prefer');
    const { name = '', key, below = '' } = RESOURCE.exec(params.path ?? '')?.groups ?? {};
    const isBare = key === undefined && below === '';
    if (isBare && (name === '' || name === '$metadata')) return sendDocument(call, name);
    if (name.startsWith('$')) throw notImplemented(`The resource ${quoted(name)}`);
    const table = inPath(() => tableNamed(name));
    const isCount = key === undefined && below === '/$count';
    if (below.startsWith('/') && !isCount) throw notImplemented(`The path ${quoted(below)}`);
    if (below !== '' && !isCount) throw new UserError('BAD_REQUEST', 'The key is not well formed.');
    try {
      await sendRows(call, results, table, { key, isCount });
    } catch (error) {
      const isNoSuchKey =
        key !== undefined && error instanceof UserError && error.code === 'UNKNOWN_VALUE';
      throw isNoSuchKey ? new HttpError(404, error) : withAdvice(error, URL_ADVICE);
    }
  }

  return ['/odata', '/odata/{path}'].map((path) => ({ ...READING, path, handle, sendError }));
}

function sendDocument(call: RouteCall, name: string): Promise<void> {
  const { options, rest } = splitQuery(call.query, ['$format']);
  // A client that is given it for the whole service sends it with every request.
  readParameters(rest, ['skipUnreadable'], name || 'the service document');
  requireFormat(call, options, name ? 'application/xml' : 'application/json');
  return name
    ? sendText(call, 'application/xml; charset=utf-8', metadataDocument())
    : sendText(call, JSON_TYPE, JSON.stringify(serviceDocument(`${call.baseUrl}odata/`)));
}

async function sendRows(
  call: RouteCall,
  results: Results,
  table: Table,
  { key, isCount }: { key?: string; isCount: boolean },
): Promise<void> {
  const { context, request, response, query, params, baseUrl } = call;
  const ofEntity = key === undefined ? COLLECTION_OPTIONS : (['$select', '$format'] as const);
  const { options, rest } = splitQuery(query, isCount ? COUNT_OPTIONS : ofEntity);
  requireFormat(call, options, isCount ? 'text/plain' : 'application/json');
  const asked = new TableRequest(context, results, table, { options, rest, key });

  const integersAsText = /IEEE754Compatible=true/i.test(
    options.$format ?? request.headers.accept ?? '',
  );
  const presentation = { root: `${baseUrl}odata/`, integersAsText };
  const [, preferred] =
    /maxpagesize\s*=\s*"?([1-9]\d*)/i.exec(String(request.headers.prefer)) ?? [];
  const pageSize = Math.min(Number(preferred ?? PAGE_ROWS), PAGE_ROWS);
  const form = [params.path, [...query], presentation, pageSize, acceptsGzip(request)];
  const etagOf = async (): Promise<string> => `"${await asked.tag(form)}"`;
  if (isNotModified(call, await etagOf())) return;

  let body: object | number;
  if (isCount) body = await asked.count();
  else if (key === undefined) body = await asked.page(presentation, pageSize);
  else body = await asked.entity(presentation);
  if (isNotModified(call, await etagOf())) return;
  if (preferred) response.setHeader('Preference-Applied', `odata.maxpagesize=${pageSize}`);
  const type = integersAsText ? `${JSON_TYPE}; IEEE754Compatible=true` : JSON_TYPE;
  await sendText(call, isCount ? 'text/plain; charset=utf-8' : type, JSON.stringify(body));
}

/** `$format` overrides Accept. Some clients accept JSON alone on every request, `$metadata` included. */
function requireFormat({ request }: Connection, { $format }: Options, served: string): void {
  const format = $format?.split(';')[0]?.trim().toLowerCase();
  const isServed =
    format === undefined
      ? accepts(request, served) || accepts(request, 'application/json')
      : [format, `application/${format}`].includes(served);
  if (isServed) return;
  const asked = quoted(format ?? request.headers.accept ?? '');
  throw new UserError('NOT_ACCEPTABLE', `This resource is served as ${served}, not as ${asked}.`);
}

async function sendText(
  { request, response }: Connection,
  type: string,
  text: string,
): Promise<void> {
  if (!acceptsGzip(request)) return send(response, type, text);
  send(response.setHeader('Content-Encoding', 'gzip'), type, await compress(text, { level: 3 }));
}

/** OData's error object has no room for members of our own. */
function sendError({ response }: Connection, { code, message }: UserError): void {
  response.setHeader('OData-Version', '4.0');
  sendJson(response, { error: { code, message } });
}
