import { pageSender, type Page } from '../page.js';
import type { RouteCall } from '../route.js';
import { EXAMPLE_QUERIES } from './examples.js';

// The page holds all that it needs, and may fetch from this server alone.
const POLICY = [
  "default-src 'self' data: blob:",
  "script-src 'unsafe-inline' 'unsafe-eval' blob:",
  "style-src 'unsafe-inline'",
  "frame-ancestors 'self'",
];

// Yoga fills the open tab with `query`, or else the address's query, or else its own welcome.
const sendExample = pageSender(() => render({ query: EXAMPLE_QUERIES[0] }));
const sendLinked = pageSender(() => render({}));

export function sendGraphiQL(call: RouteCall): Promise<void> {
  return call.query.get('query') ? sendLinked(call) : sendExample(call);
}

async function render(openTab: { query?: string }): Promise<Page> {
  // GraphiQL is 9 MB of script, which a server that only answers programs never loads.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const html = renderGraphiQL({
    title: 'ifc-graphql',
    ...openTab,
    defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
    shouldPersistHeaders: false,
  });
  return { html, policy: POLICY };
}
