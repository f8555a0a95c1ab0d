import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { fingerprint } from '../common/fingerprint.js';
import { acceptsGzip, compress, isNotModified, send } from './respond.js';
import type { Connection } from './route.js';

export interface Page {
  readonly html: string;
  /** The directives of its Content-Security-Policy. */
  readonly policy: readonly string[];
}

/** Sends a page that never changes. It is made for the first request, and kept compressed. */
export function pageSender(render: () => Promise<Page>): (connection: Connection) => Promise<void> {
  let kept: { gzipped: Buffer; etag: string; policy: string } | undefined;
  return async (connection) => {
    const { request, response } = connection;
    if (!kept) {
      const { html, policy } = await render();
      kept = { gzipped: await compress(html), etag: fingerprint(html), policy: policy.join('; ') };
    }
    const isGzipped = acceptsGzip(request);
    response.setHeader('Content-Security-Policy', kept.policy);
    const etag = `"${kept.etag}${isGzipped ? '-gzip' : ''}"`;
    if (response.statusCode === 200 && isNotModified(connection, etag)) return;
    if (isGzipped) response.setHeader('Content-Encoding', 'gzip');
    const body = isGzipped ? kept.gzipped : await promisify(gunzip)(kept.gzipped);
    send(response, 'text/html; charset=utf-8', body);
  };
}
