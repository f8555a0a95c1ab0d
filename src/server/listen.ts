import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { systemCodeOf, UserError } from '../common/errors.js';
import { isPersonal } from './access.js';
import { createApp, type App } from './app.js';
import type { ServerOptions } from './options.js';
import { isLoopback } from './origins.js';
import type { Connection } from './route.js';

export interface Listening {
  readonly app: App;
  /** The root, with a closing slash. */
  readonly url: string;
  /** Lets running requests finish, for up to `graceMs`. */
  readonly stop: (graceMs: number) => Promise<void>;
}

/** Longer than a proxy's usual minute, so that the proxy is the one to close. */
const KEEP_ALIVE_MS = 65_000;
/** A client that neither sends nor reads for this long, while we wait on it, is cut off. */
const STALL_MS = 60_000;
const STALL_LOOKS = 30;

export async function listen(
  options: ServerOptions,
  host: string,
  port: number,
): Promise<Listening> {
  const isLocal = isLoopback(host);
  if (!isLocal && isPersonal(options)) {
    throw new UserError(
      'BAD_OPTION',
      `Refusing to listen on ${host} with no token. Set IFC_GRAPHQL_TOKEN, or pass --anonymous to let anyone read the models.`,
    );
  }
  const allowedHosts = options.allowedHosts ?? (isLocal ? [] : ['*']);
  const app = await createApp({ ...options, allowedHosts });

  // A large upload may take as long as it keeps moving.
  const server = createServer(
    { requestTimeout: 0, headersTimeout: STALL_MS, keepAliveTimeout: KEEP_ALIVE_MS },
    (request, response) => {
      cutOffIfStalled({ request, response });
      void app.handle(request, response);
    },
  );
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await app.close();
    throw listenError(error, host, port);
  }

  const shownHost = ['0.0.0.0', '::'].includes(host)
    ? '127.0.0.1'
    : host.includes(':')
      ? `[${host}]`
      : host;
  return {
    app,
    url: `http://${shownHost}:${(server.address() as AddressInfo).port}${app.settings.basePath}/`,
    async stop(graceMs) {
      server.close();
      const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
      await app.close();
      clearTimeout(deadline);
      server.closeAllConnections();
    },
  };
}

/** Node's own socket timeout lets its first term pass if a write is pending, and so takes twice as long. */
function cutOffIfStalled({ request, response }: Connection): void {
  let [moved, idleLooks] = [0, 0];
  const timer = setInterval(() => {
    // A pipelined response has no socket until those before it end.
    const { socket } = response;
    if (!socket) return;
    const before = moved;
    moved = socket.bytesRead + socket.bytesWritten - socket.writableLength;
    const waitsForClient =
      response.writableLength > 0 || (!request.complete && request.readableLength === 0);
    idleLooks = waitsForClient && moved === before ? idleLooks + 1 : 0;
    if (idleLooks === STALL_LOOKS) response.destroy();
  }, STALL_MS / STALL_LOOKS).unref();
  response.once('close', () => clearInterval(timer));
}

function listenError(error: unknown, host: string, port: number): unknown {
  const notHere = `${host} is not an address of this machine. Choose another with --host.`;
  const messages: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use. Choose another with --port, or a free one with --port 0.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port.`,
    EADDRNOTAVAIL: notHere,
    ENOTFOUND: notHere,
    EAI_AGAIN: notHere,
  };
  const message = messages[systemCodeOf(error) ?? ''];
  return message === undefined ? error : new UserError('CANNOT_LISTEN', message);
}
