import { terminalText } from '../../common/terminal-text.js';
import type { CheckedRecord } from '../../engine/checks/tally.js';
import type { Evidence } from '../../engine/checks/verdict.js';

/** `IfcWall #12 "North" 2O2Fr$t4X7Zf8NOew3FLOH on Level 1` */
export function titleOf(element: CheckedRecord): string {
  const { ifcType, expressId, name, globalId, storey } = element;
  return [
    ifcType,
    `#${expressId}`,
    name !== null && `"${name}"`,
    globalId,
    storey !== null && `on ${storey}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Each violation with its line, or else the one message. */
export function evidenceLines({
  message,
  violations,
}: Pick<Evidence, 'message' | 'violations'>): string[] {
  if (violations.length === 0) return message === null ? [] : [message];
  return violations.map((each) =>
    each.line === null ? each.message : `${each.message} (line ${each.line})`,
  );
}

/** Users' text cannot move the cursor or forge a line. */
export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${terminalText(line)}\n`).join('');
}

/** An object as JSON, with one more member: a list that may be too long to hold. */
export async function* jsonWithList(
  head: object,
  name: string,
  slices: AsyncIterable<readonly object[]>,
): AsyncIterable<string> {
  yield `${JSON.stringify(head, null, 2).replace(/\n}$/, '')},\n  "${name}": [`;
  let separator = '';
  for await (const rows of slices) {
    if (rows.length > 0)
      yield separator + rows.map((row) => `\n    ${JSON.stringify(row)}`).join(',');
    separator ||= rows.length > 0 ? ',' : '';
  }
  yield '\n  ]\n}\n';
}
