import { BUILD_TAG } from '../../common/build-tag.js';
import { BuiltFiles } from '../../common/built-files.js';
import { UserError } from '../../common/errors.js';
import { detached } from '../../service/context.js';
import type { ServedModel } from '../../store/live-models.js';
import { inPath, isNotModified, send } from '../respond.js';
import { READING, type Route, type RouteCall } from '../route.js';

export function geometryRoute(): Route {
  const cache = new BuiltFiles();

  async function handle(call: RouteCall): Promise<void> {
    const { context, params, response } = call;
    const model = inPath(() => context.model(params.id ?? ''));
    const { revision } = await context.info(model);
    if (isNotModified(call, `"${revision}-${BUILD_TAG}"`)) return;
    const glb = await cache.get(revision, context.signal, (signal) =>
      detached(context, signal)
        .ask(model, 'glb', undefined)
        .catch((error: unknown) => {
          const isChanged = error instanceof UserError && error.code === 'MODEL_CHANGED';
          throw isChanged && model.updateError !== null ? noFileError(model) : error;
        }),
    );
    send(response, 'model/gltf-binary', glb);
  }

  return { ...READING, path: '/models/{id}/geometry.glb', handle };
}

/** Meshing reads the file again, and to try again would not help. */
function noFileError({ id, updateError }: ServedModel): UserError {
  const message = `The file of model ${JSON.stringify(id)} cannot be read again, so there is no geometry for now. ${updateError}`;
  return new UserError('MODEL_UNREADABLE', message, { model: id });
}
