import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip, gzip } from 'node:zlib';
import { UserError } from '../common/errors.js';
import { isOutOfReach } from '../store/revision.js';
import type { Connection } from './route.js';

const WRITE_BYTES = 64 * 1024;

/** Any other UserError is a 400. */
const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  FOREIGN_HOST: 403,
  UPLOADS_OFF: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  NOT_ACCEPTABLE: 406,
  READ_ONLY_ID: 409,
  ID_CONFLICT: 409,
  FILE_IN_USE: 409,
  STALE_CURSOR: 410,
  PRECONDITION_FAILED: 412,
  BODY_TOO_LARGE: 413,
  MODEL_UNREADABLE: 422,
  NOTHING_CHECKED: 422,
  UPLOAD_REFUSED: 422,
  TOO_MANY_SUBSCRIPTIONS: 429,
  INTERNAL_SERVER_ERROR: 500,
  DATA_NOT_WRITABLE: 500,
  HISTORY_FORMAT_UNKNOWN: 500,
  REVISION_NOT_KEPT: 500,
  NOT_IMPLEMENTED: 501,
  BUSY: 503,
  FOLDER_UNAVAILABLE: 503,
  SHUTTING_DOWN: 503,
  MODEL_CHANGED: 503,
  WORKER_FAILED: 503,
  WORKER_TIMEOUT: 503,
  OUT_OF_SPACE: 507,
};

/** A UserError whose status is not the usual one for its code. */
export class HttpError extends UserError {
  constructor(
    readonly status: number,
    { code, message, details }: UserError,
  ) {
    super(code, message, details);
  }
}

/** For a name that is part of the path, where an unknown one is a 404. */
export function inPath<T>(find: () => T): T {
  try {
    return find();
  } catch (error) {
    throw error instanceof UserError ? new HttpError(404, error) : error;
  }
}

export function statusOf(error: UserError): number {
  // A name that is unknown beside a file that does not load may be no mistake of the caller's.
  if ('unreadLibraries' in error.details) return 422;
  if (isOutOfReach(error)) return 503;
  return error instanceof HttpError ? error.status : (STATUS_BY_CODE[error.code] ?? 400);
}

/** What a client is told of a bug. The log has the rest. */
export function maskedError(): UserError {
  return new UserError('INTERNAL_SERVER_ERROR', 'Unexpected error.');
}

export function send(response: ServerResponse, type: string, body: string | Uint8Array): void {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  response.setHeader('Content-Type', type).setHeader('Content-Length', bytes.length);
  sendPieces(response, [bytes]);
}

/** Ends a response as fast as its client reads. Only small writes show that a slow reader still moves. */
export function sendPieces(response: ServerResponse, pieces: readonly Uint8Array[]): void {
  const writes = pieces.flatMap((piece) =>
    Array.from({ length: Math.ceil(piece.length / WRITE_BYTES) }, (_, index) =>
      piece.subarray(index * WRITE_BYTES, (index + 1) * WRITE_BYTES),
    ),
  );
  if (writes.length <= 1) response.end(writes[0]);
  else Readable.from(writes).pipe(response);
}

export async function sendStream(
  { request, response }: Connection,
  chunks: AsyncGenerator<string | Uint8Array>,
  isGzipped = false,
): Promise<void> {
  // Until the first rows are there, an error can still be a status.
  const first = await chunks.next();
  if (isGzipped) response.setHeader('Content-Encoding', 'gzip');
  if (request.method === 'HEAD') {
    await chunks.return(undefined);
    return void response.end();
  }
  async function* all(): AsyncGenerator<string | Uint8Array> {
    if (!first.done) yield first.value;
    yield* chunks;
  }
  // On an error it is the handler that logs it and breaks the connection.
  const options = { end: false };
  if (isGzipped) await pipeline(all, createGzip({ level: 3 }), response, options);
  else await pipeline(all, response, options);
  response.end();
}

export function sendJson(response: ServerResponse, body: unknown): void {
  send(response, 'application/json; charset=utf-8', JSON.stringify(body));
}

export const compress = promisify(gzip);

export function sendError({ response }: Connection, { code, message, details }: UserError): void {
  sendJson(response, { error: { code, message, ...details } });
}

export function acceptsGzip(request: IncomingMessage): boolean {
  return /(^|,)\s*gzip\s*(;\s*q=(?!0(\.0*)?\s*(,|$))[\d.]+)?\s*(,|$)/i.test(
    request.headers['accept-encoding'] ?? '',
  );
}

/** Whether the Accept header allows a media type. The most exact range that fits decides. */
export function accepts({ headers }: IncomingMessage, type: string): boolean {
  const ranges = (headers.accept || '*/*').toLowerCase().split(',');
  const named = [type, type.replace(/\/.*/, '/*'), '*/*']
    .map((name) => ranges.filter((range) => range.split(';')[0]?.trim() === name))
    .find((found) => found.length > 0);
  return named?.some((range) => !/;\s*q=0(\.0*)?\s*(;|$)/.test(range)) ?? false;
}

/** Whether an If-Match or If-None-Match header names `etag`, which is given with its quotes. */
export function namesEtag(header: string | undefined, etag: string): boolean {
  const tags = header?.split(',').map((tag) => tag.trim().replace(/^W\//, '')) ?? [];
  return tags.includes('*') || tags.includes(etag.replace(/^W\//, ''));
}

/** Sets the ETag, and answers 304 if the client has that content already. */
export function isNotModified({ request, response }: Connection, etag: string): boolean {
  response.setHeader('ETag', etag);
  if (!namesEtag(request.headers['if-none-match'], etag)) return false;
  response.writeHead(304).end();
  return true;
}
