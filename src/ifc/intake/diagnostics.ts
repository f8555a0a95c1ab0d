import type { Diagnostic } from '../model.js';
import type { StepId } from '../values.js';

const MAX_LISTED_PER_CODE = 100;
const MAX_QUOTED_LENGTH = 60;

export type DiagnosticCode =
  | 'ATTRIBUTE_COUNT'
  | 'CYCLE'
  | 'DANGLING_REFERENCE'
  | 'DUPLICATE_GLOBAL_ID'
  | 'DUPLICATE_ID'
  | 'ENCODING_UNCERTAIN'
  | 'INVALID_ESCAPE'
  | 'INVALID_NUMBER'
  | 'INVALID_VALUE'
  | 'MALFORMED_FILE'
  | 'MALFORMED_RECORD'
  | 'MISSING_ATTRIBUTE'
  | 'SCHEMA_APPROXIMATED'
  | 'SEVERAL_PROJECTS'
  | 'UNKNOWN_ENTITY'
  | 'UNKNOWN_TYPE';

/** Lists the first cases of each kind, and counts the rest. */
export class Diagnostics {
  readonly #listed: Diagnostic[] = [];
  readonly #counts = new Map<DiagnosticCode, number>();

  /** `describe` is called only for a case that is listed. */
  report(code: DiagnosticCode, line: number, id: StepId | null, describe: () => string): void {
    const count = (this.#counts.get(code) ?? 0) + 1;
    this.#counts.set(code, count);
    if (count > MAX_LISTED_PER_CODE) return;
    this.#listed.push({ code, message: describe(), line, expressId: id, count: 1 });
  }

  has(code: DiagnosticCode): boolean {
    return this.#counts.has(code);
  }

  /** In the order of the file, and then one entry for the rest of each flood. */
  list(): Diagnostic[] {
    const floods = [...this.#counts]
      .filter(([, total]) => total > MAX_LISTED_PER_CODE)
      .map(([code, total]) => {
        const count = total - MAX_LISTED_PER_CODE;
        const message = `${count} more of this kind, ${total} in all.`;
        return { code, message, line: null, expressId: null, count };
      });
    return [...this.#listed.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0)), ...floods];
  }
}

/** A piece of the user's file, fit for a message: short, and with no control characters. */
export function excerpt(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return short.replace(/[\p{Cc}\p{Cs}]/gu, '?');
}

export function quotedExcerpt(text: string): string {
  return `"${excerpt(text)}"`;
}
