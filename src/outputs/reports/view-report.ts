// The reports of `check --view`: the findings concept by concept.
import type { Content } from '../../common/atomic-file.js';
import { counted } from '../../common/wording.js';
import type { WeighedRequirement } from '../../engine/checks/plan.js';
import { sumCounts, totalOf, type Counts } from '../../engine/checks/tally.js';
import { UNMET, type Severity } from '../../engine/checks/verdict.js';
import type { Check } from '../../service/check.js';
import {
  conceptCounts,
  conceptFields,
  conceptOf,
  occurrencesIn,
  type Occurrences,
} from '../../service/concepts.js';
import type { ServedModel } from '../../store/live-models.js';
import { conceptsSource } from '../tables/definitions/concepts.js';
import { partOf, rowOf } from '../tables/table.js';
import {
  junitXml,
  omissionSuites,
  requirementCase,
  type TestCase,
  type TestSuite,
} from './junit.js';
import { asCsv, leniently, slicesOf, unreadableOf, type Report } from './report.js';
import { asLines, jsonWithList, titleOf } from './text.js';

interface ModelResults {
  readonly model: ServedModel;
  /** The concepts that apply to some element. */
  readonly concepts: readonly (WeighedRequirement & Counts)[];
  readonly occurrences: readonly Occurrences[];
  /** The same with the occurrence bounds, a breach of which is an error in every exchange. */
  readonly all: readonly (WeighedRequirement & Counts)[];
}

export async function viewReport(whole: Check): Promise<Report> {
  const { context, plan } = whole;
  const { name, uuid, library, omissions = [] } = plan.ruleSet;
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
        for await (const findings of slicesOf(
          check.narrowed({ severity: [severity], status: UNMET }),
          [own.model],
          { explained: UNMET },
        )) {
          yield asLines(
            findings.flatMap(({ status, record, requirement, grounds }) => [
              `${status === 'FAIL' ? severity : 'UNDECIDED'} ${record && titleOf(record)}`,
              `  ${plan.requirement(requirement).name}: ${grounds?.message}`,
            ]),
          );
        }
      }
      yield asLines([
        ...own.occurrences
          .filter(({ holds }) => holds !== true)
          .map(
            ({ holds, root, message }) =>
              `${holds === null ? 'UNDECIDED' : 'ERROR'} ${root.root.name}: ${message}`,
          ),
        `${own.model.id}: ${name}: ${totalsText([own])}`,
        ...own.concepts.map(
          (each) =>
            `  ${each.group}: ${each.name}${each.level ? ` (${each.level.toLowerCase().replace('_', ' ')})` : ''}: ${countsText(each)}`,
        ),
      ]);
    }
    if (results.length > 1) yield asLines([`Total: ${totalsText(results)}`]);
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
      occurrences: own.occurrences.map(({ root, count, holds, message }) => ({
        root: root.root.name,
        count,
        holds,
        message,
      })),
    }));
    const all = [
      ...readable,
      ...unreadable.map(({ id, error }) => ({
        id,
        error,
        summary: null,
        concepts: [],
        occurrences: [],
      })),
    ];
    async function* rows(): AsyncIterable<object[]> {
      for await (const findings of slicesOf(check, models, { explained: UNMET })) {
        yield findings.map((each) => ({
          ...each.record,
          line: undefined,
          ...conceptFields(plan, each),
        }));
      }
    }
    return jsonWithList(
      {
        view: name,
        uuid,
        library,
        exchange: plan.exchange?.name ?? null,
        omissions,
        summary: totalsOf(results),
        models: all,
      },
      'results',
      rows(),
    );
  }

  /** A count outside its bounds has no element, so its row holds the root alone. */
  function csv(): Content {
    const source = conceptsSource(models, [check]);
    const bounds = results
      .flatMap(({ occurrences }) => occurrences)
      .map(({ model, root, holds, message }) => {
        const status = holds === null ? 'UNDECIDED' : holds ? 'MET' : 'UNMET';
        return rowOf(source.columns, {
          model: model.id,
          view: plan.ref,
          exchange: plan.exchange?.name,
          root: root.root.name,
          holds,
          status,
          severity: 'ERROR',
          message,
        });
      });
    return asCsv(context, { ...source, parts: [...source.parts, partOf(bounds)] });
  }

  /** One test case for each concept, as one for each result could be millions. */
  async function junit(): Promise<string> {
    const suites: TestSuite[] = [];
    for (const { model, concepts, occurrences } of results) {
      const cases = await Promise.all(
        concepts.map((each) => requirementCase(check, model, each, countsText(each))),
      );
      suites.push({ name: model.id, cases: [...cases, ...occurrences.map(occurrenceCase)] });
    }
    return junitXml(name, [...suites, ...omissionSuites(plan.ruleSet)], unreadable);
  }

  // A result that could be a warning at most does not change the exit code.
  const errors = results.flatMap(({ all }) => all).filter(({ severity }) => severity === 'ERROR');
  return {
    ...leniently(context, sumCounts(errors), omissions.length),
    as: { text, json, csv, junit },
  };
}

function occurrenceCase({ model, root, holds, message }: Occurrences): TestCase {
  const names = { name: 'Number of elements', classname: `${model.id}.${root.root.name}` };
  return holds
    ? names
    : {
        ...names,
        outcome:
          holds === null
            ? { kind: 'error', type: 'UNDECIDED', message }
            : { kind: 'failure', type: 'ERROR', message },
      };
}

function totalsOf(
  results: readonly ModelResults[],
): Record<'met' | 'errors' | 'warnings' | 'information' | 'undecided' | 'undecidedErrors', number> {
  const sum = (only?: Severity): Counts =>
    sumCounts(
      results.flatMap(({ all }) => all).filter(({ severity }) => severity === (only ?? severity)),
    );
  return {
    met: sum().passed,
    errors: sum('ERROR').failed,
    warnings: sum('WARNING').failed,
    information: sum('INFO').failed,
    undecided: sum().indeterminate,
    undecidedErrors: sum('ERROR').indeterminate,
  };
}

function countsText({ passed, failed, indeterminate }: Counts): string {
  return `${passed} met, ${failed} not met${indeterminate > 0 ? `, ${indeterminate} undecided` : ''}`;
}

function totalsText(results: readonly ModelResults[]): string {
  const { met, errors, warnings, information, undecided } = totalsOf(results);
  const unmet = `${counted(errors, 'error')}, ${counted(warnings, 'warning')}, ${information} not met but not required`;
  return `${met} met, ${unmet}${undecided > 0 ? `, ${undecided} undecided` : ''}`;
}
