import { UserError } from '../common/errors.js';
import { unknownName } from '../common/near-matches.js';
import { listed, quoted } from '../common/wording.js';
import type { CheckQuery } from '../engine/checks/plan.js';
import {
  CONFORMANCE_STATUSES,
  FAILURE_REASONS,
  READINGS,
  SEVERITIES,
} from '../engine/checks/verdict.js';
import { ELEMENT_CHANGE_KINDS } from '../engine/compare/kinds.js';
import type { ElementFilter } from '../selection/filter.js';
import { DIMENSIONS } from '../selection/groups.js';
import { parseFilter } from '../selection/parse-filter.js';
import type { Since } from '../service/since.js';

/** What a URL or the command line asks for. Of a list, any member will do. */
export type Parameters = {
  readonly [Name in ParameterName]?: Readonly<ReturnType<(typeof READERS)[Name]>>;
};

/** Parameters with what OData and `export` add, which no URL can say. */
export interface TableQuery extends Parameters {
  /** What to check against, in place of what `template`, `view`, `rules` and `exchange` say. */
  readonly chosen?: readonly CheckQuery[];
  /** The chosen rule sets were named, so no file that fails to load can hold one more. */
  readonly isNamed?: boolean;
  /** The records of these checks join the elements, so that their findings find them. */
  readonly among?: readonly CheckQuery[];
  /** What to compare with, in place of what `since` says. */
  readonly paired?: Since;
}

export type ParameterName = keyof typeof READERS;
export type Dialect = NonNullable<Parameters['dialect']>;

export const CONCEPT_STATUSES = ['MET', 'UNMET', 'UNDECIDED'] as const;

type Reader<T> = (values: readonly string[], name: string) => T;

const texts: Reader<readonly string[]> = (values) => values;

/** Words hold no commas, so a comma can part them. The names of users' things can. */
const words: Reader<string[]> = (values) =>
  values.flatMap((value) => value.split(',')).map((word) => word.trim());

const text: Reader<string> = ([value = '', ...others], name) => {
  if (others.length > 0) throw badParameter(`Give the parameter "${name}" only once.`);
  return value;
};

function oneOf<const T extends string>(...choices: T[]): Reader<T> {
  return (values, name) => choose(name, text(values, name), choices);
}

function anyOf<const T extends string>(...choices: T[]): Reader<T[]> {
  return (values, name) => words(values, name).map((word) => choose(name, word, choices));
}

const flag: Reader<boolean> = (values, name) => oneOf('true', 'false')(values, name) === 'true';

const filter: Reader<ElementFilter> = (values, name) => {
  const json = text(values, name);
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch {
    throw badParameter(`The parameter "${name}" is not JSON.`);
  }
  return parseFilter(parsed);
};

const READERS = {
  model: texts,
  skipUnreadable: flag,
  ifcType: words,
  where: filter,
  template: texts,
  reading: oneOf(...READINGS),
  followMappedItems: flag,
  status: anyOf(...CONFORMANCE_STATUSES, ...CONCEPT_STATUSES),
  reason: anyOf(...FAILURE_REASONS),
  property: texts,
  attribute: words,
  materialProperty: texts,
  groupBy: anyOf('NONE', ...DIMENSIONS),
  view: texts,
  exchange: text,
  severity: anyOf(...SEVERITIES),
  rules: texts,
  requirementKey: words,
  causeKey: words,
  since: text,
  sinceModel: text,
  revision: text,
  change: anyOf(...ELEMENT_CHANGE_KINDS),
  dialect: oneOf('standard', 'european'),
};

/** Checks the form of each value. `subject` is what takes the `allowed` ones, for a message. */
export function readParameters(
  query: URLSearchParams,
  allowed: readonly ParameterName[],
  subject: string,
): Parameters {
  for (const name of query.keys()) {
    if (allowed.some((each) => each === name)) continue;
    const offer = `It takes ${allowed.join(', ') || 'none'}.`;
    if (Object.hasOwn(READERS, name)) {
      throw badParameter(`The parameter "${name}" does not apply to ${subject}. ${offer}`);
    }
    throw unknownName('UNKNOWN_PARAMETER', 'parameter', name, allowed);
  }
  // In a fixed order, so that the order in a URL does not change an ETag.
  const given = allowed.filter((name) => query.has(name));
  return Object.fromEntries(given.map((name) => [name, READERS[name](query.getAll(name), name)]));
}

/** One of `choices`, in any letter case. */
export function choose<T extends string>(name: string, given: string, choices: readonly T[]): T {
  const choice = choices.find((each) => each.toLowerCase() === given.toLowerCase());
  if (choice !== undefined) return choice;
  throw badParameter(`"${name}" must be ${listed(choices, 'or')}; it is ${quoted(given)}.`);
}

export function badParameter(message: string): UserError {
  return new UserError('BAD_PARAMETER', message);
}
