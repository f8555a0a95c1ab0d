import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../../src/common/package-path.js';
import { withoutModelExtension } from '../../../src/ifc/intake/file-names.js';
import { flatness, median, millisecondsOf, percentile, ratio, type Figure } from '../figures.js';
import { peer, Server } from '../processes.js';
import type { Workload } from '../workload.js';

const FAILING = 'where: { failing: "Surface 3D Geometry" }';
const SUMMARY =
  '{ conformanceSummary(template: "Surface 3D Geometry", groupBy: [STOREY]) { storey passed failed } }';
const PAGE = `query ($after: String) { elements(${FAILING}, first: 100, after: $after) { totalCount nodes {
  globalId name ifcType storey { name } conformsTo(template: "Surface 3D Geometry") { reason violations { message line } }
} } }`;
const CLIENTS = 32;
const LOAD_MS = 3000;

export async function askedAgain(workload: Workload): Promise<Figure[]> {
  const baseline = (await workload.baselineSeconds()) * 1000;
  return Server.serving([workload.model], async (server) => {
    const cursors = await spreadCursors(server);
    await server.query(SUMMARY);
    const [summaries, pages]: [number[], number[]] = [[], []];
    for (const after of cursors) {
      summaries.push(await millisecondsOf(() => server.query(SUMMARY)));
      pages.push(await millisecondsOf(() => server.query(PAGE, { after })));
    }
    let sent = 0;
    const anyPage = (): Promise<unknown> =>
      server.query(PAGE, { after: cursors[sent++ % cursors.length] });
    const memory = await server.memoryDuring(() => requestsPerSecond(anyPage, 20 * LOAD_MS));
    return [
      ratio(
        'A summary by storey, asked again, against the baseline',
        [median(summaries), baseline],
        'ms',
        ['≤', 0.01],
      ),
      ratio(
        'A page of 100 failures with violations, at any offset',
        [median(pages), baseline],
        'ms',
        ['≤', 0.01],
      ),
      ...(await throughput(server, workload)),
      flatness(`${sent.toLocaleString('en')} such pages`, memory),
    ];
  });
}

/** Cursors all along the list of failing elements. */
async function spreadCursors(server: Server): Promise<(string | null)[]> {
  type Page = { elements: { edges: { cursor: string }[] } };
  const cursors: string[] = [];
  for (let found = 1; found > 0;) {
    const query = `query ($after: String) { elements(${FAILING}, first: 10000, after: $after) { edges { cursor } } }`;
    const { edges } = (await server.query<Page>(query, { after: cursors.at(-1) })).elements;
    cursors.push(...edges.map(({ cursor }) => cursor));
    found = edges.length;
  }
  const step = Math.ceil(cursors.length / 200);
  return [null, ...cursors.slice(0, -100).filter((_, index) => index % step === 0)];
}

async function throughput(ours: Server, { scratch, runs }: Workload): Promise<Figure[]> {
  const page = await ours.query<object>(PAGE);
  const file = join(scratch, 'page.json');
  writeFileSync(file, JSON.stringify(page));
  return Server.of([peer('bare-yoga'), file], async (bare) => {
    assert.deepEqual(await bare.query(PAGE), page);
    let sent = 0;
    const ask = (server: Server, anew: boolean) => async (): Promise<void> => {
      const body = JSON.stringify({ query: PAGE, variables: anew ? { sent: sent++ } : {} });
      assert(
        (await text(await server.send('POST', 'graphql', body))).startsWith(
          '{"data":{"elements":{',
        ),
      );
    };
    const rates: [number[], number[], number[]] = [[], [], []];
    for (let run = 0; run < runs; run++) {
      rates[0].push(await requestsPerSecond(ask(bare, false), LOAD_MS));
      rates[1].push(await requestsPerSecond(ask(ours, false), LOAD_MS));
      rates[2].push(await requestsPerSecond(ask(ours, true), LOAD_MS));
    }
    const [theirs = NaN, same = NaN, anew = NaN] = rates.map(median);
    return [
      ratio(`That page with ${CLIENTS} clients, against bare Yoga`, [same, theirs], 'requests/s', [
        '≥',
        0.5,
      ]),
      ratio('The same, with the response cache defeated', [anew, theirs], 'requests/s'),
    ];
  });
}

async function requestsPerSecond(
  ask: () => Promise<unknown>,
  milliseconds: number,
): Promise<number> {
  const started = performance.now();
  let answered = 0;
  const client = async (): Promise<void> => {
    for (; performance.now() - started < milliseconds; answered++) await ask();
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return (1000 * answered) / (performance.now() - started);
}

export async function duringLoad({ model, runs }: Workload): Promise<Figure[]> {
  const [idle, loading]: [number[], number[]] = [[], []];
  for (let run = 0; run < runs; run++) {
    await Server.serving([packagePath('sample/building.ifc'), model], async (server) => {
      const small =
        '{ model(id: "building") { elements(first: 5) { nodes { name conformsTo(template: "Surface 3D Geometry") { status } } } } }';
      const p99While = async (goOn: (count: number) => boolean): Promise<number> => {
        const latencies: number[] = [];
        while (goOn(latencies.length))
          latencies.push(await millisecondsOf(() => server.query(small)));
        return percentile(latencies, 0.99);
      };
      await p99While((count) => count < 1000);
      idle.push(await p99While((count) => count < 2000));
      let isLoading = true;
      const id = withoutModelExtension(basename(model));
      const load = server
        .query('query ($id: ID!) { model(id: $id) { schema } }', { id })
        .finally(() => (isLoading = false));
      loading.push(await p99While(() => isLoading));
      await load;
    });
  }
  return [
    ratio(
      'A small query’s p99 while the model loads, against idle',
      [median(loading), median(idle)],
      'ms',
      ['≤', 10],
    ),
  ];
}
