import { XMLBuilder } from 'fast-xml-parser';
import { xmlText } from '../../common/xml-text.js';

export interface TestCase {
  readonly name: string;
  readonly classname: string;
  /** Left out for a pass. An `error` is something that could not be checked. */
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

export function junitXml(name: string, suites: readonly TestSuite[]): string {
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
    format: true,
  });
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
  return xmlText(`<?xml version="1.0" encoding="UTF-8"?>\n${builder.build({ testsuites })}`);
}

/** A model that could not be read, so that the build goes red for it. */
export function unreadableSuite(model: string, error: string): TestSuite {
  const outcome = { kind: 'error', type: 'MODEL_UNREADABLE', message: error } as const;
  return { name: model, cases: [{ name: 'The file can be read', classname: model, outcome }] };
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
