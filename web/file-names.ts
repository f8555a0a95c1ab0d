const MONTH = 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec';
const MONTH_WORD = `(?:${MONTH})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`;

/** What tells one export from the next. A number within a word, as in "Block2" or "L01", is none. */
const MARKS = [
  `\\d+ ?${MONTH_WORD}(?: ?\\d+)?|${MONTH_WORD} ?\\d+`,
  '(?:rev|revision|ver|version|issue|index)(?: ?\\d+[a-z]?| [a-z]\\d*)|rev[a-z]',
  '\\d*(?:w|wk|kw|cw|week|v|r) ?\\d+[a-z]?',
  // The revision codes of ISO 19650 come last.
  '[pc]\\d\\d(?: \\d\\d)?$',
  '\\d+(?:t\\d+z?)?',
  'copy|final|new|latest|updated',
].map((mark) => new RegExp(`(?<=^| )(?:${mark})(?= |$)`, 'g'));

/** A model's name without its folder, dates, week numbers and revision marks. */
export function stemOf(name: string): string {
  const words = name
    .slice(name.lastIndexOf('/') + 1)
    .normalize()
    .toLowerCase()
    .replace(/(?<=\p{L})(?=\d{6})/gu, ' ')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
  return MARKS.reduce((rest, mark) => rest.replace(mark, ''), words).replaceAll(' ', '');
}

/** How many characters two names start with alike. */
export function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
