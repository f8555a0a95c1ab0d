import type { ElementIdentity } from '../../ifc/elements/identity.js';

/** `IfcWall #12 "North" 2O2Fr$t4X7Zf8NOew3FLOH on Level 1` */
export function titleOf(element: ElementIdentity & { readonly storey: string | null }): string {
  const { ifcType, expressId, name, globalId, storey } = element;
  return [
    ifcType,
    `#${expressId}`,
    name !== null && `"${name}"`,
    globalId,
    storey !== null && `on ${storey}`,
  ]
    .filter(Boolean)
    .join(' ');
}
