import { terminalText } from '../../common/terminal-text.js';
import type { ConceptTally } from '../../engine/mvdxml/view/selection.js';
import type { OccurrenceNode } from '../../service/concepts.js';
import type { ConceptRow } from '../../worker/operations/concepts.js';
import type { Row } from '../../worker/operations/tables.js';
import { concepts } from '../tables/definitions/concepts.js';
import { csvOf } from '../tables/formats/csv.js';
import { rowOf } from '../tables/table.js';
import { titleOf } from './element-title.js';
import { junitXml, unreadableSuite, type TestCase } from './junit.js';
import { counted } from './report.js';
import { totalsOf, type ModelResults, type ViewResults } from './view-results.js';

const MAX_JUNIT_DETAILS = 100;
const NOT_MET = ['UNMET', 'UNDECIDED'] as const;

/** Single results are listed where they matter; all of them if nothing is required. */
export async function* asText(results: ViewResults): AsyncIterable<string> {
  const { plan, concepts } = results.question.selection;
  const isWeighted = concepts.some(({ severity }) => severity !== 'INFO');
  const lines = (texts: string[]): string =>
    texts.map((text) => `${terminalText(text)}\n`).join('');
  for (const own of results.models) {
    for (const severity of isWeighted ? (['WARNING', 'ERROR'] as const) : (['INFO'] as const)) {
      for await (const rows of results.slices(own.model, {
        severity: [severity],
        status: NOT_MET,
      })) {
        yield lines(
          rows.flatMap((row) => [
            `${labelOf(row)} ${titleOf(row)}`,
            `  ${row.concept}: ${row.message}`,
          ]),
        );
      }
    }
    yield lines([
      ...own.occurrences
        .filter(({ holds }) => holds !== true)
        .map(
          ({ holds, root, message }) =>
            `${holds === null ? 'UNDECIDED' : 'ERROR'} ${root.root.name}: ${message}`,
        ),
      `${own.model.id}: ${plan.view.name}: ${totalsText([own])}`,
      ...own.tallies.map((tally) => `  ${nameOf(tally)}: ${tallyText(tally)}`),
    ]);
  }
  if (results.models.length > 1) yield lines([`Total: ${totalsText(results.models)}`]);
}

export async function* asJson(results: ViewResults): AsyncIterable<string> {
  const { plan, exchange } = results.question.selection;
  const head = {
    view: plan.view.name,
    uuid: plan.view.uuid,
    library: plan.view.library,
    exchange: exchange?.name ?? null,
    omissions: plan.omissions,
    summary: totalsOf(results.models),
    models: [
      ...results.models.map((own) => ({
        id: own.model.id,
        error: null,
        summary: totalsOf([own]),
        concepts: own.tallies.map(
          ({ concept: { root, concept, requirement, severity }, ...counts }) => ({
            root: root.root.name,
            concept: concept.name,
            conceptUuid: concept.uuid,
            requirement,
            severity,
            ...counts,
          }),
        ),
        occurrences: own.occurrences.map(({ root, count, holds, message }) => ({
          root: root.root.name,
          count,
          holds,
          message,
        })),
      })),
      ...results.unreadable.map(({ id, error }) => ({
        id,
        error,
        summary: null,
        concepts: [],
        occurrences: [],
      })),
    ],
  };
  yield `${JSON.stringify(head, null, 2).replace(/\n}$/, '')},\n  "results": [`;
  let separator = '';
  for await (const rows of allRows(results)) {
    yield separator + rows.map((row) => `\n    ${JSON.stringify(row)}`).join(',');
    separator = ',';
  }
  yield '\n  ]\n}\n';
}

