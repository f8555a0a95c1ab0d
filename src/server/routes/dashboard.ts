import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packagePath } from '../../common/package-path.js';
import { acceptsGzip, isNotModified, sendError } from '../respond.js';
import type { Connection, Route } from '../route.js';

interface Page {
  readonly html: Buffer;
  readonly gzipped: Buffer;
  readonly policy: string;
  readonly etag: string;
}

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 1l6 3.4-6 3.4-6-3.4z" fill="#f0cb66"/><path d="M1.6 5.2l6 3.4v6.6l-6-3.4z" fill="#4f93d8"/><path d="M14.4 5.2l-6 3.4v6.6l6-3.4z" fill="#e2571c"/></svg>`;

/** One file with its script and style inside, so that no asset needs a route without a token. */
export function dashboardRoutes(): Route[] {
  let page: Page | undefined;

  async function send(connection: Connection): Promise<void> {
    const { request, response } = connection;
    const { html, gzipped, policy, etag } = (page ??= await readPage());
    response.setHeader('Content-Security-Policy', policy);
    response.setHeader('Referrer-Policy', 'same-origin');
    response.appendHeader('Vary', 'Accept-Encoding');
    const isGzipped = acceptsGzip(request);
    const isAdmitted = response.statusCode === 200;
    if (isAdmitted && isNotModified(connection, `"${etag}${isGzipped ? '-gzip' : ''}"`)) return;
    if (isGzipped) response.setHeader('Content-Encoding', 'gzip');
    const body = isGzipped ? gzipped : html;
    response.setHeader('Content-Type', 'text/html; charset=utf-8');
    response.setHeader('Content-Length', body.length).end(body);
  }

  return [
    {
      path: '/',
      methods: ['GET', 'HEAD'],
      access: 'read',
      skipsQueue: true,
      handle: send,
      // The page holds no data, and a browser needs it in order to ask for the token.
      sendError(connection, error) {
        const { request, response } = connection;
        const isBrowser = request.headers.accept?.includes('text/html');
        if (response.statusCode !== 401 || !isBrowser) return sendError(connection, error);
        // Without Basic, so that the browser's own dialog does not come first.
        response.setHeader('WWW-Authenticate', 'Bearer realm="ifc-graphql"');
        return send(connection);
      },
    },
  ];
}

async function readPage(): Promise<Page> {
  const read = (name: string): Promise<string> => readFile(packagePath(`dist/web/${name}`), 'utf8');
  const [script, style] = await Promise.all([read('dashboard.js'), read('dashboard.css')]);
  const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64');
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Conformance · ifc-graphql</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style}</style>
<body><noscript>This page needs JavaScript.</noscript><script>${script}</script></body>
</html>`;
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hashOf(script)}'`,
    `style-src 'sha256-${hashOf(style)}'`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
  const gzipped = await promisify(gzip)(html);
  return { html: Buffer.from(html), gzipped, policy, etag: hashOf(html).slice(0, 20) };
}
