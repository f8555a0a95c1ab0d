import { createHash } from 'node:crypto';

// To change it is to make every topic that has been exported a stranger to its successor.
const NAMESPACE = Buffer.from('5c1d7be0a3f64e0c9b52d4187e6a90f3', 'hex');

/** A name-based UUID (version 5): the same parts give the same one on any machine. */
export function guidOf(...parts: readonly unknown[]): string {
  const bytes = createHash('sha1').update(NAMESPACE).update(JSON.stringify(parts)).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The GlobalId, if BCF's schema would take it as one. */
export function ifcGuid(globalId: string | null): string | undefined {
  return globalId !== null && /^[\w$]{22}$/.test(globalId) ? globalId : undefined;
}
