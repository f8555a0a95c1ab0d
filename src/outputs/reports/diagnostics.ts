import { groupBy } from '../../common/cached.js';
import { counted } from '../../common/wording.js';
import type { Diagnostic } from '../../ifc/model.js';
import { asLines } from './text.js';

/** One line for each code, with its count and its first case. Nothing if there are none. */
export function diagnosticsSummary(model: string, diagnostics: readonly Diagnostic[]): string {
  if (diagnostics.length === 0) return '';
  const sum = (some: readonly Diagnostic[]): number =>
    some.reduce((total, { count }) => total + count, 0);
  const lines = [...groupBy(diagnostics, ({ code }) => code)].map(([code, same]) => {
    const [{ line, message }] = same;
    return `  ${code} × ${sum(same)}${line === null ? '' : `, first on line ${line}`}: ${message}`;
  });
  return asLines([`${model}: ${counted(sum(diagnostics), 'diagnostic')} of the file`, ...lines]);
}
