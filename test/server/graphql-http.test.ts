import { serverAudits } from 'graphql-http';
import { expect, it } from 'vitest';
import { EXAMPLE_QUERIES } from '../../src/server/graphql/examples.js';
import { startServer } from '../support/server.js';

const server = await startServer();

it.each(serverAudits({ url: `${server.url}graphql` }))(
  'passes the audit: $name',
  async ({ fn }) => {
    const { status, reason } = await fn();
    expect({ status, reason }).toEqual({ status: 'ok' });
  },
);

it.each(EXAMPLE_QUERIES.map((query) => [/query (\w+)/.exec(query)![1], query]))(
  'answers the GraphiQL example %s on the sample',
  async (_name, query) => {
    const [answer] = Object.values(await server.data(query));
    expect((answer.nodes ?? answer.causes ?? answer).length).toBeGreaterThan(0);
  },
);

it('lists fields in the order of the query, not as they finish', async () => {
  const { elements } = await server.data(
    '{ elements(first: 1) { nodes { storey { name } name } } }',
  );
  expect(Object.keys(elements.nodes[0])).toEqual(['storey', 'name']);
});

it('compresses a large response for a client that accepts it, and for no other', async () => {
  const path =
    'graphql?query={elements(first:999){nodes{a:properties{...P}b:properties{...P}}}}fragment P on Property{set name value unit siValue siUnit kind fromType}';
  const ask = (encoding: string) =>
    server.request(path, { headers: { 'accept-encoding': encoding } });
  const [packed, plain] = [await ask('gzip'), await ask('gzip;q=0')];
  expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual([
    'gzip',
    null,
  ]);
  expect(await packed.text()).toBe(await plain.text());
});
