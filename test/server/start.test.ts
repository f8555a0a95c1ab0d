// A new process runs the bundle, and starts without the typed layer. Neither may show.
import { expect, it } from 'vitest';
import { graphQLSchema } from '../../src/schema/index.js';
import { spawnServer } from '../support/cli.js';
import { startServer } from '../support/server.js';

const PAGE = `{ elements(where: { failing: "Surface 3D Geometry" }, first: 5) {
  nodes { __typename name conformsTo(template: "Surface 3D Geometry") { violations { message } } } }
  libraries { name revision } }`;

it.each([
  ['a typed field', '{ elements(first: 2) { nodes { ifc { ... on IfcRoot { name } } } } }', 'ifc'],
  ['a misspelt one', '{ models { entitis { totalCount } } }', 'entities'],
  ['introspection', '{ __schema { types { name fields { name } } } }', 'IfcWallInstance'],
])('answers %s as with all types, when that is the first use of them', async (_, query, part) => {
  expect(graphQLSchema().getType('IfcWall')).toBeDefined();
  const [whole, fresh] = await Promise.all([startServer(), spawnServer()]);
  const page = await whole.data(PAGE);
  expect(await fresh.data(PAGE)).toEqual(page);

  const expected = JSON.stringify(await whole.graphql(query));
  expect(expected).toContain(part);
  const answers = await Promise.all([fresh.graphql(query), fresh.graphql(query)]);
  expect(answers.map((each) => JSON.stringify(each) === expected)).toEqual([true, true]);
  expect(await fresh.data(`${PAGE} `)).toEqual(page);
});
