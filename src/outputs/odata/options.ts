import { quoted } from '../../common/wording.js';
import type { Table } from '../tables/table.js';
import { columnNamed } from './compile.js';
import { badQuery, notImplemented } from './errors.js';

export const COLLECTION_OPTIONS = [
  ...(['$filter', '$orderby', '$select', '$top', '$skip'] as const),
  ...(['$count', '$skiptoken', '$format'] as const),
];

type OptionName = (typeof COLLECTION_OPTIONS)[number];
export type Options = Partial<Record<OptionName, string>>;

/** Parts OData's own options from the table's parameters. */
export function splitQuery(
  query: URLSearchParams,
  allowed: readonly OptionName[],
): { options: Options; rest: URLSearchParams } {
  const options: Options = {};
  const rest = new URLSearchParams();
  for (const [given, value] of query) {
    if (!/^[$@]/.test(given)) {
      rest.append(given, value);
      continue;
    }
    const name = COLLECTION_OPTIONS.find((each) => each === given.toLowerCase());
    if (!name) throw notImplemented(`The query option ${quoted(given)}`);
    if (!allowed.includes(name)) throw badQuery(`${name} does not apply to this resource.`);
    if (name in options) throw badQuery(`Give ${name} only once.`);
    options[name] = value;
  }
  return { options, rest };
}

export function wholeNumber(options: Options, name: '$top' | '$skip'): number | undefined {
  const text = options[name];
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  throw badQuery(`${name} must be a whole number; it is ${quoted(text)}.`);
}

export function wantsCount({ $count = 'false' }: Options): boolean {
  if (/^(true|false)$/i.test($count)) return $count.toLowerCase() === 'true';
  throw badQuery(`$count must be true or false; it is ${quoted($count)}.`);
}

/** The names in $select; null for all columns. */
export function selectedNames({ $select }: Options, { columns }: Table): string[] | null {
  if ($select === undefined) return null;
  const names = [...new Set($select.split(',').map((name) => name.trim()))];
  for (const name of names) if (name !== '*') columnNamed(columns, name);
  return names.includes('*') ? null : names;
}
