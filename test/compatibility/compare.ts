import { isDeepStrictEqual } from 'node:util';
import { mapTexts, mapValues, type Answer } from './cases/case.js';

/** Objects that may gain keys. */
const OPEN_OBJECTS = ['tables', 'sets', 'files', 'urls'];
/** Lists that may gain members. */
const OPEN_LISTS = ['written'];
/** Lists that may gain members, and whose order means nothing. */
const OPEN_SETS = ['parameters', 'flags', 'commands', 'variables', 'exports', 'stderr'];
/** Nothing may be added inside these, whatever its key. */
const CLOSED = ['data', 'report'];

const isObject = (value: Answer) => typeof value === 'object' && value && !Array.isArray(value);
const keep = (object: Answer, isKept: (key: string) => boolean) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => isKept(key)));

function withoutNewColumns(table: Answer, released: string[]): Answer {
  const added = table.columns.slice(released.length);
  return {
    ...table,
    columns: table.columns.slice(0, released.length),
    ...(table.rows && {
      rows: table.rows.map((row: Answer) => keep(row, (column) => !added.includes(column))),
    }),
  };
}

/** An answer without the additions that break no client. What is left must equal the recording. */
export function withoutAdditions(actual: Answer, recorded: Answer, key = '', open = false): Answer {
  if (CLOSED.includes(key)) return actual;
  if (Array.isArray(actual) && Array.isArray(recorded)) {
    if (OPEN_SETS.includes(key)) return recorded.filter((each) => actual.includes(each));
    if (OPEN_LISTS.includes(key)) {
      const known = actual.filter((each) => recorded.includes(each));
      // The whole list, if a line is lost, so that the failure shows what took its place.
      return known.length < recorded.length ? actual : known;
    }
    return actual.map((each, at) => withoutAdditions(each, recorded[at], '', open));
  }
  if (!isObject(actual) || !isObject(recorded)) return actual;
  const isOpen = open || key === 'extensions';
  const mayGain = (name: string) => isOpen || OPEN_OBJECTS.includes(key) || name === 'extensions';
  const narrowed =
    actual.columns && recorded.columns ? withoutNewColumns(actual, recorded.columns) : actual;
  return mapValues(
    keep(narrowed, (name) => name in recorded || !mayGain(name)),
    (value, name) => withoutAdditions(value, recorded[name], name, isOpen),
  );
}

export interface Correction {
  /** Full names, as in `cli/view csv`, or patterns. Each must match an answer that changes. */
  readonly cases: readonly (string | RegExp)[];
  /** Why the release's answer was wrong. */
  readonly reason: string;
  /** Edits its copy of the recorded answer, or returns the right one. */
  readonly correct: (answer: Answer, name: string) => Answer;
}

/** A `correct` that replaces wording in every text of an answer. A pattern needs the `g` flag. */
export const reword = (from: string | RegExp, to: string) => (answer: Answer) =>
  mapTexts(answer, (text) => text.replaceAll(from, to));

/** Applies the corrections in order. `idle` names those that change nothing. */
export function corrected(recorded: Record<string, Answer>, corrections: readonly Correction[]) {
  const answers = { ...recorded };
  const idle: string[] = [];
  for (const { cases, reason, correct } of corrections) {
    const matches = (name: string, wanted: string | RegExp) =>
      typeof wanted === 'string' ? name === wanted : name.search(wanted) >= 0;
    const changed: string[] = [];
    for (const [name, before] of Object.entries(answers)) {
      if (!cases.some((wanted) => matches(name, wanted))) continue;
      const copy = structuredClone(before);
      answers[name] = correct(copy, name) ?? copy;
      if (!isDeepStrictEqual(answers[name], before)) changed.push(name);
    }
    const unused = cases.filter((wanted) => !changed.some((name) => matches(name, wanted)));
    if (changed.length === 0 || unused.length > 0) idle.push(`${reason} (${unused.join(', ')})`);
  }
  return { answers, idle };
}
