import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { isObjectType } from 'graphql';
import { firstValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { graphQLSchema } from '../../src/schema/index.js';
import { stepFile } from '../support/models.js';
import { serveFiles } from '../support/server.js';

const modelOf = (name: string) =>
  stepFile(
    `#1=IFCPERSON('admin','${name}',$,$,$,$,$,$);
#2=IFCWALL('${'0'.repeat(22)}',$,'Wall of ${name}',$,$,$,$,$);`,
    'IFC2X3',
  );
const server = await serveFiles({ 'a.ifc': modelOf('Ada'), 'b.ifc': modelOf('Bo') });
const http = (options = {}) => new HttpLink({ uri: `${server.url}graphql`, ...options });

/** What a page would show: the answer as the cache gives it back. */
async function people(cache: InMemoryCache, fields: string) {
  const client = new ApolloClient({ link: http(), cache });
  const query = gql`{ models { id entities(ifcType: "IfcPerson") { nodes { ${fields} } } elements { nodes { id name } } } }`;
  await client.query({ query });
  const { models } = client.readQuery({ query }) as { models };
  expect(models.map(({ elements }) => elements.nodes[0].name)).toEqual([
    'Wall of Ada',
    'Wall of Bo',
  ]);
  return models.map(({ entities }) => entities.nodes[0]);
}

it('keeps two models’ people apart in a default cache, under the safe name', async () => {
  expect(
    await people(new InMemoryCache(), '... on IfcPerson { idAttribute familyName }'),
  ).toMatchObject([
    { idAttribute: 'admin', familyName: 'Ada' },
    { idAttribute: 'admin', familyName: 'Bo' },
  ]);
});

it('still answers the deprecated id, which the manual’s cache does not take for a key', async () => {
  const manual = readFileSync(packagePath('docs/api.md'), 'utf8');
  const [setUp] = /^const keyOf[^]*?^\}\);/m.exec(manual)!;
  const documented = new Function('InMemoryCache', 'possibleTypes', `${setUp} return cache;`);
  const fields = '... on IfcEntity { expressId } ... on IfcPerson { id familyName }';
  expect(
    await people(documented(InMemoryCache, { IfcEntity: ['IfcPerson'] }), fields),
  ).toMatchObject([
    { id: 'admin', expressId: 1, familyName: 'Ada' },
    { id: 'admin', expressId: 1, familyName: 'Bo' },
  ]);
  const mixedUp = await people(new InMemoryCache(), '... on IfcPerson { id familyName }');
  expect(mixedUp[0]).toEqual(mixedUp[1]);
});

it('deprecates every other field that a cache would take for a key', () => {
  const keyed = Object.values(graphQLSchema().getTypeMap())
    .filter(isObjectType)
    .filter((type) =>
      [type.getFields().id, type.getFields()._id].some((f) => f && !f.deprecationReason),
    );
  expect(keyed.map(({ name }) => name).sort()).toEqual([
    'Element',
    'Model',
    'ModelChange',
    'Revision',
  ]);
});

it.each([false, true])(
  'makes persisted queries fall back; by GET: %s',
  async (useGETForHashedQueries) => {
    let requests = 0;
    const link = new PersistedQueryLink({
      useGETForHashedQueries,
      sha256: (text: string) => createHash('sha256').update(text).digest('hex'),
    }).concat(http({ fetch: (url, init) => (requests++, fetch(url, init)) }));
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    const ask = async () =>
      (
        await client.query({
          query: gql`
            {
              models {
                id
              }
            }
          `,
          fetchPolicy: 'no-cache',
        })
      ).data;
    expect(await ask()).toMatchObject({ models: [{ id: 'a' }, { id: 'b' }] });
    await ask();
    // One probe, and then the text at once.
    expect(requests).toBe(3);
  },
);

it('tells a multipart subscriber what to use', async () => {
  const client = new ApolloClient({ link: http(), cache: new InMemoryCache() });
  const { error } = await firstValueFrom(
    client.subscribe({
      query: gql`
        subscription {
          templatesChanged
        }
      `,
    }),
  );
  expect(error?.message).toMatch(/server-sent events.*graphql-sse/);
});
