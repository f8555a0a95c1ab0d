import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../../src/common/package-path.js';
import { withoutModelExtension } from '../../../src/ifc/intake/file-names.js';
import { flatness, median, millisecondsOf, percentile, ratio, type Figure } from '../figures.js';
import { peer, Server } from '../processes.js';
import { FAILED_TEMPLATE, PAGE, PAGE_SIZE, pageStarts, type PageStart } from '../queries.js';
import type { Workload } from '../workload.js';

const BY_STOREY = `{ conformanceSummary(template: "${FAILED_TEMPLATE}", groupBy: [STOREY]) { storey passed failed } }`;
const CLIENTS = 32;
const LOAD_MS = 3000;

export async function askedAgain(workload: Workload): Promise<Figure[]> {
  const baseline = (await workload.baselineSeconds()) * 1000;
  return Server.serving([workload.model], async (server) => {
    const starts = await pageStarts(server);
    const newPage = pagesOf(server, starts);
    await server.query(BY_STOREY);
    const [summaries, pages]: [number[], number[]] = [[], []];
    for (let count = 0; count < 200; count++) {
      summaries.push(await millisecondsOf(() => server.query(BY_STOREY)));
      pages.push(await millisecondsOf(newPage));
    }
    let sent = 0;
    const memory = await server.memoryDuring(() =>
      requestsPerSecond(() => (sent++, newPage()), 10 * LOAD_MS),
    );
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
      ...(await throughput(server, starts[0], newPage, workload)),
      flatness(`${sent.toLocaleString('en')} such pages`, memory),
    ];
  });
}

/** Asks for another page each time, from all along the list, and sees that it is that one. */
function pagesOf(server: Server, starts: readonly PageStart[]): () => Promise<void> {
  // A prime, so that a page comes again only after all the others.
  const step = 7919;
  let sent = 0;
  return () => askPage(server, starts[(++sent * step) % starts.length], sent);
}

/** The answer is not parsed, as the clients share the cores. A new `sent` defeats the response cache. */
async function askPage(server: Server, start: PageStart | undefined, sent?: number): Promise<void> {
  const body = JSON.stringify({ query: PAGE, variables: { after: start?.after, sent } });
  const answer = await text(await server.send('POST', 'graphql', body));
  const first = /^\{"data":\{"elements":\{"totalCount":\d+,"nodes":\[\{"globalId":"([^"]*)"/;
  assert.equal(first.exec(answer)?.[1], start?.globalId ?? '', answer);
}

async function throughput(
  ours: Server,
  start: PageStart | undefined,
  newPage: () => Promise<void>,
  { scratch, runs }: Workload,
): Promise<Figure[]> {
  const page = await ours.query<object>(PAGE);
  const file = join(scratch, 'page.json');
  writeFileSync(file, JSON.stringify(page));
  return Server.of([peer('bare-yoga'), file], async (bare) => {
    assert.deepEqual(await bare.query(PAGE), page);
    // The other server has had its warming up.
    await requestsPerSecond(() => askPage(bare, start), LOAD_MS);
    const rates: [number[], number[], number[]] = [[], [], []];
    for (let run = 0; run < runs; run++) {
      rates[0].push(await requestsPerSecond(() => askPage(bare, start), LOAD_MS));
      rates[1].push(await requestsPerSecond(() => askPage(ours, start), LOAD_MS));
      rates[2].push(await requestsPerSecond(newPage, LOAD_MS));
    }
    const [theirs = NaN, same = NaN, anew = NaN] = rates.map(median);
    return [
      ratio(`That page with ${CLIENTS} clients, against bare Yoga`, [same, theirs], 'requests/s', [
        '≥',
        0.5,
      ]),
      ratio(
        `New pages of ${PAGE_SIZE} failures, ${CLIENTS} clients, no response cache`,
        [anew, theirs],
        'requests/s',
        ['≥', 0.3],
      ),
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
