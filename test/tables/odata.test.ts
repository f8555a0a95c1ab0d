import { readFileSync } from 'node:fs';
import { OData } from '@odata/client';
import { xml2json } from 'odata-csdl';
import { describe, expect, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { packagePath } from '../../src/common/package-path.js';
import { createContext } from '../../src/service/context.js';
import { elements } from '../../src/outputs/tables/definitions/elements.js';
import { Results } from '../../src/outputs/odata/results.js';
import { TABLES } from '../../src/outputs/tables/tables.js';
import { SAMPLE, sampleText } from '../support/files.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { serveFiles, startServer } from '../support/server.js';
import { wallsModel } from '../support/walls.js';
import { BODY, get, refusalOf, rowsOf, SURFACE, withQuery } from './support.js';

const ODD = "site/it's (50%) #1";
const FILES = {
  'building.ifc': sampleText(),
  [`${ODD}.ifc`]: wallsModel(12_000).replace('$,$,$);', '$,$);'),
};
const server = await serveFiles(FILES, { templates: [packagePath('examples/handover.mvdxml')] });
const odata = async (path: string, query?) => (await get(server, `odata/${path}`, query)).json();

async function pages(path: string, size: number) {
  const found = [];
  for (let url = server.url + path; url; url = found.at(-1)['@odata.nextLink']) {
    found.push(
      await (await fetch(url, { headers: { prefer: `odata.maxpagesize=${size}` } })).json(),
    );
  }
  return found;
}

it.each(['odata', 'odata/'])('has a service document at /%s', async (path) => {
  const response = await get(server, path);
  expect(response.headers.get('odata-version')).toBe('4.0');
  expect(await response.json()).toEqual({
    '@odata.context': `${server.url}odata/$metadata`,
    value: TABLES.map(({ name }) => ({ name, kind: 'EntitySet', url: name })),
  });
});

it('has $metadata that passes the OASIS schemas', async () => {
  const schemaFile = (fileName: string) => ({
    fileName,
    contents: readFileSync(packagePath(`node_modules/odata-csdl/schemas/${fileName}`), 'utf8'),
  });
  const xml = await (await get(server, 'odata/$metadata')).text();
  const { errors } = await validateXML({
    xml,
    schema: schemaFile('edmx.xsd'),
    preload: schemaFile('edm.xsd'),
  });
  expect(errors).toEqual([]);
});

it.each(TABLES)('serves $name as a CSDL reader understands it, also by key', async ({ name }) => {
  const { IfcGraphql } = xml2json(await (await get(server, 'odata/$metadata')).text(), {
    strict: true,
  });
  const { $Key, $Kind, ...properties } = IfcGraphql[IfcGraphql.Tables[name].$Type.split('.')[1]];
  const query = { model: name === 'diagnostics' ? ODD : 'building' };
  const rows = await rowsOf(server, name, query);
  const { value } = await odata(name, { ...query, $skip: String(rows.length - 1) });
  expect([$Kind, value]).toEqual(['EntityType', rows.slice(-1)]);
  expect(Object.keys(value[0])).toEqual(Object.keys(properties));
  expect($Key.filter((column) => properties[column].$Nullable)).toEqual([]);

  const $select = Object.keys(properties)
    .filter((column) => column !== $Key[0])
    .join();
  const [{ '@odata.id': id }] = (await odata(name, { ...query, $select, $top: '1' })).value;
  expect(await (await fetch(id)).json()).toEqual({
    '@odata.context': `${server.url}odata/$metadata#${name}/$entity`,
    ...rows[0],
  });
});

it('selects, orders, skips and counts', async () => {
  const $filter = "ifcType eq 'IfcWall' and model eq 'building'";
  const walls = await rowsOf(server, 'elements', { model: 'building', ifcType: 'IfcWall' });
  const expected = walls
    .toSorted((a, b) => b.storeyElevation - a.storeyElevation || (a.name < b.name ? -1 : 1))
    .map(({ model, expressId, name }) => ({ model, expressId, name }));
  const order = { $orderby: 'storeyElevation desc, name asc', $skip: '2', $top: '5' };
  expect(
    await odata('elements', { $filter, $select: 'model,expressId,name', $count: 'true', ...order }),
  ).toEqual({
    '@odata.context': `${server.url}odata/$metadata#elements(model,expressId,name)`,
    '@odata.count': walls.length,
    value: expected.slice(2, 7),
  });
  expect(await odata('elements/$count', { $filter })).toBe(walls.length);
  expect(await odata('elements', { $filter, $top: '0', $count: 'true' })).toMatchObject({
    '@odata.count': walls.length,
    value: [],
  });
  const first = await odata('elements', { model: 'building', $orderby: 'storey', $top: '1' });
  expect(first.value).toMatchObject([{ storey: null }]);
});

it('counts all rows, whatever $top, $skip and $orderby say', async () => {
  expect(await odata('models/$count', { $top: '1', $skip: '5', $orderby: 'model desc' })).toBe(2);
});

it.each([
  ['models', 'application/atom+xml, application/xml', 406],
  ['models', 'application/json;q=0, */*', 406],
  ['', 'text/csv', 406],
  ['$metadata', 'text/csv', 406],
  ['models/$count', 'application/xml', 406],
  ['models', 'application/atom+xml;q=0.8, Application/JSON;odata.metadata=minimal;q=0.5', 200],
  ['models', 'text/html, */*;q=0.8', 200],
  ['models/$count', 'text/*', 200],
  ['$metadata', 'application/json', 200],
])('answers /odata/%s for "Accept: %s" with %i', async (path, accept, status) => {
  expect((await server.request(`odata/${path}`, { headers: { accept } })).status).toBe(status);
});

it('writes 64-bit integers as text when asked to', async () => {
  const $format = 'application/json;IEEE754Compatible=true';
  expect(await odata('models', { $format, $count: 'true', $skip: '1' })).toMatchObject({
    '@odata.count': '2',
    value: [{ elementCount: '12000' }],
  });
});

describe('paging', () => {
  const idsOf = (found) => found.flatMap(({ value }) => value.map(({ expressId }) => expressId));
  const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
  const SLICES = 24;

  it('follows nextLink through $skip and $top, and ends with no empty page', async () => {
    const query = { model: ODD, $filter: 'expressId mod 2 eq 0', $skip: '100', $top: '900' };
    const found = await pages(withQuery('odata/elements', query), 300);
    expect(found).toHaveLength(3);
    expect(idsOf(found)).toEqual(upTo(900).map((n) => 200 + 2 * n));
  });

  it('reads each slice a few times at most, by nextLink and by $skip', async () => {
    server.calls.length = 0;
    const query = { model: ODD, $select: 'model,expressId', $count: 'true' };
    expect(idsOf(await pages(withQuery('odata/elements', query), 1000))).toEqual(upTo(12_000));
    expect(server.calls.length).toBeLessThan(4 * SLICES);
    server.calls.length = 0;
    for (const page of upTo(12)) {
      await odata('elements', { ...query, $filter: 'true', $top: '1000', $skip: `${page - 1}000` });
    }
    expect(server.calls.length).toBeLessThan(4 * SLICES);
  });

  it('sorts once for all pages, and keeps ties in the table’s order', async () => {
    server.calls.length = 0;
    const query = { model: ODD, $select: 'model,expressId', $orderby: 'expressId mod 3 desc' };
    expect(idsOf(await pages(withQuery('odata/elements', query), 2500))).toEqual(
      upTo(12_000).sort((a, b) => (b % 3) - (a % 3)),
    );
    expect(server.calls).toHaveLength(SLICES);
  });

  it('gives the top of an order that is too long to keep, and refuses the rest', async () => {
    const context = createContext(server.app.store, server.app.store.current);
    const source = await elements.open(context, { model: [ODD] });
    const result = { tag: 't', source, keeps: () => true, order: (a, b) => b[1] - a[1] };
    const results = new Results(100);
    const top = await results.rows(context, result, { start: 0, end: 2, reach: 100 });
    expect(top.map((row) => row[1])).toEqual([12_000, 11_999]);
    await expect(results.rows(context, result, { start: 0, end: 2, reach: 101 })).rejects.toThrow(
      '$orderby gives the first 100 rows at most, and there are 12000.',
    );
  });

  it('links to the public URL, for any replica with the same revisions and no other', async () => {
    const publicUrl = 'https://bim.example/ifc/';
    const serve = (count: number) => serveFiles({ 'a.ifc': wallsModel(count) }, { publicUrl });
    const [one, same, changed] = await Promise.all([serve(3), serve(3), serve(4)]);
    const first = await one.request('odata/elements', {
      headers: { prefer: 'odata.maxpagesize=2' },
    });
    expect(first.headers.get('preference-applied')).toBe('odata.maxpagesize=2');
    const [start, path] = (await first.json())['@odata.nextLink'].split(publicUrl);
    expect(start).toBe('');
    expect((await (await same.request(path)).json()).value).toMatchObject([{ name: 'Wall 3' }]);
    expect((await changed.request(path)).status).toBe(410);
  });
});

describe('pushing down', () => {
  it.each([
    [`template eq '${SURFACE}' and model eq 'building'`, 1],
    [`model eq 'building' and template in ('${SURFACE}','${BODY}') and status eq 'FAIL'`, 2],
    [`not (startswith(model,'site') or template ne '${BODY}')`, 1],
    [`(model eq 'building' and template eq '${BODY}' and expressId gt 5) or false`, 1],
  ])('evaluates only what %s asks for', async ($filter, calls) => {
    server.calls.length = 0;
    expect((await odata('conformance', { $filter })).value.length).toBeGreaterThan(0);
    expect(server.calls).toEqual(Array(calls).fill('building findings'));
  });

  it.each([
    ['conformance', undefined, true],
    ['conformance', `status ne 'PASS' and contains(template,'Body') and not (model eq null)`, true],
    ['conformance', `status eq 'FAIL' and false`, true],
    ['conformance', `status eq 'FAIL' or template eq '${BODY}'`, false],
    ['conformance', `template eq '${SURFACE}' and reason eq 'INVALID'`, false],
    ['elements', `model in ('building')`, true],
    ['elements', `ifcType eq 'IfcWall'`, false],
  ])('counts %s where %s; without making rows: %s', async (table, $filter, isQuick) => {
    const query = { model: 'building', ...($filter && { $filter }) };
    server.calls.length = 0;
    const count = await odata(`${table}/$count`, query);
    expect(server.calls.every((call) => call === 'building count')).toBe(isQuick);
    const found = await pages(withQuery(`odata/${table}`, { ...query, $count: 'true' }), 5000);
    const { length } = found.flatMap(({ value }) => value);
    expect([count, found[0]['@odata.count']]).toEqual([length, length]);
  });

  it('opens no other model, so one that cannot be read is no obstacle', async () => {
    const mixed = await serveFiles({ 'a.ifc': wallsModel(1), 'broken.ifc': '' });
    const query = { $filter: `model ne 'broken' and template eq '${SURFACE}'` };
    expect((await (await get(mixed, 'odata/summary', query)).json()).value).toMatchObject([
      { model: 'a', missing: 1 },
    ]);
    expect(mixed.calls).toEqual(['a summary']);
  });

  it('leaves a total over all models whole', async () => {
    const query = { groupBy: 'NONE', template: SURFACE };
    const { value } = await odata('summary', { ...query, $filter: 'model eq null' });
    expect(value).toEqual(await rowsOf(server, 'summary', query));
  });
});

it('gives 304 until something changes', async () => {
  const etag = (await get(server, 'odata/models')).headers.get('etag')!;
  const status = async (path: string) =>
    (await server.request(path, { headers: { 'if-none-match': etag } })).status;
  expect([await status('odata/models'), await status('odata/models?$top=1')]).toEqual([304, 200]);
});

it.each([
  ['elements', { $expand: 'model' }, 501, 'The query option "$expand" is not supported.'],
  ['elements', { $apply: 'groupby((storey))' }, 501, '"$apply" is not supported'],
  ['elements', { $filter: 'now() eq 1' }, 501, 'The function "now" is not supported.'],
  ['elements', { $format: 'atom' }, 406, 'served as application/json, not as "atom"'],
  ['$metadata', { $format: 'json' }, 406, 'served as application/xml'],
  ['$batch', {}, 501, 'The resource "$batch" is not supported.'],
  ["models('building')/schema", {}, 501, 'The path "/schema" is not supported.'],
  ['element', {}, 404, 'Did you mean "elements"'],
  ["models('nothing')", {}, 404, 'Unknown model "nothing".'],
  ["elements(model='building',expressId=0)", {}, 404, 'No row of elements has this key.'],
  ['elements(1)', {}, 400, 'The key of this table is (model=…,expressId=…).'],
  ['elements', { filter: 'true' }, 400, 'Unknown parameter "filter".'],
  ['elements', { $filter: 'name' }, 400, '$filter must be true or false; it is text.'],
  ['elements', { $filter: ['true', 'false'] }, 400, 'Give $filter only once.'],
  ['elements', { $top: '-1' }, 400, '$top must be a whole number'],
  ['elements', { $select: 'nmae' }, 400, 'Unknown column "nmae".'],
  ['elements', { $skiptoken: 'x' }, 400, 'Follow @odata.nextLink as it came.'],
  ['elements', { property: 'Width' }, 400, 'the columns are those of $metadata'],
  ['elements/$count', { $top: 'x' }, 400, '$top must be a whole number'],
  ['elements/$count', { $select: 'name' }, 400, '$select does not apply to this resource.'],
  ['', { template: SURFACE }, 400, '"template" does not apply to the service document'],
  ['conformance', { $filter: "template eq 'Surface 3D'" }, 400, `Did you mean "${SURFACE}"`],
  ['conformance', { $filter: "status eq 'FAILED'" }, 400, 'Did you mean "FAIL"?'],
])('refuses %s with %j', async (path, query, status, message) => {
  expect(await refusalOf(server, `odata/${path}`, query)).toEqual({
    status,
    code: expect.any(String),
    message: expect.stringContaining(message),
  });
});

it('says its version when it refuses a client with no token', async () => {
  const { status, headers } = await (
    await startServer({ token: 'a-long-enough-secret' })
  ).request('odata/');
  expect([status, headers.get('odata-version')]).toEqual([401, '4.0']);
});

function aClientPagesThrough(path: string) {
  it('is paged through by an OData client, which gets what GraphQL gives', async () => {
    const real = await startServer({ models: [path] });
    const client = OData.New4({ metadataUri: `${real.url}odata/$metadata` });
    const set = client.getEntitySet('conformance');
    const filter = client.newFilter().field('template').eq(SURFACE).field('status').eq('FAIL');
    const count = await set.count(filter);
    const rows = [];
    while (rows.length < count) {
      rows.push(...(await set.query(client.newOptions().filter(filter).skip(rows.length).top(50))));
    }
    const { elements } =
      await real.data(`{ elements(first: 10000, where: { failing: "${SURFACE}" }) {
      nodes { expressId globalId name ifcType conformsTo(template: "${SURFACE}") { status reason } } } }`);
    expect(count).toBeGreaterThan(50);
    expect(rows).toMatchObject(
      elements.nodes.map(({ conformsTo, ...rest }) => ({ ...rest, ...conformsTo })),
    );
    const [{ model, expressId }] = rows;
    expect(await set.retrieve({ model, expressId, template: SURFACE })).toMatchObject(rows[0]);
  });
}

describe('the sample', () => aClientPagesThrough(SAMPLE));
describeWithReferenceData('a real model', () =>
  aClientPagesThrough(referencePath('models', 'Office_A_20110811.ifc')),
);
