import { graphql } from './http.js';

export interface Model {
  readonly id: string;
  readonly fileSize: number;
}

export interface Exchange {
  readonly uuid: string;
  readonly name: string;
  readonly description: string | null;
}

export interface RuleSet {
  readonly ref: string;
  readonly uuid: string;
  readonly name: string;
  readonly kind: string;
  readonly library: string;
  readonly description: string | null;
  readonly requirements: readonly { readonly key: string }[];
  readonly exchanges: readonly Exchange[];
}

export interface Catalog {
  readonly server: { readonly acceptsUploads: boolean };
  readonly models: readonly Model[];
  readonly libraries: readonly { readonly name: string; readonly error: string | null }[];
  /** The user's own rule sets come before the built-in ones. */
  readonly ruleSets: readonly RuleSet[];
}

export interface Diagnostic {
  readonly code: string;
  readonly message: string;
  readonly line: number | null;
  readonly count: number;
}

export interface ModelStatus extends Model {
  readonly revision: string | null;
  readonly error: string | null;
}

/** What the server holds. It opens no model, so it is quick however many there are. */
export async function loadCatalog(signal: AbortSignal): Promise<Catalog> {
  const query = `{
    server { acceptsUploads }
    models { id fileSize }
    libraries { name error }
    ruleSets { ref uuid name kind library description requirements { key } exchanges { uuid name description } }
  }`;
  const catalog = await graphql<Catalog>(query, {}, signal);
  // A file's many single rules would bury the rule set that is made of them.
  const rank = ({ library, requirements }: RuleSet): number =>
    (library === 'built-in' ? 2 : 0) + (requirements.length > 1 ? 0 : 1);
  return { ...catalog, ruleSets: catalog.ruleSets.toSorted((a, b) => rank(a) - rank(b)) };
}

export function loadStatuses(ids: readonly string[], signal: AbortSignal): Promise<ModelStatus[]> {
  return loadEach(ids, 'id fileSize revision error', signal);
}

export function loadDiagnostics(
  ids: readonly string[],
  signal: AbortSignal,
): Promise<{ id: string; diagnostics: Diagnostic[] }[]> {
  return loadEach(ids, 'id diagnostics { code message line count }', signal);
}

const MODELS_PER_QUERY = 10;

async function loadEach<T>(
  ids: readonly string[],
  fields: string,
  signal: AbortSignal,
): Promise<T[]> {
  const models: T[] = [];
  for (let start = 0; start < ids.length; start += MODELS_PER_QUERY) {
    const selections = ids
      .slice(start, start + MODELS_PER_QUERY)
      .map((id, index) => `m${index}: model(id: ${JSON.stringify(id)}) { ${fields} }`);
    const data = await graphql<Record<string, T>>(`{ ${selections.join(' ')} }`, {}, signal);
    for (const index of selections.keys()) models.push(data[`m${index}`] as T);
  }
  return models;
}
