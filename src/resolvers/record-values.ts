import type { Form } from '../ifc/schema/merged-forms.js';
import type { LinkedValue } from '../worker/operations/records.js';
import { entityNode, type EntityNode } from './records.js';

export interface SelectNode {
  readonly type: string | null;
  readonly value: unknown;
  readonly record: EntityNode | null;
}

/** Whether a record may stand where the field's type is declared. */
export type Accepts = (record: EntityNode) => boolean;

/** A value in the form of its field. What does not fit is null, never something else. */
export function inForm(
  value: LinkedValue,
  { kind, depth }: Form,
  owner: EntityNode,
  accepts: Accepts,
): unknown {
  const single = (member: LinkedValue): unknown => {
    if (kind === 'select') return selectOf(member, owner);
    const bare = unwrapped(member);
    if (kind !== 'record') return scalarOf(bare, kind);
    const record = recordOf(bare, owner);
    return record && accepts(record) ? record : null;
  };
  const nested = (member: LinkedValue, levels: number): unknown => {
    if (member === null) return null;
    if (levels === 0) return single(member);
    const list = kind === 'select' ? member : unwrapped(member);
    if (Array.isArray(list)) return list.map((each) => nested(each, levels - 1));
    // Another schema has a list here. Within nested lists, a lone value has no place of its own.
    return depth === 1 ? [single(member)] : null;
  };
  return nested(value, depth);
}

/** Any value, with nothing left out: `{ ref }` for a reference, `{ type, value }` for a typed one. */
export function asJson(value: LinkedValue): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(asJson);
  if (value.kind === 'typed') return { type: value.type, value: asJson(value.value) };
  return value.kind === 'reference' ? { ref: value.id } : value.value;
}

function isOfKind<Kind extends string>(
  value: LinkedValue,
  kind: Kind,
): value is Extract<LinkedValue, { kind: Kind }> {
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === kind;
}

function unwrapped(value: LinkedValue): LinkedValue {
  return isOfKind(value, 'typed') ? unwrapped(value.value) : value;
}

function recordOf(value: LinkedValue, owner: EntityNode): EntityNode | null {
  return isOfKind(value, 'reference') ? entityNode(owner, value.id, value.ifcType) : null;
}

function selectOf(value: LinkedValue, owner: EntityNode): SelectNode | null {
  if (isOfKind(value, 'typed')) {
    return { type: value.type, value: asJson(value.value), record: null };
  }
  if (!isOfKind(value, 'reference')) return { type: null, value: asJson(value), record: null };
  const record = recordOf(value, owner);
  return record && { type: record.entity.name, value: null, record };
}

function scalarOf(value: LinkedValue, kind: Form['kind']): unknown {
  if (kind === 'json') return asJson(value);
  if (isOfKind(value, 'enumeration')) {
    const fits = kind === 'text' || (kind === 'logical' && value.value === 'UNKNOWN');
    return fits ? value.value : null;
  }
  if (kind === 'number') return Number.isFinite(value) ? value : null;
  return typeof value === (kind === 'text' ? 'string' : 'boolean') ? value : null;
}
