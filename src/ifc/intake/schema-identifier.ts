import { UserError } from '../../common/errors.js';
import type { SchemaName } from '../schema/schema.js';
import { quotedExcerpt } from './diagnostics.js';

interface SchemaChoice {
  /** As the file spells it. */
  readonly identifier: string;
  readonly name: SchemaName;
  /** False if the file's schema is only a neighbour of this one. */
  readonly exact: boolean;
}

/** Matched against letters and digits alone. The first match counts. */
const SCHEMAS: readonly (readonly [pattern: RegExp, name: SchemaName, exact: boolean])[] = [
  [/^IFC2X?3(?:01)?(?:TC1|FINAL)?$/, 'IFC2X3', true],
  [/^IFC4(?:X?0|021)?(?:ADD[12])?(?:TC1|FINAL)?$/, 'IFC4', true],
  [/^IFC4X?3(?:20)?(?:ADD[12])?(?:TC1|FINAL)?$/, 'IFC4X3', true],
  [/^IFC4X?[1-9]/, 'IFC4X3', false],
  [/^IFC(?:4|2X4)/, 'IFC4', false],
  [/^IFC2X/, 'IFC2X3', false],
];

/** The schema to read a file with, from the identifiers in its FILE_SCHEMA. */
export function chooseSchema(identifiers: readonly string[]): SchemaChoice {
  for (const identifier of identifiers) {
    // An ASN.1 object identifier may follow the name, in braces.
    const bare = identifier.toUpperCase().replace(/\{.*|[^A-Z0-9]/g, '');
    const match = SCHEMAS.find(([pattern]) => pattern.test(bare));
    if (match) return { identifier, name: match[1], exact: match[2] };
  }
  const [first] = identifiers;
  const cause =
    first === undefined
      ? 'The header names no schema in FILE_SCHEMA'
      : `The file has the unknown schema ${quotedExcerpt(first)}`;
  throw new UserError('UNKNOWN_SCHEMA', `${cause}. IFC2X3, IFC4 and IFC4X3 can be read.`);
}
