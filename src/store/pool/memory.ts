import { totalmem } from 'node:os';
import { LARGE_TEXT_BYTES } from '../../ifc/intake/memory.js';
import type { Revision } from '../revision.js';

// Threads share one process, so their memory cannot be measured apart. These estimates are
// rounded up from what `npm run bench` measures.
const MB = 2 ** 20;
export const MAIN_THREAD_BYTES = 250 * MB;
export const WORKER_BYTES = 200 * MB;
const BYTES_PER_MODEL = 4 * MB;
/** The text, its index, and what questions add. */
const BYTES_PER_STEP_BYTE = 3;
/** The GLB of a model that is all triangles takes this much while it is built. */
const MESH_BYTES_PER_STEP_BYTE = 3;
const TYPICAL_COMPRESSION = 8;

/** What the models of one shared thread may take, as V8 bounds the heap of each thread. */
export const SHARED_THREAD_BYTES = 1500 * MB;

function stepBytes(revision: Revision): number {
  const isArchive = /\.(ifczip|zip|gz)$/i.test(revision.path);
  const known = revision.info?.byteLength ?? revision.stored?.unpackedSize;
  return known ?? revision.fileSize * (isArchive ? TYPICAL_COMPRESSION : 1);
}

export function isLarge(revision: Revision): boolean {
  return stepBytes(revision) > LARGE_TEXT_BYTES;
}

export function estimatedBytes(revision: Revision): number {
  return BYTES_PER_MODEL + stepBytes(revision) * BYTES_PER_STEP_BYTE;
}

/** What a thread takes that meshes a model of another thread. */
export function asideBytes(revision: Revision): number {
  return WORKER_BYTES + stepBytes(revision) * MESH_BYTES_PER_STEP_BYTE;
}

/** Half of what the machine, or the container, has. */
export function defaultMemoryBudget(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2;
}
