import assert from 'node:assert/strict';
import { flatness, median, millisecondsOf, ratio, rounded, type Figure } from '../figures.js';
import { peer, Server, timeProcess } from '../processes.js';
import type { Workload } from '../workload.js';

interface Property {
  readonly set: string;
  readonly name: string;
  readonly value: unknown;
}

const SAMPLE_SIZE = 25;

export function properties({ model, runs }: Workload): Promise<Figure[]> {
  return Server.serving([model], async (server) => {
    const { elements } = await server.query<{
      elements: { totalCount: number; nodes: { expressId: number }[] };
    }>('{ elements(first: 10000) { totalCount nodes { expressId } } }');
    let bytes = 0;
    const stream = async (): Promise<void> => {
      const response = await server.send('GET', 'tables/properties.csv');
      assert.equal(response.statusCode, 200);
      bytes = 0;
      for await (const chunk of response) bytes += (chunk as Buffer).length;
    };
    const durations: number[] = [];
    const memory = await server.memoryDuring(async () => {
      for (let run = 0; run < Math.max(runs, 2); run++)
        durations.push(await millisecondsOf(stream));
    });

    const step = Math.ceil(elements.nodes.length / SAMPLE_SIZE);
    const sample = elements.nodes
      .filter((_, index) => index % step === 0)
      .map(({ expressId }) => String(expressId));
    const { stdout } = await timeProcess({ args: [peer('property-sets'), model, ...sample] });
    const theirs = JSON.parse(stdout) as {
      expressId: number;
      milliseconds: number;
      texts: Property[];
    }[];
    for (const { expressId, texts } of theirs) await assertHolds(server, expressId, texts);

    const theirSeconds =
      (median(theirs.map(({ milliseconds }) => milliseconds)) * elements.totalCount) / 1000;
    const first = (durations[0] ?? NaN) / 1000;
    return [
      ratio(
        'Every property: `getPropertySets` against our first CSV, indexes included',
        [theirSeconds, first],
        's',
        ['≥', 100],
      ),
      flatness(`That CSV (${rounded(bytes / 1e6)} MB), ${durations.length} times over`, memory),
    ];
  });
}

async function assertHolds(
  server: Server,
  expressId: number,
  texts: readonly Property[],
): Promise<void> {
  const { models } = await server.query<{ models: [{ element: { properties: Property[] } }] }>(
    'query ($expressId: StepId) { models { element(expressId: $expressId) { properties { set name value } } } }',
    { expressId },
  );
  const keyOf = ({ set, name, value }: Property): string => JSON.stringify([set, name, value]);
  const ours = new Set(models[0].element.properties.map(keyOf));
  assert.deepEqual(
    texts.map(keyOf).filter((key) => !ours.has(key)),
    [],
    `The properties of #${expressId} differ.`,
  );
}
