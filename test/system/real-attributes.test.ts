import { readdirSync, readFileSync } from 'node:fs';
import { getNamedType, isLeafType } from 'graphql';
import { expect, it } from 'vitest';
import { ifcSchema, type IfcSchema } from '../../src/ifc/schema/schema.js';
import { graphQLSchema } from '../../src/schema/index.js';
import { fieldName } from '../../src/schema/typed/wording.js';
import { cached } from '../../src/common/cached.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { startServer } from '../support/server.js';

const TOKEN =
  /'(?:[^']|'')*'|"[^"]*"|#\d+|\.[A-Z_\d]+\.|[-+]?\d[\d.]*(?:E[-+]?\d+)?|[A-Z_\d]+\(|[(),]/gi;

/** Each record's attributes as flat lists of numbers, references and enumerations, from the text. */
function recordsIn(text: string, schema: IfcSchema) {
  const records = new Map<number, unknown[][]>();
  const bare = text.replace(/('(?:[^']|'')*')|\/\*[^]*?\*\//g, (_, string) => (string ? "''" : ''));
  const all = [...bare.matchAll(/#(\d+)\s*=\s*(\w+)\s*\(([^;]*)\)\s*;/g)];
  const unknown = new Map(
    all.flatMap(([, id, name]) => (schema.entity(name) ? [] : [[`#${id}`, name]])),
  );
  for (const [, id, , body] of all.filter(([, id]) => !unknown.has(`#${id}`))) {
    const attributes: unknown[][] = [[]];
    let depth = 0;
    for (const token of body.match(TOKEN) ?? []) {
      if (unknown.has(token)) continue;
      if (token.endsWith('(')) depth++;
      else if (token === ')') depth--;
      else if (token !== ',') attributes.at(-1)!.push(valueOf(token));
      else if (depth === 0) attributes.push([]);
    }
    records.set(Number(id), attributes);
  }
  return { written: records, unknown: [...new Set(unknown.values())] };
}

const TEXT = Symbol('any text');
const LOGICALS = { '.T.': true, '.F.': false, '.U.': 'UNKNOWN' };

function valueOf(token: string) {
  if (/^['"]/.test(token)) return TEXT;
  if (token.startsWith('#')) return token;
  return token.startsWith('.') ? (LOGICALS[token] ?? token.slice(1, -1)) : Number(token);
}

const fieldNames = new Map<string, string>();
const fieldOf = (name: string) => cached(fieldNames, name, () => fieldName(name));

function flat(value): unknown[] {
  if (value === null) return [];
  if (Array.isArray(value)) return value.flatMap(flat);
  if (typeof value !== 'object') return [value];
  return 'expressId' in value ? [`#${value.expressId}`] : flat(value.record ?? value.value);
}

function selectionOf(entity: string, attribute: string) {
  const { name, type } = graphQLSchema().getType(entity).getFields()[fieldName(attribute)];
  if (isLeafType(getNamedType(type))) return name;
  return `${name} { ${getNamedType(type).name === 'SelectValue' ? 'value record { expressId }' : 'expressId'} }`;
}

describeWithReferenceData('every attribute of every record', async () => {
  const server = await startServer({ models: [referencePath('models')] });

  async function* recordsOf(model: string, entity: string, fields: string[]) {
    const query = `query ($model: ID!, $after: String) { model(id: $model) {
      entities(ifcType: "${entity}", includeSubtypes: false, first: 500, after: $after) {
        nodes { expressId ... on ${entity} { ifcType ${fields.join(' ')} } } pageInfo { hasNextPage endCursor } } } }`;
    for (let after = null, more = true; more;) {
      const { nodes, pageInfo } = (await server.data(query, { model, after })).model.entities;
      yield* nodes;
      [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
    }
  }

  const files = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));
  it.each(files)('is what the text of %s says', async (file) => {
    const id = file.slice(0, -'.ifc'.length);
    const { model } = await server.data(
      `{ model(id: "${id}") { schema entityCounts { ifcType } } }`,
    );
    const text = readFileSync(referencePath('models', file), 'latin1');
    const { written, unknown } = recordsIn(text, ifcSchema(model.schema));
    // This file is of a release candidate, and uses an entity that IFC4X3 then dropped.
    expect(unknown).toEqual(id === 'KIT-Simple-Road' ? ['IFCPRESENTATIONSTYLEASSIGNMENT'] : []);
    const wrong: string[] = [];
    let count = 0;
    for (const { ifcType } of model.entityCounts) {
      const { attributes, inverses } = ifcSchema(model.schema).entity(ifcType)!;
      const fields = [...attributes.keys(), ...inverses.keys()].map((name) =>
        selectionOf(ifcType, name),
      );
      for await (const record of recordsOf(id, ifcType, fields)) {
        count++;
        for (const { name, index } of attributes.values()) {
          const [found, expected] = [
            flat(record[fieldOf(name)]),
            written.get(record.expressId)![index] ?? [],
          ];
          const agrees = (each, at) =>
            expected[at] === TEXT ? typeof each === 'string' : each === expected[at];
          if (found.length !== expected.length || !found.every(agrees)) {
            wrong.push(`#${record.expressId} ${ifcType}.${name}: ${found.join()}`);
          }
        }
        for (const { name, type, attribute } of inverses.values()) {
          const { index } = ifcSchema(model.schema).entity(type.name)!.attributes.get(attribute)!;
          const pointsHere = ({ expressId }) =>
            written.get(expressId)![index].includes(`#${record.expressId}`);
          if (!record[fieldOf(name)].every(pointsHere)) wrong.push(`#${record.expressId} ${name}`);
        }
      }
    }
    expect(wrong.slice(0, 10)).toEqual([]);
    expect(count).toBe(written.size);
  });
});
