// How long a new server takes for its first answer of each kind.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { medianCost, type Cost } from './figures.js';
import { Server } from './processes.js';
import { PAGE, pageStarts } from './queries.js';
import { questionsFor, type Question, type Summaries } from './questions.js';
import type { Counts, Workload } from './workload.js';

type Timed = 'load' | 'summary' | 'restart' | 'filter' | 'templates' | 'view';

export interface FirstAnswers {
  readonly costs: Readonly<Record<Timed, Cost>>;
  readonly summary: Counts;
  readonly filtered: number;
  readonly templates: Summaries;
  readonly view: string;
  /** The findings on records that pass Model Basics. */
  readonly basics: number;
}

/** Measured once for each model, however many cases show it. */
export function firstAnswers(workload: Workload, model: string): Promise<FirstAnswers> {
  return workload.once(['first answers', model], () => measure(workload, model));
}

async function measure(workload: Workload, model: string): Promise<FirstAnswers> {
  const cache = mkdtempSync(join(workload.scratch, 'cache-'));
  const [cold, cached] = [[model], [model, '--cache', cache]];
  const withView = ['--templates', workload.view];

  // One server is asked all, with whatever it has built by then. Each timed answer must be the same.
  const known = await Server.serving([...cold, ...withView], async (server) => {
    type Basics = { check: { findings: { totalCount: number } } };
    const { check } = await server.query<Basics>(
      '{ check { findings(status: PASS, about: RECORD) { totalCount } } }',
    );
    const basics = check.findings.totalCount;
    return { basics, starts: await pageStarts(server), ...(await questionsFor(server)) };
  });
  // The cache gets the first page of failures, and each restart is asked for another.
  await Server.serving(cached, (server) => server.query(PAGE));

  const costs: Record<Timed, Cost[]> = {
    load: [],
    summary: [],
    restart: [],
    filter: [],
    templates: [],
    view: [],
  };
  async function timed<T>(
    name: Timed,
    server: Server,
    question: Question<T>,
    since: number,
  ): Promise<void> {
    const answer = await question.ask(server);
    const seconds = (performance.now() - since) / 1000;
    costs[name].push({ seconds, peakBytes: await server.peakBytes() });
    assert.deepEqual(answer, question.answer, `The answers differ: ${name}.`);
  }
  const whenOpen = <T>(name: Timed, args: string[], question: Question<T>): Promise<void> =>
    Server.serving(args, async (server) => {
      await timed('load', server, known.open, server.startedAt);
      await timed(name, server, question, performance.now());
    });

  const { starts } = known;
  for (let run = 1; run <= workload.runs; run++) {
    const { after } = starts[Math.floor((run * starts.length) / (workload.runs + 1))] ?? {};
    const ask = (server: Server): Promise<object> => server.query(PAGE, { after });
    const answer = await Server.serving(cold, async (server) => {
      await timed('summary', server, known.summary, server.startedAt);
      // The summary is about shapes, and has read no property.
      await timed('filter', server, known.filter, performance.now());
      return ask(server);
    });
    await Server.serving(cached, (server) =>
      timed('restart', server, { ask, answer }, server.startedAt),
    );
    await whenOpen('templates', cold, known.templates);
    await whenOpen('view', [...cold, ...withView], known.view);
  }
  rmSync(cache, { recursive: true });

  const medians = Object.entries(costs).map(([name, each]) => [name, medianCost(each)]);
  return {
    costs: Object.fromEntries(medians) as FirstAnswers['costs'],
    summary: known.summary.answer,
    filtered: known.filter.answer,
    templates: known.templates.answer,
    view: known.viewName,
    basics: known.basics,
  };
}
