import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BODY,
  FIRE,
  FOR_TYPES,
  mapValues,
  POLY_CURVE,
  SURFACE,
  type Answer,
  type Cases,
  type Target,
} from './case.js';
import { readCsv, readParquet, readTopics, readXml, tableOf } from './formats.js';

type Reader = (body: Buffer, path: string, target: Target) => Answer;

const json = (body: Buffer): Answer => JSON.parse(body.toString());
const byName = (list: Answer[], read: (each: Answer) => Answer) =>
  Object.fromEntries(list.map((each) => [each.name ?? each.Name, read(each)]));

function get(path: string, read: Reader, init?: RequestInit) {
  return async (target: Target): Promise<Answer> => {
    const response = await fetch(new URL(path, target.url), init);
    const body = Buffer.from(await response.arrayBuffer());
    const head = { status: response.status, type: response.headers.get('content-type') };
    // Not the message: it lists tables and parameters, to which more may be added.
    if (!response.ok) return { ...head, code: json(body).error.code };
    return { ...head, ...(await read(body, path, target)) };
  };
}

const readTable: Reader = (body, path, target) => {
  if (path.includes('.json')) return tableOf(json(body));
  if (path.includes('.csv')) return readCsv(body, path.includes('european') ? ';' : ',');
  const file = join(target.newFolder(), 'table.parquet');
  writeFileSync(file, body);
  return readParquet(file);
};

const GARAGE = 'model=garage';
const BUILDING = 'model=building';
const ALL = 'skipUnreadable=true';

/** Each table once, to be asked for in every format. */
const everyFormat = {
  models: '',
  elements: `${GARAGE}&property=FireRating&property=Qto_WallBaseQuantities.Width&property=IsExternal`,
  properties: GARAGE,
  conformance: `${GARAGE}&template=${SURFACE}`,
  violations: `${GARAGE}&template=${SURFACE}`,
  summary: `${ALL}&template=${SURFACE}`,
  concepts: `${GARAGE}&view=Handover&exchange=Energy analysis`,
  diagnostics: '',
};

