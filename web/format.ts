export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Never 100% while anything fails, nor 0% while anything passes. */
export function formatRate(rate: number | null): string {
  if (rate === null) return '–';
  if (rate > 0 && rate < 0.01) return '<1%';
  if (rate > 0.99 && rate < 1) return '>99%';
  return `${Math.round(rate * 100)}%`;
}

const EXCERPT_LENGTH = 400;

/** The opening of a description, as text. Published mvdXML files hold pages of HTML there. */
export function excerptOf(description: string): string {
  const isHtml = /^\s*<(p|h\d|div)\b/i.test(description);
  const text = (isHtml ? description.replace(/<[^<>]*>|&nbsp;/g, ' ') : description)
    .replace(/\s+/g, ' ')
    .trim();
  if (text.length <= EXCERPT_LENGTH) return text;
  return `${text.slice(0, EXCERPT_LENGTH).replace(/ \S*$/, '')} …`;
}

/** A property's value, which may be a list, a range or a table. */
export function formatValue(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return String(Number(value.toPrecision(10)));
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  if (typeof value !== 'object' || value === null) return '–';
  return Object.entries(value)
    .filter(([, member]) => member !== null)
    .map(([key, member]) => `${key} ${formatValue(member)}`)
    .join(', ');
}
