// Which names the server answers to, and which other sites' pages may use it.
import type { IncomingMessage } from 'node:http';
import { UserError } from '../common/errors.js';
import type { Connection } from './route.js';
import type { Settings } from './settings.js';

const HOST = /^([\w.-]+|\[[0-9a-f:.]+\])(?::\d+)?$/i;

export function isLoopback(host: string): boolean {
  return /^(([\w-]+\.)*localhost\.?|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** Stops DNS rebinding: another site's name that has been pointed at this machine. */
export function assertKnownHost(request: IncomingMessage, { allowedHosts }: Settings): void {
  const { host } = request.headers;
  if (host === undefined || allowedHosts.includes('*')) return;
  const name = HOST.exec(host)?.[1]?.toLowerCase();
  if (name !== undefined && (isLoopback(name) || allowedHosts.includes(name))) return;
  throw new UserError(
    'FOREIGN_HOST',
    `The server does not answer to the host ${JSON.stringify(host)}. To allow it, pass --allowed-host or --public-url.`,
  );
}

/** A browser says where a request comes from, and a page cannot make it lie. */
export function assertSameSiteWrite(request: IncomingMessage, baseUrl: string): void {
  const { origin, host, 'sec-fetch-site': site } = request.headers;
  if (site === 'same-origin') return;
  const originHost = origin !== undefined && URL.canParse(origin) ? new URL(origin).host : origin;
  const isOwn =
    originHost === undefined || originHost === host || originHost === new URL(baseUrl).host;
  if (isOwn && (site === undefined || site === 'none')) return;
  throw new UserError('FORBIDDEN', 'A page of another site may not write to this server.');
}

/** Lets an allowed origin read. Writing is never on offer. */
export function setCorsHeaders({ request, response }: Connection, { corsOrigins }: Settings): void {
  if (corsOrigins.length === 0) return;
  response.appendHeader('Vary', 'Origin');
  const { origin } = request.headers;
  const allowed = corsOrigins.find((each) => each === origin || each === '*');
  if (origin === undefined || allowed === undefined) return;
  response.setHeader('Access-Control-Allow-Origin', allowed);
  response.setHeader('Access-Control-Expose-Headers', '*');
  if (request.method !== 'OPTIONS') return;
  response.setHeader('Access-Control-Allow-Methods', 'GET, HEAD, POST');
  response.setHeader('Access-Control-Allow-Headers', 'Authorization, Content-Type, *');
  response.setHeader('Access-Control-Max-Age', 600);
}

/** Forwarded headers shape only the links in the sender's own response, so they need no trust. */
export function baseUrlOf(
  request: IncomingMessage & { baseUrl?: unknown },
  settings: Settings,
): string {
  if (settings.publicUrl !== undefined) return settings.publicUrl;
  const header = (name: string, form: RegExp): string | undefined => {
    const value = request.headers[name]?.toString().split(',')[0]?.trim();
    return value !== undefined && form.test(value) ? value : undefined;
  };
  const protocol =
    header('x-forwarded-proto', /^https?$/) ?? ('encrypted' in request.socket ? 'https' : 'http');
  const host = header('x-forwarded-host', HOST) ?? header('host', HOST) ?? 'localhost';
  // Express strips the path that a handler is mounted on, and keeps it in `baseUrl`.
  const mounted = typeof request.baseUrl === 'string' ? request.baseUrl : '';
  const prefix =
    settings.basePath || (header('x-forwarded-prefix', /^(\/[\w.~%-]+)*\/?$/) ?? mounted);
  const url = `${protocol}://${host}${prefix.replace(/\/$/, '')}/`;
  return URL.canParse(url) ? url : 'http://localhost/';
}
