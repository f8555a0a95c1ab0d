import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { fingerprint } from '../../resolvers/cursors.js';
import { acceptsGzip, isNotModified } from '../respond.js';
import type { Connection } from '../route.js';
import { EXAMPLE_QUERIES } from './examples.js';

// The page holds all that it needs, and may fetch from this server alone.
const POLICY = [
  "default-src 'self' data: blob:",
  "script-src 'unsafe-inline' 'unsafe-eval' blob:",
  "style-src 'unsafe-inline'",
  "frame-ancestors 'self'",
].join('; ');

let page: Promise<{ gzipped: Buffer; etag: string }> | undefined;

export async function sendGraphiQL(connection: Connection): Promise<void> {
  const { request, response } = connection;
  const { gzipped, etag } = await (page ??= render());
  const compress = acceptsGzip(request);
  if (isNotModified(connection, `"${etag}${compress ? '-gzip' : ''}"`)) return;
  response.setHeader('Content-Type', 'text/html; charset=utf-8');
  response.setHeader('Content-Security-Policy', POLICY);
  if (compress) response.setHeader('Content-Encoding', 'gzip');
  response.end(compress ? gzipped : await promisify(gunzip)(gzipped));
}

async function render(): Promise<{ gzipped: Buffer; etag: string }> {
  // 9 MB of script, which a server that only answers programs never loads.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const html = renderGraphiQL({
    title: 'ifc-graphql',
    // The first tab shows this, whatever `defaultTabs` holds.
    defaultQuery: EXAMPLE_QUERIES[0],
    defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
    shouldPersistHeaders: false,
  });
  return { gzipped: await promisify(gzip)(html), etag: fingerprint(html) };
}
