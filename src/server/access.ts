import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { UserError } from '../common/errors.js';
import type { ServerOptions } from './options.js';
import { isLoopback } from './origins.js';
import type { Connection, Route } from './route.js';
import type { Settings } from './settings.js';

/** With no token at all, the server is one person's tool on their own machine. */
export function isPersonal({ token, adminToken, anonymous }: ServerOptions): boolean {
  return token === undefined && adminToken === undefined && !anonymous;
}

/** Throws unless the request may use a route with that `access`. */
export function authorize(
  connection: Connection,
  access: Route['access'],
  settings: Settings,
): void {
  if (access === 'public' || (access === 'read' && settings.anonymous)) return;
  const { token, adminToken, anonymous } = settings;
  const { request } = connection;

  if (isPersonal(settings)) {
    if (isLoopback(request.socket.localAddress ?? 'localhost')) return;
    throw new UserError('FORBIDDEN', 'With no token set, the server answers on loopback only.');
  }
  const given = credentialsOf(request);
  const [isAdmin, isReader] = [matches(given, adminToken), matches(given, token)];
  if (isAdmin || (isReader && access === 'read')) return;
  if (isReader || (anonymous && adminToken === undefined)) {
    throw new UserError('FORBIDDEN', 'Writing needs the admin token (IFC_GRAPHQL_ADMIN_TOKEN).');
  }
  challenge(connection);
  throw new UserError(
    'UNAUTHENTICATED',
    `${given === undefined ? 'A token is needed' : 'The token is wrong'}. Send it as a Bearer token, or as the password of Basic authentication.`,
  );
}

function challenge({ request, response }: Connection): void {
  // A page that has its own prompt does not want the browser's dialog, which Basic would open.
  const schemes =
    request.headers['x-requested-with'] === undefined ? ['Basic', 'Bearer'] : ['Bearer'];
  response.setHeader(
    'WWW-Authenticate',
    schemes.map((scheme) => `${scheme} realm="ifc-graphql"`),
  );
}

function credentialsOf(request: IncomingMessage): string | undefined {
  const [, scheme, value] =
    /^(bearer|basic) +(.+)$/i.exec(request.headers.authorization ?? '') ?? [];
  if (value === undefined || scheme?.toLowerCase() === 'bearer') return value;
  const pair = Buffer.from(value, 'base64').toString();
  return pair.includes(':') ? pair.slice(pair.indexOf(':') + 1) : undefined;
}

/** Hashes are of one length, so the time taken tells nothing of the token. */
function matches(given: string | undefined, token: string | undefined): boolean {
  if (given === undefined || token === undefined) return false;
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}
