import { RE2JS, RE2JSException } from 're2js';
import { invalidFilter, type Optional } from './input.js';

/** The conditions that only text can meet. */
export type TextConditions = Optional<{
  contains: string;
  startsWith: string;
  /** An RE2 pattern, found anywhere in the text unless it is anchored. */
  matches: string;
  ignoreCase: boolean;
}>;

export type TextFilter = TextConditions &
  Optional<{ exists: boolean; equals: string; in: readonly string[] }>;

export type TextTest = (text: string) => boolean;

const MAX_PATTERN_LENGTH = 1000;
const MAX_PATTERN_STEPS = 5000;

/** Text in the form in which it is compared: composed accents, and lower case if asked for. */
export function folded(text: string, ignoreCase: boolean | null | undefined): string {
  return (ignoreCase ? text.toLowerCase() : text).normalize();
}

export function textTests({
  contains,
  startsWith,
  matches,
  ignoreCase,
}: TextConditions): TextTest[] {
  const tests: TextTest[] = [];
  if (contains != null) {
    const part = folded(contains, ignoreCase);
    tests.push((text) => folded(text, ignoreCase).includes(part));
  }
  if (startsWith != null) {
    const start = folded(startsWith, ignoreCase);
    tests.push((text) => folded(text, ignoreCase).startsWith(start));
  }
  if (matches != null) {
    const pattern = compilePattern(matches.normalize(), ignoreCase ?? false);
    tests.push((text) => pattern.test(text.normalize()));
  }
  return tests;
}

/** The test of a list of texts, in which null is an unset one. One member must meet all conditions. */
export function textFilterTest(filter: TextFilter): (texts: readonly (string | null)[]) => boolean {
  const { exists, equals, ignoreCase } = filter;
  const tests = textTests(filter);
  for (const allowed of [equals == null ? null : [equals], filter.in]) {
    if (!allowed) continue;
    const wanted = new Set(allowed.map((text) => folded(text, ignoreCase)));
    tests.push((text) => wanted.has(folded(text, ignoreCase)));
  }
  return (texts) =>
    (exists == null || exists === texts.some((text) => text !== null)) &&
    (tests.length === 0 ||
      texts.some((text) => text !== null && tests.every((test) => test(text))));
}

function compilePattern(source: string, ignoreCase: boolean): RE2JS {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw invalidFilter(`A pattern may be at most ${MAX_PATTERN_LENGTH} characters long.`);
  }
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace(/^error parsing regexp: /, '');
    throw invalidFilter(`The pattern ${JSON.stringify(source)} is not valid RE2: ${cause}.`);
  }
  if (pattern.programSize() > MAX_PATTERN_STEPS) {
    throw invalidFilter(`The pattern ${JSON.stringify(source)} repeats too much to be run.`);
  }
  return pattern;
}
