import { UserError } from '../../common/errors.js';
import { HttpError, sendPieces } from '../respond.js';
import type { Connection } from '../route.js';

/** Sends the file, or the one range that is asked for. As HTTP allows, several get the whole. */
export function sendRange({ request, response }: Connection, file: Uint8Array, etag: string): void {
  const { range = '', 'if-range': ifRange = etag, 'if-match': ifMatch = '*' } = request.headers;
  if (!ifMatch.split(',').some((tag) => ['*', etag].includes(tag.trim()))) {
    throw new UserError('PRECONDITION_FAILED', 'The table has changed since that ETag was given.');
  }
  const bounds = ifRange === etag ? boundsOf(range, file.length) : null;
  const [start, end] = bounds ?? [0, file.length];
  if (start >= end) {
    response.setHeader('Content-Range', `bytes */${file.length}`);
    const message = `The range lies outside the file, which has ${file.length} bytes.`;
    throw new HttpError(416, new UserError('BAD_RANGE', message));
  }
  if (bounds) response.setHeader('Content-Range', `bytes ${start}-${end - 1}/${file.length}`);
  response.writeHead(bounds ? 206 : 200, {
    'Accept-Ranges': 'bytes',
    'Content-Length': end - start,
  });
  sendPieces(response, [file.subarray(start, end)]);
}

/** The end is exclusive. Null if the header is not one well-formed range. */
function boundsOf(range: string, length: number): [number, number] | null {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(range.trim()) ?? [];
  if (!first) return last ? [Math.max(0, length - Number(last)), length] : null;
  if (!last) return [Number(first), length];
  return Number(last) < Number(first) ? null : [Number(first), Math.min(Number(last) + 1, length)];
}