const tablePaths: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(everyFormat).flatMap(([table, query]) =>
      ['csv', 'json', 'parquet'].map((format) => [
        `${table}.${format}`,
        `${table}.${format}?${query}`,
      ]),
    ),
  ),
  'elements of the sample': `elements.json?${BUILDING}`,
  'elements european': `elements.csv?${GARAGE}&property=Width:number&property=NetSideArea:text&dialect=european`,
  'elements by verdict': `elements.json?${ALL}&template=${SURFACE}&reason=INVALID&ifcType=IfcWall`,
  'elements types': `elements.json?${GARAGE}&ifcType=IfcWallType,IfcProject`,
  'elements none': `elements.csv?${GARAGE}&ifcType=IfcDoor`,
  'properties where': `properties.json?${BUILDING}&where={"search":"south wall 0.S1"}`,
  'properties by name': `properties.csv?${ALL}&property=Pset_WallCommon.FireRating&template=${SURFACE}&status=FAIL`,
  'conformance failures': `conformance.csv?${BUILDING}&template=${SURFACE}&status=FAIL&ifcType=IfcWall&ifcType=IfcSlab`,
  'conformance reading': `conformance.json?${BUILDING}&template=${BODY}&reading=PUBLISHED&followMappedItems=true&ifcType=IfcColumn,IfcDoor`,
  'conformance every template': `conformance.json?${GARAGE}&where={"expressIds":[10]}`,
  'conformance fire rating': `conformance.json?${GARAGE}&template=${FIRE}`,
  'conformance fire rating, missing': `conformance.csv?${ALL}&template=${FIRE}&reason=MISSING`,
  'conformance broken': `conformance.json?${GARAGE}&template=Broken&status=INDETERMINATE,PASS`,
  'conformance for types': `conformance.json?${GARAGE}&template=${FOR_TYPES}`,
  'conformance for types, named': `conformance.json?${GARAGE}&template=${FOR_TYPES}&ifcType=IfcWallType`,
  'violations invalid': `violations.json?${BUILDING}&template=${SURFACE}&template=${BODY}&reason=INVALID`,
  'violations fire rating': `violations.json?${GARAGE}&template=${FIRE}`,
  'violations for types': `violations.json?${GARAGE}&template=${FOR_TYPES}`,
  'summary every template': `summary.json?${BUILDING}&groupBy=NONE`,
  'summary every template, published and mapped': `summary.json?${BUILDING}&reading=PUBLISHED&followMappedItems=true`,
  'summary by storey and entity': `summary.json?${ALL}&template=${SURFACE}&groupBy=STOREY,IFC_TYPE&status=FAIL`,
  'summary by associations': `summary.json?${BUILDING}&template=${SURFACE}&ifcType=IfcWall&groupBy=TYPE_NAME,PREDEFINED_TYPE&groupBy=MATERIAL,CLASSIFICATION`,
  'summary by property': `summary.csv?${ALL}&template=${SURFACE}&groupBy=PROPERTY&property=Qto_WallBaseQuantities.Width&dialect=european`,
  'summary fire rating': `summary.json?${GARAGE}&template=${FIRE}`,
  'summary for types': `summary.json?${GARAGE}&template=${FOR_TYPES}`,
  'concepts every view': `concepts.json?${GARAGE}`,
  'concepts errors': `concepts.csv?${BUILDING}&view=Handover&exchange=Energy analysis&status=UNMET&severity=ERROR`,
  'concepts where': `concepts.json?${ALL}&view=Handover&exchange=Design&severity=WARNING&ifcType=IfcWall&where={"storey":{"equals":"Cellar"}}`,

  'error unknown table': 'zzzzzz.csv',
  'error unknown format': 'models.zzz',
  'error unknown parameter': 'models.csv?zzzzzz=1',
  'error parameter of another table': 'models.csv?groupBy=STOREY',
  'error unknown model': 'elements.csv?model=garag',
  'error unreadable model': 'elements.csv',
  'error unknown template': `conformance.csv?${GARAGE}&template=Brokn`,
  'error unknown status': `conformance.csv?${GARAGE}&status=FALE`,
  'error unknown entity': `elements.csv?${GARAGE}&ifcType=IfcWal`,
  'error misspelt property': `elements.csv?${GARAGE}&property=FireRatin`,
  'error malformed where': `elements.csv?${GARAGE}&where={`,
  'error unknown view': `concepts.csv?${GARAGE}&view=Handovr`,
  'error unknown exchange': `concepts.csv?${GARAGE}&view=Handover&exchange=Desing`,
  'error dialect of JSON': 'models.json?dialect=european',
};

export const tables: Cases = {
  index: get('tables/', (body) => ({
    tables: byName(json(body).tables, ({ urls, parameters, key, columns }) => ({
      urls,
      parameters,
      key,
      columns: columns.map(
        (each: Answer) => `${each.name} ${each.type}${each.nullable ? '?' : ''}`,
      ),
    })),
  })),
  ...mapValues(tablePaths, (path) => get(`tables/${path}`, readTable)),
  'error method': get('tables/models.csv', readTable, { method: 'POST' }),
};

const readEntities: Reader = (body, path) => {
  if (path.includes('/$count')) return { count: body.toString() };
  const entries = Object.entries<Answer>(json(body));
  const isAnnotation = ([key]: [string, unknown]) => key.startsWith('@');
  const rest = Object.fromEntries(entries.filter((entry) => !isAnnotation(entry)));
  return {
    ...Object.fromEntries(entries.filter(isAnnotation)),
    ...(Array.isArray(rest.value) ? tableOf(rest.value) : { single: true, ...tableOf([rest]) }),
  };
};

const readMetadata: Reader = (body) => {
  const edmx = readXml(body, ['EntityType', 'EntitySet', 'Property', 'PropertyRef'])['edmx:Edmx'];
  const { Namespace, EntityType, EntityContainer } = edmx['edmx:DataServices'].Schema;
  return {
    version: edmx.Version,
    container: `${Namespace}.${EntityContainer.Name}`,
    sets: byName(EntityContainer.EntitySet, (set) => set.EntityType),
    tables: byName(EntityType, ({ Key, Property }) => ({
      key: Key.PropertyRef.map(({ Name }: Answer) => Name),
      columns: Property.map(
        (each: Answer) => `${each.Name} ${each.Type} nullable=${each.Nullable}`,
      ),
    })),
  };
};

