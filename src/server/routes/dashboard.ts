import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { packagePath } from '../../common/package-path.js';
import { pageSender, type Page } from '../page.js';
import { sendError } from '../respond.js';
import { READING, type Connection, type Route } from '../route.js';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 1l6 3.4-6 3.4-6-3.4z" fill="#f0cb66"/><path d="M1.6 5.2l6 3.4v6.6l-6-3.4z" fill="#4f93d8"/><path d="M14.4 5.2l-6 3.4v6.6l6-3.4z" fill="#e2571c"/></svg>`;

const sendPage = pageSender(readPage);

/** The dashboard is one file with its script and style, so that no asset needs a route without a token. */
export const dashboardRoute: Route = {
  ...READING,
  path: '/',
  skipsQueue: true,
  handle,
  // The page holds no data, and a browser needs it in order to ask for the token.
  sendError(connection, error) {
    const { request, response } = connection;
    const isBrowser = request.headers.accept?.includes('text/html');
    if (response.statusCode !== 401 || !isBrowser) return sendError(connection, error);
    // Basic is left out, so that the browser's own dialog does not come first.
    response.setHeader('WWW-Authenticate', 'Bearer realm="ifc-graphql"');
    return handle(connection);
  },
};

function handle(connection: Connection): Promise<void> {
  connection.response.setHeader('Referrer-Policy', 'same-origin');
  connection.response.appendHeader('Vary', 'Accept-Encoding');
  return sendPage(connection);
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
  ];
  return { html, policy };
}
