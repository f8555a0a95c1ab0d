import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { systemPath } from '../common/file-names.js';

/** A revision depends on content alone, so every replica names it alike. */
export function createRevisionHash(): Hash {
  return createHash('sha256');
}

/** The same bytes are other text in another code page, and so are another revision. */
export function revisionOf(hash: Hash, encoding?: string): string {
  if (encoding) hash.update(`\0${encoding.toLowerCase()}`);
  return hash.digest('hex').slice(0, 20);
}

export async function revisionOfFile(path: string, encoding?: string): Promise<string> {
  const hash = createRevisionHash();
  for await (const chunk of createReadStream(systemPath(path), { highWaterMark: 1 << 20 })) {
    hash.update(chunk as Buffer);
  }
  return revisionOf(hash, encoding);
}
