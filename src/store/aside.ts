import type { OperationName } from '../worker/operations/index.js';
import type { ModelInfo } from '../worker/protocol.js';
import type { ModelPool } from './pool/pool.js';
import { Revision } from './revision.js';

export function needsMeshes(operation: OperationName, args: unknown): boolean {
  return operation === 'glb' || (args as { withMeshes?: boolean } | undefined)?.withMeshes === true;
}

/** Meshing takes long and may trap in web-ifc, so it gets a second copy, in a thread of its own. */
export async function runAside<T>(
  pool: ModelPool,
  revision: Revision,
  info: ModelInfo,
  work: (copy: Revision) => Promise<T>,
): Promise<T> {
  const copy = new Revision(revision.modelId, revision.path, revision.fileSize, revision.encoding);
  copy.confirm(info);
  pool.keepAlone(copy);
  try {
    return await work(copy);
  } finally {
    pool.close(copy);
  }
}
