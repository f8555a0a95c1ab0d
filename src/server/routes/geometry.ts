import { UserError } from '../../common/errors.js';
import type { ServedModel } from '../../models/live-models.js';
import { GlbCache } from '../../geometry/glb-cache.js';
import { HttpError, isNotModified } from '../respond.js';
import type { Exchange, Route } from '../route.js';

/** Raise it when the same model comes to give other bytes, so that no browser keeps the old ones. */
const FORMAT = 1;

export function geometryRoutes(): Route[] {
  const cache = new GlbCache();

  async function handle(exchange: Exchange): Promise<void> {
    const { context, response } = exchange;
    const model = modelOf(exchange);
    const { revision } = await context.facts(model);
    if (isNotModified(exchange, `"${revision}-${FORMAT}"`)) return;
    const call = { revision: model.revision, args: undefined, catalog: context.catalog };
    const glb = await cache.get(revision, context.signal, (signal) =>
      context.store.calls.callAside({ ...call, operation: 'glb', signal }),
    );
    response.writeHead(200, { 'Content-Type': 'model/gltf-binary', 'Content-Length': glb.length });
    response.end(glb);
  }

  return [{ path: '/models/{id}/geometry.glb', methods: ['GET', 'HEAD'], access: 'read', handle }];
}

/** The id is part of the path here, so an unknown one is a 404. */
function modelOf({ context, params }: Exchange): ServedModel {
  try {
    return context.model(params.id ?? '');
  } catch (error) {
    throw error instanceof UserError ? new HttpError(404, error) : error;
  }
}
