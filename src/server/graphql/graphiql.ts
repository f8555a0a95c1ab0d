import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { fingerprint } from '../../common/fingerprint.js';
import { acceptsGzip, isNotModified } from '../respond.js';
import type { RouteCall } from '../route.js';
import { EXAMPLE_QUERIES } from './examples.js';

// The page holds all that it needs, and may fetch from this server alone.
const POLICY = [
  "default-src 'self' data: blob:",
  "script-src 'unsafe-inline' 'unsafe-eval' blob:",
  "style-src 'unsafe-inline'",
  "frame-ancestors 'self'",
].join('; ');

interface Page {
  readonly gzipped: Buffer;
  readonly etag: string;
}

/** By whether the address holds a query. */
const pages = new Map<boolean, Promise<Page>>();

export async function sendGraphiQL(connection: RouteCall): Promise<void> {
  const { request, response, query } = connection;
  const isLinked = Boolean(query.get('query'));
  const page = pages.get(isLinked) ?? render(isLinked);
  pages.set(isLinked, page);
  const { gzipped, etag } = await page;
  const compress = acceptsGzip(request);
  if (isNotModified(connection, `"${etag}${compress ? '-gzip' : ''}"`)) return;
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  response.setHeader('Content-Security-Policy', POLICY);
  if (compress) response.setHeader('Content-Encoding', 'gzip');
  response.end(compress ? gzipped : await promisify(gunzip)(gzipped));
}

async function render(isLinked: boolean): Promise<Page> {
  // 9 MB of script, which a server that only answers programs never loads.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const html = renderGraphiQL({
    title: 'ifc-graphql',
    // Yoga fills the open tab with this, or else the address's query, or else its own welcome.
    ...(!isLinked && { query: EXAMPLE_QUERIES[0] }),
    defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
    shouldPersistHeaders: false,
  });
  return { gzipped: await promisify(gzip)(html), etag: fingerprint(html) };
}
