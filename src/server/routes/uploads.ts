import type { IncomingMessage } from 'node:http';
import { UserError } from '../../common/errors.js';
import type { FileKind } from '../../store/files/kinds.js';
import { Uploads, type Precondition } from '../../store/uploads.js';
import { limitedBody } from '../body.js';
import type { Services } from '../handler.js';
import { isNotModified, namesEtag, sendJson } from '../respond.js';
import type { RouteCall, Route } from '../route.js';

/** A template file is read whole. */
const MAX_BYTES = { model: Infinity, template: 32e6 };

export function uploadRoutes({ settings, store }: Services): Route[] {
  const { data } = settings;
  const enabled = data === undefined ? undefined : new Uploads(store, data);

  function uploads(): Uploads {
    if (enabled) return enabled;
    throw new UserError(
      'UPLOADS_OFF',
      'Uploads are off. Start the server with --data DIR to store files.',
    );
  }

  async function describe(kind: FileKind, call: RouteCall): Promise<void> {
    const stored = await uploads().describe(kind, call.params.id ?? '');
    if (!isNotModified(call, `"${stored.revision}"`)) sendJson(call.response, stored);
  }

  async function put(kind: FileKind, call: RouteCall): Promise<void> {
    const { request, response, params, query } = call;
    const limit = Math.min(settings.maxUploadBytes, MAX_BYTES[kind]);
    const body = limitedBody(request, limit, '--max-upload');
    const { id = '' } = params;
    const [precondition, fileName] = [preconditionOf(request), query.get('fileName') ?? undefined];
    const { created, ...stored } = await uploads().put(kind, id, body, precondition, fileName);
    response.statusCode = created ? 201 : 200;
    sendJson(response.setHeader('ETag', `"${stored.revision}"`), stored);
  }

  async function remove(kind: FileKind, { request, response, params }: RouteCall): Promise<void> {
    await uploads().remove(kind, params.id ?? '', preconditionOf(request));
    response.writeHead(204).end();
  }

  return (['model', 'template'] as const).flatMap((kind): Route[] => {
    const path = `/${kind}s/{id}`;
    return [
      { path, methods: ['GET', 'HEAD'], access: 'read', handle: (call) => describe(kind, call) },
      { path, methods: ['PUT'], access: 'write', handle: (call) => put(kind, call) },
      { path, methods: ['DELETE'], access: 'write', handle: (call) => remove(kind, call) },
    ];
  });
}

function preconditionOf({ headers }: IncomingMessage): Precondition {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers;
  return (revision) => {
    const names = (header: string | undefined): boolean =>
      revision !== undefined && namesEtag(header, `"${revision}"`);
    if ((ifMatch === undefined || names(ifMatch)) && !names(ifNoneMatch)) return;
    throw new UserError(
      'PRECONDITION_FAILED',
      `Nothing was changed: ${revision === undefined ? 'no such file is stored' : `the stored file has the ETag "${revision}"`}.`,
      { revision: revision ?? null },
    );
  };
}
