import { createHash } from 'node:crypto';

/** A short hash of plain data, the same on every machine. */
export function fingerprint(parts: unknown): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 12);
}
