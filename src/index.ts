import type { IncomingMessage, ServerResponse } from 'node:http';
import { createApp } from './server/app.js';
import type { ServerOptions } from './server/options.js';

export type { ServerOptions };

export interface IfcGraphQL {
  /** A listener for `http.createServer`, or for Express's `app.use`. It answers every route. */
  readonly handler: (request: IncomingMessage, response: ServerResponse) => void;
  /** Lets running requests finish, then ends the worker threads. */
  readonly close: () => Promise<void>;
}

/** The server, to be mounted in another Node program. It rejects on a wrong path or option. */
export async function createIfcGraphQL(options: ServerOptions = {}): Promise<IfcGraphQL> {
  const { handle, close } = await createApp(options);
  return { handler: (request, response) => void handle(request, response), close };
}
