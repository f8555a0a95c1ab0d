import { XMLBuilder } from 'fast-xml-parser';
import { xmlText } from '../../common/xml-text.js';

const builder = new XMLBuilder({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  format: true,
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
});

/** Keys that start with `@` are attributes, and what is undefined is left out. */
export function xmlDocument(root: object): Uint8Array {
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${xmlText(builder.build(root))}`);
}

/** The GlobalId, if BCF's schema would take it as one. */
export function ifcGuid(globalId: string | null): string | undefined {
  return globalId !== null && /^[\w$]{22}$/.test(globalId) ? globalId : undefined;
}
