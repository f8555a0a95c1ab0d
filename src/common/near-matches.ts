import { distance } from 'fastest-levenshtein';
import { UserError } from './errors.js';

const MAX_SUGGESTIONS = 5;
const MAX_NAME_LENGTH = 200;

/** The known names that `name` may have meant, closest first. */
export function nearMatches(name: string, known: Iterable<string>): string[] {
  const wanted = name.slice(0, MAX_NAME_LENGTH).toLowerCase();
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  return [...new Set(known)]
    .map((candidate) => ({ candidate, edits: distance(wanted, candidate.toLowerCase()) }))
    .filter(
      ({ candidate, edits }) => edits <= tolerance || overlap(wanted, candidate.toLowerCase()),
    )
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ candidate }) => candidate);
}

/** "Wall" for IfcWall, or "house.ifc" for house. */
function overlap(a: string, b: string): boolean {
  return Math.min(a.length, b.length) >= 3 && (a.includes(b) || b.includes(a));
}

/** ` Did you mean "A" or "B"?`, or nothing if there is no suggestion. */
export function didYouMean(suggestions: readonly string[]): string {
  const quoted = suggestions.map((suggestion) => JSON.stringify(suggestion));
  const last = quoted.pop();
  if (last === undefined) return '';
  return ` Did you mean ${quoted.length > 0 ? `${quoted.join(', ')} or ` : ''}${last}?`;
}

/** The error for a name that means nothing: `Unknown template "X". Did you mean "Y"?` */
export function unknownName(
  code: string,
  kind: string,
  name: string,
  known: Iterable<string>,
): UserError {
  const suggestions = nearMatches(name, known);
  const quoted = JSON.stringify(name.slice(0, MAX_NAME_LENGTH));
  return new UserError(code, `Unknown ${kind} ${quoted}.${didYouMean(suggestions)}`, {
    suggestions,
  });
}