const PAGE_OF_THREE = { headers: { prefer: 'odata.maxpagesize=3' } };

const odataPaths = {
  models: 'models',
  'key of a model': "models('building')",
  'key of an element': "elements(model='garage',expressId=10)",
  'key of a verdict': `conformance(model='garage',expressId=20,template='${SURFACE}')`,
  'key of a concept': "concepts(model='garage',expressId=31,view='Office',conceptIndex=0)",
  'filter failures': `conformance?$filter=model eq 'building' and template eq '${SURFACE}' and status eq 'FAIL'&$select=name,storey,message&$count=true&$top=8`,
  'filter functions': `elements?${ALL}&$filter=startswith(tolower(name),'north') and storeyElevation gt 0&$orderby=name desc&$skip=1&$top=4&$select=expressId,name`,
  'filter in': `properties?${GARAGE}&$filter=name in ('Width','FireRating') and not (siValue eq null)`,
  violations: `violations?${GARAGE}&template=${SURFACE}&$filter=reason eq 'INVALID'`,
  summary: `summary?${BUILDING}&template=${BODY}&groupBy=STOREY&$format=json`,
  concepts: "concepts?$filter=model eq 'garage' and view eq 'Office' and status eq 'UNMET'",
  diagnostics: 'diagnostics',
  'count of elements': `elements/$count?${ALL}`,
  'count of failures': `conformance/$count?${ALL}&$filter=template eq '${BODY}' and status eq 'FAIL'`,
  'count of properties': `properties/$count?${BUILDING}`,
  'count for types': `conformance/$count?${GARAGE}&$filter=template eq '${FOR_TYPES}'`,
  'error unknown set': 'zzzzzz',
  'error unknown key': "elements(model='garage',expressId=12345)",
  'error unknown column': 'models?$select=zzzzzz',
  'error malformed filter': 'models?$filter=model eq',
  'error unknown template': `conformance?${GARAGE}&$filter=template eq 'Brokn'`,
  'error unreadable model': 'elements',
  'error unsupported': 'models?$expand=elements',
};

export const odata: Cases = {
  service: get('odata/', (body) => {
    const { value, ...rest } = json(body);
    return { ...rest, sets: byName(value, (set) => set) };
  }),
  metadata: get('odata/$metadata', readMetadata),
  ...mapValues(odataPaths, (path) => get(`odata/${path}`, readEntities)),
  async paging(target) {
    const page = (path: string) => get(path, readEntities, PAGE_OF_THREE)(target);
    const { '@odata.nextLink': next, ...first } = await page(`odata/elements?${GARAGE}`);
    return { pages: [first, await page(next)] };
  },
};

const bcfQueries = {
  surface: `template=${SURFACE}`,
  'surface, invalid': `template=${SURFACE}&${BUILDING}&reason=INVALID`,
  'surface, missing': `template=${SURFACE}&${BUILDING}&${GARAGE}&reason=MISSING&ifcType=IfcWall`,
  'surface, where': `template=${SURFACE}&${GARAGE}&where={"storey":{"equals":"Cellar"}}`,
  body: `template=${BODY}&${BUILDING}`,
  'body, published': `template=${BODY}&${BUILDING}&reading=PUBLISHED`,
  'body, mapped': `template=${BODY}&${BUILDING}&followMappedItems=true`,
  'poly curve, published and mapped': `template=${POLY_CURVE}&${BUILDING}&reading=PUBLISHED&followMappedItems=true`,
  'fire rating': `template=${FIRE}&${BUILDING}&${GARAGE}`,
  'for types': `template=${FOR_TYPES}&${GARAGE}`,
  'for types, named': `template=${FOR_TYPES}&${GARAGE}&ifcType=IfcWallType`,
  broken: `template=Broken&${GARAGE}`,
  'error no template': GARAGE,
  'error unknown template': 'template=Brokn',
  'error unknown parameter': `template=${SURFACE}&zzzzzz=1`,
  'error unreadable model': `template=${SURFACE}&model=unreadable`,
};

export const bcf: Cases = mapValues(bcfQueries, (query) =>
  get(`failures.bcf?${query}`, (body) => ({ topics: readTopics(body) })),
);
