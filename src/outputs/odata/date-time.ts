/** A date with a time and its zone, or a date alone, which stands for its midnight in UTC. */
export const DATE_TIME =
  /(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,3}(\d{0,9}))?)?(?:Z|[+-]\d\d:\d\d))?(?![\w.:+-])/iy;

/** The literal as text that sorts among the cells as the times do. Undefined if there is no such time. */
export function dateTimeOf(literal: string): string | undefined {
  DATE_TIME.lastIndex = 0;
  const [, day = '', finer = ''] = DATE_TIME.exec(literal) ?? [];
  const time = new Date(literal.toUpperCase());
  // JavaScript takes 30 February for a day in March.
  if (Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day))
    return undefined;
  // A cell has whole milliseconds. Further digits put the literal just after that cell.
  return time.toISOString() + finer.replace(/0+$/, '');
}
