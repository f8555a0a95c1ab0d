import type { Filters, State } from '../state.js';
import { CHECKED, VERDICTS, type Verdict } from '../verdicts.js';

/** Which template, and how: the arguments of `conformsTo`. */
export interface Check extends Pick<State, 'reading' | 'followMappedItems'> {
  readonly template: string;
}

export interface Scope {
  /** Null for all, which keeps a link short. */
  readonly models: readonly string[] | null;
  readonly check: Check;
}

/** What the page is about. */
export interface Question extends Scope {
  /** Readable ones only. */
  readonly models: readonly string[];
  /** The revisions of those models. */
  readonly revisions: string;
  /** Counts the changes on the server, so that each one makes it a new question. */
  readonly epoch: number;
}

/** An `ElementFilter` for one verdict, or for all elements that the template applies to. */
export function whereVerdict(check: Check, verdict: Verdict | null): object {
  const status = (verdict ? [verdict] : CHECKED).map((each) => VERDICTS[each].status);
  const reason = verdict ? VERDICTS[verdict].reason : undefined;
  return { conformance: { ...check, status: [...new Set(status)], reason } };
}

/** An `ElementFilter` for all the filters but the verdict; null if none is set. */
export function whereElement({ storey, entity, search }: Filters): object | null {
  if (!storey && !entity && !search) return null;
  return {
    ...(storey && { storey: storey.name === null ? { exists: false } : { equals: storey.name } }),
    ...(entity && { exactIfcTypes: [entity] }),
    ...(search && { search }),
  };
}

const ENUM_FIELDS = new Set(['reading', 'status', 'reason', 'by']);

/** Arguments as GraphQL writes them. Queries hold their values so that they run as they are in GraphiQL. */
export function graphqlArguments(values: object): string {
  return Object.entries(values)
    .filter(([, value]) => value != null)
    .map(([name, value]) => `${name}: ${literal(value, ENUM_FIELDS.has(name))}`)
    .join(', ');
}

function literal(value: unknown, isEnum: boolean): string {
  if (Array.isArray(value)) return `[${value.map((each) => literal(each, isEnum)).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return `{ ${graphqlArguments(value)} }`;
  return isEnum ? String(value) : JSON.stringify(value);
}

/** The same selection, as the parameters of the tables and of the BCF route. */
export function urlParameters({ models, check }: Scope, filters: Filters): string {
  const params = new URLSearchParams({ template: check.template });
  for (const id of models ?? []) params.append('model', id);
  if (check.reading !== 'DOCUMENTED') params.set('reading', check.reading);
  if (check.followMappedItems) params.set('followMappedItems', 'true');
  const where = whereElement(filters);
  if (where) params.set('where', JSON.stringify(where));
  const reason = filters.verdict && VERDICTS[filters.verdict].reason;
  if (reason) params.set('reason', reason);
  return params.toString().replaceAll('+', '%20');
}
