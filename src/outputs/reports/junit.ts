import type { WeighedRequirement } from '../../engine/checks/plan.js';
import type { RuleSet } from '../../engine/checks/rule-set.js';
import type { Counts } from '../../engine/checks/tally.js';
import { UNMET } from '../../engine/checks/verdict.js';
import type { Check } from '../../service/check.js';
import type { UnreadableModel } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import { xmlDocument } from '../xml.js';
import { slicesOf } from './report.js';
import { titleOf } from './text.js';

export interface TestCase {
  readonly name: string;
  readonly classname: string;
  /** The outcome is left out for a pass. An `error` is something that could not be checked. */
  readonly outcome?: {
    readonly kind: 'failure' | 'error' | 'skipped';
    readonly type: string;
    readonly message: string;
    readonly details?: string;
  };
}

export interface TestSuite {
  readonly name: string;
  readonly cases: readonly TestCase[];
}

/** A model that could not be read is an error, so that the build goes red for it. */
export function junitXml(
  name: string,
  checked: readonly TestSuite[],
  unreadable: readonly UnreadableModel[],
): string {
  const suites = [
    ...checked,
    ...unreadable.map(({ id, error }): TestSuite => {
      const outcome = { kind: 'error', type: 'MODEL_UNREADABLE', message: error } as const;
      return { name: id, cases: [{ name: 'The file can be read', classname: id, outcome }] };
    }),
  ];
  const testsuites = {
    ...totals(
      name,
      suites.flatMap(({ cases }) => cases),
    ),
    testsuite: suites.map((suite) => ({
      ...totals(suite.name, suite.cases),
      testcase: suite.cases.map(testCase),
    })),
  };
  return xmlDocument({ testsuites });
}

function totals(name: string, cases: readonly TestCase[]): object {
  const count = (kind: string): number =>
    cases.filter(({ outcome }) => outcome?.kind === kind).length;
  return {
    '@name': name,
    '@tests': cases.length,
    '@failures': count('failure'),
    '@errors': count('error'),
    '@skipped': count('skipped'),
  };
}

function testCase({ name, classname, outcome }: TestCase): object {
  return {
    '@name': name,
    '@classname': classname,
    ...(outcome && {
      [outcome.kind]: {
        '@type': outcome.type,
        '@message': outcome.message,
        '#text': outcome.details ?? '',
      },
    }),
  };
}

const MAX_JUNIT_DETAILS = 100;

/** A requirement in one model, with the first of the records that fail it or are undecided. */
export async function requirementCase(
  check: Check,
  model: ServedModel,
  requirement: WeighedRequirement & Counts,
  message: string,
): Promise<TestCase> {
  const { name, group, key, severity, failed, indeterminate } = requirement;
  const names = { name, classname: `${model.id}.${group}` };
  if (failed + indeterminate === 0) return names;
  const details: string[] = [];
  for await (const findings of slicesOf(
    check.narrowed({ requirements: [key], status: UNMET }),
    [model],
    { explained: UNMET, limit: MAX_JUNIT_DETAILS },
  )) {
    details.push(
      ...findings.map(
        ({ record, grounds }) => `${record ? titleOf(record) : model.id}: ${grounds?.message}`,
      ),
    );
    if (details.length >= Math.min(MAX_JUNIT_DETAILS, failed + indeterminate)) break;
  }
  details.splice(MAX_JUNIT_DETAILS);
  if (failed + indeterminate > details.length)
    details.push(`…and ${failed + indeterminate - details.length} more.`);
  const kind = severity !== 'ERROR' ? 'skipped' : failed > 0 ? 'failure' : 'error';
  return {
    ...names,
    outcome: {
      kind,
      type: failed > 0 ? severity : 'UNDECIDED',
      message,
      details: details.join('\n'),
    },
  };
}

export function omissionSuites({ library, omissions = [] }: RuleSet): TestSuite[] {
  const cases = omissions.map(({ code, message, line }): TestCase => ({
    name: `Line ${line} can be evaluated`,
    classname: library,
    outcome: { kind: 'error', type: code, message },
  }));
  return cases.length > 0 ? [{ name: library, cases }] : [];
}
