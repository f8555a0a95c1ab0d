import { counted } from '../../common/wording.js';
import type { Diagnostic } from '../../ifc/model.js';
import { asLines } from './text.js';

/** One line for each code, with its count and its first case. Nothing if there are none. */
export function diagnosticsSummary(model: string, diagnostics: readonly Diagnostic[]): string {
  if (diagnostics.length === 0) return '';
  const byCode = new Map<string, { first: Diagnostic; count: number }>();
  let total = 0;
  for (const each of diagnostics) {
    const { first = each, count = 0 } = byCode.get(each.code) ?? {};
    byCode.set(each.code, { first, count: count + each.count });
    total += each.count;
  }
  const lines = [...byCode].map(
    ([code, { first, count }]) =>
      `  ${code} × ${count}${first.line === null ? '' : `, first on line ${first.line}`}: ${first.message}`,
  );
  return asLines([`${model}: ${counted(total, 'diagnostic')} of the file`, ...lines]);
}
