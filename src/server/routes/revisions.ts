import { UserError } from '../../common/errors.js';
import { revisionNamed } from '../../service/revisions.js';
import { bytesOf } from '../../store/history/download.js';
import { HttpError, inPath, isNotModified, sendStream } from '../respond.js';
import { READING, type Route, type RouteCall } from '../route.js';

/** It is not under /models/, where any path is the id of a model. */
export const revisionRoute: Route = { ...READING, path: '/revisions/{model}/{revision}', handle };

async function handle(call: RouteCall): Promise<void> {
  const { context, params, response } = call;
  const served = inPath(() => context.model(params.model ?? ''));
  const { id, fileName, fileSize, model } = await revisionNamed(
    context,
    served,
    params.revision ?? '',
  ).catch((error: unknown) => {
    const isUnknown = error instanceof UserError && error.code === 'UNKNOWN_REVISION';
    throw isUnknown ? new HttpError(404, error) : error;
  });
  if (model.updateError !== null && !model.revision.stored)
    throw new UserError('NOT_FOUND', `The file of this revision is not kept. ${model.updateError}`);
  if (isNotModified(call, `"${id}"`)) return;
  response.setHeader('Content-Type', 'application/octet-stream');
  response.setHeader('Content-Length', fileSize);
  response.setHeader('Content-Disposition', attachment(fileName));
  await sendStream(call, bytesOf(model.revision));
}

/** As RFC 6266 has it: a plain name for old clients, and the real one in UTF-8. */
function attachment(fileName: string): string {
  const plain = fileName.replace(/[^\w .()+,=@-]/g, '_');
  const encoded = Buffer.from(fileName)
    .toString('latin1')
    .replace(/[^\w.-]/g, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`);
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
}
