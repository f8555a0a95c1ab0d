import { didYouMean, nearMatches } from '../common/near-matches.js';
import {
  CONFORMANCE_STATUSES,
  FAILURE_REASONS,
  READINGS,
  SEVERITIES,
} from '../engine/checks/verdict.js';
import { MAX_FILTER_DEPTH, TEXT_FIELDS, type ElementFilter } from './filter.js';
import { invalidFilter } from './input.js';

/** Checks the value at `path`, and returns it in its regular form. */
type Shape = (value: unknown, path: string) => unknown;

function where(test: (value: unknown) => boolean, expected: string): Shape {
  return (value, path) => {
    if (!test(value)) throw invalidFilter(`${path} must be ${expected}.`);
    return value;
  };
}

function oneOf(...names: string[]): Shape {
  return where((value) => names.some((name) => name === value), `one of ${names.join(', ')}`);
}

/** As in GraphQL, one value stands for a list of one. */
function listOf(member: Shape): Shape {
  return (value, path) =>
    Array.isArray(value)
      ? value.map((each, index) => member(each, `${path}[${index}]`))
      : [member(value, path)];
}

function objectOf(fields: Record<string, Shape>, required?: string): Shape {
  const shapes = new Map(Object.entries(fields));
  return (value, path) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw invalidFilter(`${path} must be an object.`);
    }
    const entries = Object.entries(value).flatMap(([name, field]: [string, unknown]) => {
      const shape = shapes.get(name);
      if (shape) return field === null ? [] : [[name, shape(field, `${path}.${name}`)] as const];
      const hint = didYouMean(nearMatches(name, shapes.keys()));
      throw invalidFilter(`${path} has no field ${JSON.stringify(name.slice(0, 100))}.${hint}`);
    });
    if (required !== undefined && !entries.some(([name]) => name === required)) {
      throw invalidFilter(`${path} needs the field "${required}".`);
    }
    return Object.fromEntries(entries);
  };
}

const text = where((value) => typeof value === 'string', 'text');
const flag = where((value) => typeof value === 'boolean', 'true or false');
const number = where(Number.isFinite, 'a number');
const anything: Shape = (value) => value;

const TEXT_CONDITIONS = {
  exists: flag,
  contains: text,
  startsWith: text,
  matches: text,
  ignoreCase: flag,
};
const textFilter = objectOf({ ...TEXT_CONDITIONS, equals: text, in: listOf(text) });

const classificationFilter = objectOf({
  system: textFilter,
  code: textFilter,
  name: textFilter,
  includeBroader: flag,
});

const VALUE_CONDITIONS = {
  ...TEXT_CONDITIONS,
  name: text,
  equals: anything,
  in: listOf(anything),
  lt: number,
  lte: number,
  gt: number,
  gte: number,
};
const propertyFilter = objectOf({ ...VALUE_CONDITIONS, set: text }, 'name');

const VERDICT = {
  reading: oneOf(...READINGS),
  followMappedItems: flag,
  status: listOf(oneOf(...CONFORMANCE_STATUSES)),
  reason: oneOf(...FAILURE_REASONS),
};

const nested: Shape = (value, path) => {
  if (path.split('.').length > MAX_FILTER_DEPTH) {
    throw invalidFilter(`A filter may be nested at most ${MAX_FILTER_DEPTH} deep.`);
  }
  return elementFilter(value, path);
};

const elementFilter: Shape = objectOf({
  ...Object.fromEntries(TEXT_FIELDS.map((field) => [field, textFilter])),
  ifcTypes: listOf(text),
  exactIfcTypes: listOf(text),
  globalIds: listOf(text),
  expressIds: listOf(where(Number.isSafeInteger, 'a record number')),
  search: text,
  within: nested,
  withinGroup: nested,
  partOf: nested,
  isPart: flag,
  hasParts: flag,
  classification: classificationFilter,
  materialClassification: classificationFilter,
  representation: objectOf({ identifier: textFilter, type: textFilter, itemTypes: listOf(text) }),
  property: propertyFilter,
  attribute: objectOf(VALUE_CONDITIONS, 'name'),
  materialProperty: propertyFilter,
  failing: text,
  passing: text,
  conformance: objectOf({ ...VERDICT, template: text }, 'template'),
  check: objectOf(
    {
      ...VERDICT,
      rules: text,
      exchange: text,
      severity: listOf(oneOf(...SEVERITIES)),
      requirements: listOf(text),
      causes: listOf(text),
    },
    'rules',
  ),
  and: listOf(nested),
  or: listOf(nested),
  not: nested,
});

/**
 * A filter from parsed JSON, where no GraphQL type has checked its shape. A misspelt field would
 * otherwise be passed over, and select too much. Its names are still to be validated.
 */
export function parseFilter(json: unknown): ElementFilter {
  return elementFilter(json, 'where') as ElementFilter;
}
