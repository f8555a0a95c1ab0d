import assert from 'node:assert/strict';
import { BUILT_IN } from '../../src/engine/checks/rule-set.js';
import type { Server } from './processes.js';
import { checked, SUMMARY, type Checked } from './queries.js';
import type { Counts } from './workload.js';

export interface Question<T> {
  readonly ask: (server: Server) => Promise<T>;
  readonly answer: T;
}

/** By a template's ref. */
export type Summaries = Readonly<Record<string, Counts>>;

interface Questions {
  readonly open: Question<object>;
  readonly summary: Question<Counts>;
  readonly filter: Question<number>;
  readonly templates: Question<Summaries>;
  readonly view: Question<Checked>;
  readonly viewName: string;
}

interface RuleSet extends Record<'ref' | 'name' | 'kind' | 'library', string> {
  readonly exchanges: readonly { readonly uuid: string }[];
}

const NO_COUNTS: Counts = { passed: 0, missing: 0, invalid: 0 };

/** The questions that suit the served model and model view, with this server's answers. */
export async function questionsFor(witness: Server): Promise<Questions> {
  const answered = async <T>(ask: Question<T>['ask']): Promise<Question<T>> => ({
    ask,
    answer: await ask(witness),
  });
  const { ruleSets } = await witness.query<{ ruleSets: RuleSet[] }>(
    '{ ruleSets { ref name kind library exchanges { uuid } } }',
  );
  const view = ruleSets.find(({ kind }) => kind === 'MODEL_VIEW');
  assert(view, 'The file of --view holds no model view.');
  const templates = ruleSets
    .filter(({ kind, library }) => kind === 'TEMPLATE' && library === BUILT_IN)
    .map(({ ref }) => ref);
  return {
    open: await answered((server) => server.query<object>('{ models { schema } }')),
    view: await answered((server) =>
      checked(server, { rules: view.ref, exchange: view.exchanges[0]?.uuid }),
    ),
    viewName: view.name,
    templates: await answered((server) => summaries(server, templates)),
    summary: await answered(async (server) => {
      const { conformanceSummary } = await server.query<{ conformanceSummary: Counts[] }>(SUMMARY);
      return conformanceSummary[0] ?? NO_COUNTS;
    }),
    filter: await propertyFilter(witness),
  };
}

async function summaries(server: Server, templates: readonly string[]): Promise<Summaries> {
  const fields = templates.map(
    (ref, index) =>
      `t${index}: conformanceSummary(template: ${JSON.stringify(ref)}) { passed missing invalid }`,
  );
  const data = await server.query<Record<string, Counts[]>>(`{ ${fields.join(' ')} }`);
  return Object.fromEntries(
    templates.map((ref, index) => [ref, data[`t${index}`]?.[0] ?? NO_COUNTS]),
  );
}

interface Catalog {
  readonly models: readonly [{ readonly propertyCatalog: readonly CatalogEntry[] }];
}

interface CatalogEntry {
  readonly set: string;
  readonly name: string;
  readonly kinds: readonly string[];
  readonly valueTypes: readonly string[];
  readonly elementCount: number;
}

/** For the commonest value of the commonest plain property. A grouping gives the count to expect. */
async function propertyFilter(witness: Server): Promise<Question<number>> {
  const { models } = await witness.query<Catalog>(
    '{ models { propertyCatalog { set name kinds valueTypes elementCount } } }',
  );
  const [commonest] = models[0].propertyCatalog
    .filter(({ kinds }) => kinds.join() === 'SINGLE')
    .filter(({ valueTypes }) => /^Ifc(Boolean|Label|Text|Identifier)$/.test(valueTypes.join()))
    .sort((a, b) => b.elementCount - a.elementCount);
  assert(commonest, 'The model has no property of text or truth to filter by.');
  const property = { set: commonest.set, name: commonest.name };

  const { totals } = await witness.query<{ totals: { propertyValue: unknown; count: number }[] }>(
    'query ($property: PropertyName) { totals(groupBy: [PROPERTY], groupByProperty: $property) { propertyValue count } }',
    { property },
  );
  const [largest] = totals
    .filter(({ propertyValue }) => propertyValue !== null)
    .sort((a, b) => b.count - a.count);
  assert(largest, `No product has a value of ${property.name}.`);
  const where = { property: { ...property, equals: largest.propertyValue } };
  const query = 'query ($where: ElementFilter) { elements(where: $where) { totalCount } }';
  return {
    ask: async (server) =>
      (await server.query<{ elements: { totalCount: number } }>(query, { where })).elements
        .totalCount,
    answer: largest.count,
  };
}
