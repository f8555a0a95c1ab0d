import { BUILD_TAG } from '../../common/build-tag.js';
import { BuiltFiles } from '../../common/built-files.js';
import { detached } from '../../service/context.js';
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
      detached(context, signal).ask(model, 'glb', undefined),
    );
    send(response, 'model/gltf-binary', glb);
  }

  return { ...READING, path: '/models/{id}/geometry.glb', handle };
}
