// The reports of `check --view`: the findings concept by concept.
import type { Content } from '../../common/atomic-file.js';
import { counted } from '../../common/wording.js';
import { sumCounts, totalOf, type Counts } from '../../engine/checks/tally.js';
import { UNMET, type Severity } from '../../engine/checks/verdict.js';
import { decisive, type Check, type CountedRequirement } from '../../service/check.js';
import { conceptCounts, conceptFields, conceptOf, occurrencesIn } from '../../service/concepts.js';
import type { Occurrences } from '../../service/concepts.js';
import type { ServedModel } from '../../store/live-models.js';
import { conceptsSource } from '../tables/definitions/concepts.js';
import { encode } from '../tables/encode.js';
import { partOf, rowOf } from '../tables/table.js';
import { junitXml, omissionSuites, requirementCase, type TestCase } from './junit.js';
import { leniently, slicesOf, unreadableOf, type Report } from './report.js';
import { asLines, countsText, jsonWithList, titleOf, undecidedText } from './text.js';

interface ModelResults {
  readonly model: ServedModel;
  /** The concepts that apply to some element. */
  readonly concepts: readonly CountedRequirement[];
  readonly occurrences: readonly Occurrences[];
  /** The concepts with the occurrence bounds, a breach of which is an error in every exchange. */
  readonly all: readonly CountedRequirement[];
}

export async function viewReport(whole: Check): Promise<Report> {
  const { context, plan } = whole;
  const { name, uuid, library, omissions = [] } = plan.ruleSet;
  const exchange = plan.exchange?.name ?? null;
  const check = whole.narrowed({ about: 'RECORD' });
  const results = await context.across(whole.scope, async (model): Promise<ModelResults> => {
    const [tally, occurrences] = await Promise.all([
      whole.tallyIn(model, false),
      occurrencesIn(whole, model),
    ]);
    const all = whole.requirementsIn(tally).filter((each) => totalOf(each) > 0);
    return { model, occurrences, all, concepts: all.filter(({ isAboutModel }) => !isAboutModel) };
  });
  const models = results.map(({ model }) => model);
  const unreadable = unreadableOf(context);

  /** Single results are listed where they matter; all of them if nothing is required. */
  async function* text(): AsyncIterable<string> {
    const isWeighted = plan.requirements.some(
      ({ severity, isAboutModel }) => severity !== 'INFO' && !isAboutModel,
    );
    for (const own of results) {
      for (const severity of isWeighted ? (['WARNING', 'ERROR'] as const) : (['INFO'] as const)) {
        const unmet = check.narrowed({ severity: [severity], status: UNMET });
        for await (const findings of slicesOf(unmet, [own.model], { explained: UNMET })) {
          yield asLines(
            findings.flatMap(({ status, record, requirement, grounds }) => [
              `${status === 'FAIL' ? severity : 'UNDECIDED'} ${record && titleOf(record)}`,
              `  ${plan.requirement(requirement).name}: ${grounds?.message}`,
            ]),
          );
        }
      }
      const breaches = own.occurrences.flatMap(({ holds, root: { root }, message }) =>
        holds ? [] : `${holds === null ? 'UNDECIDED' : 'ERROR'} ${root.name}: ${message}`,
      );
      const counts = own.concepts.map((each) => {
        const level = each.level ? ` (${each.level.toLowerCase().replace('_', ' ')})` : '';
        return `  ${each.group}: ${each.name}${level}: ${metText(each)}`;
      });
      yield asLines([...breaches, `${own.model.id}: ${name}: ${totalsText([own])}`, ...counts]);
    }
    if (results.length > 1) yield asLines([`Total: ${totalsText(results)}`]);
  }

  async function* rows(): AsyncIterable<object[]> {
    for await (const slice of slicesOf(check, models, { explained: UNMET }))
      yield slice.map((each) => ({
        ...each.record,
        line: undefined,
        ...conceptFields(plan, each),
      }));
  }

  function json(): AsyncIterable<string> {
    const readable = results.map((own) => ({
      id: own.model.id,
      error: null,
      summary: totalsOf([own]),
      concepts: own.concepts.map((each) => ({
        root: each.group,
        concept: each.name,
        conceptUuid: conceptOf(plan, each.index).concept.uuid,
        requirement: each.level,
        severity: each.severity,
        ...conceptCounts(each),
      })),
      occurrences: own.occurrences.map(({ root: { root }, count, holds, message }) => ({
        root: root.name,
        count,
        holds,
        message,
      })),
    }));
    const nothing = { summary: null, concepts: [], occurrences: [] };
    const all = [...readable, ...unreadable.map(({ id, error }) => ({ id, error, ...nothing }))];
    const head = { view: name, uuid, library, exchange, omissions, summary: totalsOf(results) };
    return jsonWithList({ ...head, models: all }, 'results', rows());
  }

  /** A count outside its bounds has no element, so its row holds the root alone. */
  function csv(): Content {
    const { columns, parts } = conceptsSource({ checks: [check] }, models);
    const shared = { view: plan.ref, exchange, severity: 'ERROR' };
    const bounds = results
      .flatMap(({ occurrences }) => occurrences)
      .map(({ model, root: { root }, holds, message }) => {
        const status = holds === null ? 'UNDECIDED' : holds ? 'MET' : 'UNMET';
        return rowOf(columns, {
          ...shared,
          model: model.id,
          root: root.name,
          holds,
          status,
          message,
        });
      });
    return encode(context, { columns, parts: [...parts, partOf(bounds)] }, 'csv');
  }

  /** One test case for each concept, as one for each result could be millions. */
  async function junit(): Promise<string> {
    const suites = [];
    for (const { model, concepts, occurrences } of results) {
      const cases = concepts.map((each) => requirementCase(check, model, each, metText(each)));
      suites.push({
        name: model.id,
        cases: [...(await Promise.all(cases)), ...occurrences.map(occurrenceCase)],
      });
    }
    return junitXml(name, [...suites, ...omissionSuites(plan.ruleSet)], unreadable);
  }

  // A result that could be a warning at most does not change the exit code.
  const errors = decisive(results.flatMap(({ all }) => all));
  return { ...leniently(context, errors, omissions.length), as: { text, json, csv, junit } };
}

function occurrenceCase({ model, root, holds, message }: Occurrences): TestCase {
  const names = { name: 'Number of elements', classname: `${model.id}.${root.root.name}` };
  if (holds === null) return { ...names, outcome: { kind: 'error', type: 'UNDECIDED', message } };
  return holds ? names : { ...names, outcome: { kind: 'failure', type: 'ERROR', message } };
}

function totalsOf(
  results: readonly ModelResults[],
): Record<'met' | 'errors' | 'warnings' | 'information' | 'undecided' | 'undecidedErrors', number> {
  const requirements = results.flatMap(({ all }) => all);
  const sum = (only?: Severity): Counts =>
    sumCounts(requirements.filter(({ severity }) => severity === (only ?? severity)));
  return {
    met: sum().passed,
    errors: sum('ERROR').failed,
    warnings: sum('WARNING').failed,
    information: sum('INFO').failed,
    undecided: sum().indeterminate,
    undecidedErrors: sum('ERROR').indeterminate,
  };
}

function metText(counts: Counts): string {
  return countsText(counts, 'met', 'not met');
}

function totalsText(results: readonly ModelResults[]): string {
  const { met, errors, warnings, information, undecided } = totalsOf(results);
  const unmet = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}, ${information} not met but not required`;
  return `${met} met, ${unmet}${undecidedText(undecided)}`;
}
