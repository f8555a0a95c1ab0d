import type { RuleSet } from '../../engine/checks/rule-set.js';
import { UNMET } from '../../engine/checks/verdict.js';
import type { Check, CountedRequirement } from '../../service/check.js';
import type { UnreadableModel } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import { xmlDocument } from '../xml.js';
import { slicesOf } from './report.js';
import { titleOf } from './text.js';

export interface TestCase {
  readonly name: string;
  readonly classname: string;
  /** What a case that passes has to say. */
  readonly output?: string;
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
  const unread = unreadable.map(({ id, error }) =>
    errorSuite(id, 'The file can be read', 'MODEL_UNREADABLE', error),
  );
  const suites = [...checked, ...unread];
  const all = suites.flatMap(({ cases }) => cases);
  const testsuite = suites.map((each) => ({ ...totals(each), testcase: each.cases.map(testCase) }));
  return xmlDocument({ testsuites: { ...totals({ name, cases: all }), testsuite } });
}

/** A suite of the one thing that could not be checked. */
export function errorSuite(suite: string, name: string, type: string, message: string): TestSuite {
  const outcome = { kind: 'error', type, message } as const;
  return { name: suite, cases: [{ name, classname: suite, outcome }] };
}

function totals({ name, cases }: TestSuite): object {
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

function testCase({ name, classname, output, outcome }: TestCase): object {
  const names = { '@name': name, '@classname': classname };
  if (!outcome) return { ...names, 'system-out': output };
  const { kind, type, message, details } = outcome;
  // GitLab shows an element's text, and not its message.
  const text = details || (kind === 'skipped' ? '' : message);
  return { ...names, [kind]: { '@type': type, '@message': message, '#text': text } };
}

export const MAX_JUNIT_DETAILS = 100;

/** A requirement in one model, with the first of the records that fail it or are undecided. */
export async function requirementCase(
  check: Check,
  model: ServedModel,
  requirement: CountedRequirement,
  message: string,
): Promise<TestCase> {
  const { name, group, key, severity, failed, indeterminate } = requirement;
  const names = { name, classname: `${model.id}.${group}` };
  const count = failed + indeterminate;
  if (count === 0) return names;
  const lines: string[] = [];
  const unmet = check.narrowed({ requirements: [key], status: UNMET });
  const options = { explained: UNMET, limit: MAX_JUNIT_DETAILS };
  for await (const findings of slicesOf(unmet, [model], options)) {
    for (const { record, grounds } of findings)
      lines.push(`${record ? titleOf(record) : model.id}: ${grounds?.message}`);
    if (lines.length >= Math.min(MAX_JUNIT_DETAILS, count)) break;
  }
  lines.splice(MAX_JUNIT_DETAILS);
  if (count > lines.length) lines.push(`…and ${count - lines.length} more.`);
  const kind = severity !== 'ERROR' ? 'skipped' : failed > 0 ? 'failure' : 'error';
  const type = failed > 0 ? severity : 'UNDECIDED';
  return { ...names, outcome: { kind, type, message, details: lines.join('\n') } };
}

export function omissionSuites({ library, omissions = [] }: RuleSet): TestSuite[] {
  const cases = omissions.map(({ code, message, line }): TestCase => ({
    name: `Line ${line} can be evaluated`,
    classname: library,
    outcome: { kind: 'error', type: code, message },
  }));
  return cases.length > 0 ? [{ name: library, cases }] : [];
}
