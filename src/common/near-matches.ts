import { distance } from 'fastest-levenshtein';
import { UserError } from './errors.js';
import { listed, quoted } from './wording.js';

const MAX_SUGGESTIONS = 5;
const MAX_NAME_LENGTH = 200;

/** The known names that `name` may have meant, closest first. */
export function nearMatches(name: string, known: Iterable<string>): string[] {
  const wanted = comparable(name);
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
  return suggestions.length > 0 ? ` Did you mean ${listed(suggestions.map(quoted), 'or')}?` : '';
}

/** The error for a name that means nothing: `Unknown template "X". Did you mean "Y"?` */
export function unknownName(
  code: string,
  kind: string,
  name: string,
  known: Iterable<string>,
  advice = '',
): UserError {
  const suggestions = nearMatches(name, known);
  const message = `Unknown ${kind} ${quoted(name)}.${didYouMean(suggestions)}${advice && ` ${advice}`}`;
  return new UserError(code, message, { suggestions });
}

/** Whether two names differ so little, letter case aside, that one was probably meant as the other. */
export function isSlip(a: string, b: string): boolean {
  return distance(comparable(a), comparable(b)) <= 2;
}

function comparable(name: string): string {
  return name.slice(0, MAX_NAME_LENGTH).toLowerCase();
}
