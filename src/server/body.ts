import type { IncomingMessage } from 'node:http';
import { UserError } from '../common/errors.js';

/** The body, refused as soon as it is known to be over `limit`: at once if it says its length. */
export function limitedBody(
  request: IncomingMessage,
  limit: number,
  flag: string,
): AsyncIterable<Buffer> {
  const assertWithin = (size: number): void => {
    if (size > limit) {
      throw new UserError(
        'BODY_TOO_LARGE',
        `The request's body is over the limit of ${limit} bytes (${flag}).`,
      );
    }
  };
  assertWithin(Number(request.headers['content-length'] ?? 0));
  return (async function* () {
    let size = 0;
    // The socket must outlive a refusal, or the client would never read it.
    for await (const chunk of request.iterator({
      destroyOnReturn: false,
    }) as AsyncIterable<Buffer>) {
      assertWithin((size += chunk.length));
      yield chunk;
    }
  })();
}

export async function readBody(
  request: IncomingMessage & { body?: unknown },
  limit: number,
): Promise<Buffer> {
  // A program that mounts the server may have a body parser of its own in front.
  if (request.readableEnded && request.body !== undefined) {
    const { body } = request;
    return Buffer.isBuffer(body)
      ? body
      : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
  }
  const chunks: Buffer[] = [];
  for await (const chunk of limitedBody(request, limit, '--max-body')) chunks.push(chunk);
  return Buffer.concat(chunks);
}
