import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { systemCodeOf, UserError } from '../common/errors.js';
import { DEFAULT_LIMITS } from '../ifc/intake/load-options.js';
import { memoryFor } from '../ifc/intake/memory.js';
import { checkFileSize } from '../ifc/intake/read-file.js';

import { damagedCopy } from './protocol.js';

const CHUNK_BYTES = 1 << 20;

/** The file that the history has gzipped, as it was. That may be an archive in its turn. */
export async function readStoredCopy(path: string, fileSize: number): Promise<Buffer> {
  checkFileSize(fileSize, DEFAULT_LIMITS);
  const bytes = Buffer.from(memoryFor(fileSize));
  let filled = 0;
  try {
    const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
    const chunks = pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      chunk.copy(bytes, filled);
      if ((filled += chunk.length) > fileSize) break;
    }
  } catch (error) {
    const code = systemCodeOf(error);
    if (code === undefined) throw error;
    if (code.startsWith('Z_')) throw damagedCopy();
    // The data folder may have gone for a while, which is no reason to leave the model out.
    if (code === 'ENOENT')
      throw new UserError('FILE_NOT_FOUND', 'Its copy in the history is no longer there.');
    throw new UserError('FILE_UNREADABLE', `Its copy in the history cannot be read (${code}).`);
  }
  if (filled !== fileSize) throw damagedCopy();
  return bytes;
}
