// The questions that several cases ask.
import type { Server } from './processes.js';

export const TEMPLATE = 'Body Geometry General';
export const SUMMARY = `{ conformanceSummary(template: "${TEMPLATE}") { passed missing invalid } }`;

/** Few elements have a surface, so most fail this. */
export const FAILED_TEMPLATE = 'Surface 3D Geometry';
const FAILING = `where: { failing: "${FAILED_TEMPLATE}" }`;
export const PAGE_SIZE = 100;
export const PAGE = `query ($after: String) { elements(${FAILING}, first: ${PAGE_SIZE}, after: $after) { totalCount nodes {
  globalId name ifcType storey { name } conformsTo(template: "${FAILED_TEMPLATE}") { reason violations { message line } }
} } }`;

export interface PageStart {
  readonly after: string | null;
  /** That of the page's first element. */
  readonly globalId: string;
}

/** Every place at which a full page of failures starts, and at least the first. */
export async function pageStarts(server: Server): Promise<PageStart[]> {
  type Page = { elements: { edges: { cursor: string; node: { globalId: string } }[] } };
  const query = `query ($after: String) { elements(${FAILING}, first: 10000, after: $after) { edges { cursor node { globalId } } } }`;
  const starts: PageStart[] = [];
  let after: string | null = null;
  for (let found = 1; found > 0;) {
    const { edges }: Page['elements'] = (await server.query<Page>(query, { after })).elements;
    for (const { cursor, node } of edges) {
      starts.push({ after, globalId: node.globalId });
      after = cursor;
    }
    found = edges.length;
  }
  return starts.slice(0, Math.max(1, starts.length - PAGE_SIZE + 1));
}

export interface Checked {
  readonly groups: readonly { readonly applicable: number }[];
  readonly findings: { readonly totalCount: number };
}

/** The outcome and the causes. */
export async function checked(
  server: Server,
  choice: { rules?: string; exchange?: string; draft?: string },
): Promise<Checked> {
  const query = `query ($rules: String, $exchange: String, $draft: String) { check(rules: $rules, exchange: $exchange, draft: $draft) {
    outcome warnings groups { outcome applicable failed } causes { title count advice } findings { totalCount }
  } }`;
  return (await server.query<{ check: Checked }>(query, choice)).check;
}
