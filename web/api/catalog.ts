import type { Severity } from '../verdicts.js';
import { askAbout, askEach, checkField, type RulesChoice } from './check.js';
import type { Draft } from './draft.js';
import { graphql } from './http.js';
import { REVISIONS, type Revision } from './revisions.js';

export interface Model {
  readonly id: string;
  readonly fileName: string;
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
  readonly exchanges: readonly Exchange[];
  /** That of its file, if the server holds it. */
  readonly revision?: string | null;
  /** The file that holds it, if the server does not. */
  readonly draft?: Draft;
}

interface Library {
  readonly name: string;
  readonly revision: string | null;
  readonly error: string | null;
}

export interface Catalog {
  readonly server: { readonly acceptsUploads: boolean; readonly keptRevisions: number };
  readonly models: readonly Model[];
  readonly libraries: readonly Library[];
  /** The user's own rule sets come before the built-in ones. */
  readonly ruleSets: readonly RuleSet[];
}

export interface Diagnostic {
  readonly code: string;
  readonly message: string;
  readonly line: number | null;
  readonly count: number;
}

export interface RuleDiagnostic {
  readonly category: string | null;
  readonly severity: Severity;
  readonly message: string;
  readonly line: number;
}

export interface ModelStatus extends Model {
  readonly revision: string | null;
  readonly error: string | null;
  readonly revisions: readonly Revision[];
}

const RULE_SETS =
  'ruleSets { ref uuid name kind library description exchanges { uuid name description } }';

/** What the server holds. It opens no model, so it is quick however many there are. */
export async function loadCatalog(signal?: AbortSignal): Promise<Catalog> {
  const query = `{
    server { acceptsUploads keptRevisions }
    models { id fileName fileSize }
    libraries { name revision error }
    ${RULE_SETS}
  }`;
  const catalog = await graphql<Catalog>(query, {}, signal);
  const revisions = new Map(catalog.libraries.map(({ name, revision }) => [name, revision]));
  const ruleSets = catalog.ruleSets.map((each) => ({
    ...each,
    revision: revisions.get(each.library),
  }));
  return { ...catalog, ruleSets: ranked(ruleSets) };
}

export async function readDraft({ text }: Draft): Promise<RuleSet[]> {
  const query = `query ($text: String!) { draft(text: $text) { ${RULE_SETS} } }`;
  return ranked(
    (await graphql<{ draft: { ruleSets: RuleSet[] } }>(query, { text })).draft.ruleSets,
  );
}

export function isOwn({ library }: RuleSet): boolean {
  return library !== 'built-in';
}

/** A template is a single rule, and alone has readings. */
export function isTemplate(ruleSet: RuleSet | undefined): boolean {
  return ruleSet?.kind === 'TEMPLATE';
}

/** A file's many templates would bury the rule set that is made of them. */
function ranked(ruleSets: readonly RuleSet[]): RuleSet[] {
  const rank = (each: RuleSet): number => (isOwn(each) ? 0 : 2) + Number(isTemplate(each));
  return ruleSets.toSorted((a, b) => rank(a) - rank(b));
}

export async function loadRuleDiagnostics(
  choice: RulesChoice,
  signal: AbortSignal,
): Promise<readonly RuleDiagnostic[]> {
  const fields = `${checkField({ models: [], choice })} {
    ruleSet { diagnostics { severity category message line } }
  }`;
  type Answer = { check: { ruleSet: { diagnostics: RuleDiagnostic[] } } };
  return (await askAbout<Answer>(choice, fields, signal)).check.ruleSet.diagnostics;
}

export function loadStatuses(ids: readonly string[], signal: AbortSignal): Promise<ModelStatus[]> {
  return loadEach(ids, `id fileName fileSize revision error ${REVISIONS}`, signal);
}

export function loadDiagnostics(
  ids: readonly string[],
  signal: AbortSignal,
): Promise<{ id: string; diagnostics: Diagnostic[] }[]> {
  return loadEach(ids, 'id diagnostics { code message line count }', signal);
}

function loadEach<T>(ids: readonly string[], fields: string, signal: AbortSignal): Promise<T[]> {
  return askEach(
    {},
    ids.map((id) => `model(id: ${JSON.stringify(id)}) { ${fields} }`),
    signal,
  );
}
