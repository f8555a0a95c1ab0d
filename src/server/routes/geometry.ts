import { BuiltFiles } from '../../common/built-files.js';
import { UserError } from '../../common/errors.js';
import { detached } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import { HttpError, isNotModified } from '../respond.js';
import type { Route, RouteCall } from '../route.js';

/** Raise it when the same model comes to give other bytes, so that no browser keeps the old ones. */
const FORMAT = 1;

export function geometryRoutes(): Route[] {
  const cache = new BuiltFiles();

  async function handle(call: RouteCall): Promise<void> {
    const { context, response } = call;
    const model = modelOf(call);
    const { revision } = await context.info(model);
    if (isNotModified(call, `"${revision}-${FORMAT}"`)) return;
    const glb = await cache.get(revision, context.signal, (signal) =>
      detached(context, signal)
        .ask(model, 'glb', undefined)
        .catch((error: unknown) => {
          const isChanged = error instanceof UserError && error.code === 'MODEL_CHANGED';
          throw isChanged && model.updateError !== null ? noFileError(model) : error;
        }),
    );
    response.writeHead(200, { 'Content-Type': 'model/gltf-binary', 'Content-Length': glb.length });
    response.end(glb);
  }

  return [{ path: '/models/{id}/geometry.glb', methods: ['GET', 'HEAD'], access: 'read', handle }];
}

/** The id is part of the path here, so an unknown one is a 404. */
function modelOf({ context, params }: RouteCall): ServedModel {
  try {
    return context.model(params.id ?? '');
  } catch (error) {
    throw error instanceof UserError ? new HttpError(404, error) : error;
  }
}

/** Meshing reads the file again, and to try again would not help. */
function noFileError({ id }: ServedModel): UserError {
  const message = `The file of model ${JSON.stringify(id)} has changed and cannot be read, so there is no geometry until it is mended.`;
  return new UserError('MODEL_UNREADABLE', message, { model: id });
}