/** A count outside its bounds has no element, so its row holds the root alone. */
export function asCsv(results: ViewResults): AsyncIterable<string> {
  const { columns } = concepts;
  const { request, selection } = results.question;
  const asked = { view: request.view, exchange: selection.exchange?.name };
  const batchOf = (records: object[]): { rows: Row[] } => ({
    rows: records.map((record) => rowOf(columns, { ...record, ...asked })),
  });
  async function* batches(): AsyncIterable<{ rows: Row[] }> {
    for await (const rows of allRows(results)) yield batchOf(rows);
    yield batchOf(
      results.models
        .flatMap(({ occurrences }) => occurrences)
        .map(({ model, root, holds, message }) => ({
          model: model.id,
          root: root.root.name,
          holds,
          status: holds === null ? 'UNDECIDED' : holds ? 'MET' : 'UNMET',
          severity: 'ERROR',
          message,
        })),
    );
  }
  return csvOf(columns, batches());
}

/** One test case for each concept, as one for each result could be millions. */
export async function asJunit(results: ViewResults): Promise<string> {
  const { view, omissions } = results.question.selection.plan;
  const suites = [];
  for (const own of results.models) {
    const cases = await Promise.all(own.tallies.map((tally) => conceptCase(results, own, tally)));
    suites.push({ name: own.model.id, cases: [...cases, ...own.occurrences.map(occurrenceCase)] });
  }
  const omitted = omissions.map(({ code, message, line }): TestCase => ({
    name: `Line ${line} can be evaluated`,
    classname: view.library,
    outcome: { kind: 'error', type: code, message },
  }));
  return junitXml(view.name, [
    ...suites,
    ...(omitted.length > 0 ? [{ name: view.library, cases: omitted }] : []),
    ...results.unreadable.map(({ id, error }) => unreadableSuite(id, error)),
  ]);
}

async function conceptCase(
  results: ViewResults,
  { model }: ModelResults,
  tally: ConceptTally,
): Promise<TestCase> {
  const { concept, root, severity, index } = tally.concept;
  const names = { name: concept.name, classname: `${model.id}.${root.root.name}` };
  const count = tally.unmet + tally.undecided;
  if (count === 0) return names;
  const rows = await results.slice(
    model,
    { concepts: [concept.uuid], status: NOT_MET },
    0,
    MAX_JUNIT_DETAILS,
  );
  const details = rows
    .filter((row) => row.conceptIndex === index)
    .map((row) => `${titleOf(row)}: ${row.message}`);
  if (count > details.length) details.push(`…and ${count - details.length} more.`);
  const kind = severity !== 'ERROR' ? 'skipped' : tally.unmet > 0 ? 'failure' : 'error';
  const type = tally.unmet > 0 ? severity : 'UNDECIDED';
  return {
    ...names,
    outcome: { kind, type, message: tallyText(tally), details: details.join('\n') },
  };
}

function occurrenceCase({ model, root, holds, message }: OccurrenceNode): TestCase {
  const names = { name: 'Number of elements', classname: `${model.id}.${root.root.name}` };
  if (holds) return names;
  const outcome =
    holds === null
      ? ({ kind: 'error', type: 'UNDECIDED' } as const)
      : ({ kind: 'failure', type: 'ERROR' } as const);
  return { ...names, outcome: { ...outcome, message } };
}

async function* allRows(results: ViewResults): AsyncIterable<object[]> {
  for (const { model } of results.models) {
    for await (const rows of results.slices(model)) {
      yield rows.map((row) => ({ model: model.id, ...row, conceptIndex: undefined }));
    }
  }
}

function labelOf({ status, severity }: ConceptRow): string {
  return status === 'UNDECIDED' ? status : severity;
}

function nameOf({ concept: { root, concept, requirement } }: ConceptTally): string {
  const level = requirement ? ` (${requirement.toLowerCase().replace('_', ' ')})` : '';
  return `${root.root.name}: ${concept.name}${level}`;
}

function tallyText({ met, unmet, undecided }: ConceptTally): string {
  return `${met} met, ${unmet} not met${undecided > 0 ? `, ${undecided} undecided` : ''}`;
}

function totalsText(models: readonly ModelResults[]): string {
  const { met, errors, warnings, information, undecided } = totalsOf(models);
  const unmet = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}, ${information} not met but not required`;
  return `${met} met, ${unmet}${undecided > 0 ? `, ${undecided} undecided` : ''}`;
}
