import type { IncomingMessage, ServerResponse } from 'node:http';
import type { UserError } from '../common/errors.js';
import type { Context } from '../service/context.js';
import type { Settings } from './settings.js';

export interface Connection {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

export interface RouteCall extends Connection {
  /** The decoded `{name}` parts of the route's path. */
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  /** The server's root as this client sees it, with a closing slash. For links in a response. */
  readonly baseUrl: string;
  readonly settings: Settings;
  /** Its signal aborts when the client goes away. */
  readonly context: Context;
  /** For a response that stays open: gives up its place in the queue and its revisions. */
  readonly detach: () => void;
}

/** The part of a route that only reads. */
export const READING = { methods: ['GET', 'HEAD'], access: 'read' } as const;

export interface Route {
  /** A `{name}` matches any text, slashes included, and may be empty. */
  readonly path: string;
  readonly methods: readonly string[];
  readonly access: 'public' | 'read' | 'write';
  /** Answers at once, however busy the server is. */
  readonly skipsQueue?: boolean;
  /** Throw a UserError to refuse. Once the response has begun, any error breaks the connection. */
  handle(call: RouteCall): void | Promise<void>;
  /** Writes an error's body in the route's own format; the status is set. Default: `sendError`. */
  readonly sendError?: (connection: Connection, error: UserError) => void | Promise<void>;
}
