import { didYouMean, nearMatches } from '../../common/near-matches.js';
import type { ConceptTemplate, MvdDiagnostic } from './concept-template.js';

const MAX_QUOTED_LENGTH = 200;

export function error(code: string, message: string, line: number): MvdDiagnostic {
  return { severity: 'ERROR', code, message, line, suggestions: [] };
}

export function warning(code: string, message: string, line: number): MvdDiagnostic {
  return { severity: 'WARNING', code, message, line, suggestions: [] };
}

/** Adds the known names that `name` may have meant. */
export function suggesting(
  diagnostic: MvdDiagnostic,
  name: string,
  known: Iterable<string>,
): MvdDiagnostic {
  const suggestions = nearMatches(name, known);
  return { ...diagnostic, message: diagnostic.message + didYouMean(suggestions), suggestions };
}

export function isError(diagnostic: MvdDiagnostic): boolean {
  return diagnostic.severity === 'ERROR';
}

export function byLine(diagnostics: readonly MvdDiagnostic[]): MvdDiagnostic[] {
  return diagnostics.toSorted((a, b) => a.line - b.line);
}

export function shortened(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

export function quoted(text: string): string {
  return JSON.stringify(shortened(text));
}

/** Thrown where evaluation cannot go on. It becomes an undecided result, with this as the reason. */
export class Undecided extends Error {}

/** A heading has no rules. A template whose rules could not be read is broken, and no heading. */
export function isHeading(template: ConceptTemplate): boolean {
  return template.rules.length === 0 && !template.diagnostics.some(isError);
}
