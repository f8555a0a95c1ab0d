import type { IfcAPI } from 'web-ifc';
import { cached } from '../../common/cached.js';
import { FOREIGN_TYPE, LONG_STRING } from '../intake/dialect.js';
import type { RecordKeys } from '../intake/record-keys.js';
import type { IfcSchema, NamedType } from '../schema/schema.js';
import { isList, textOf, type Value } from '../values.js';

// web-ifc's token types.
export const TYPED = 2;
export const ENUMERATION = 3;
export const REAL = 4;
export const REFERENCE = 5;
export const INTEGER = 10;

/** `.U.` has no value, and a real is a string. Within a typed value, a scalar has no token type. */
type RawScalar = string | number | boolean | undefined;

interface RawToken {
  readonly type: number;
  readonly typecode?: number;
  readonly value: RawScalar | RawValue;
}

export type RawValue = null | RawToken | readonly RawValue[];

interface TypeReading {
  readonly name: string;
  /** What a bare string within it stands for. */
  readonly holds: 'text' | 'number' | 'enumeration' | 'logical';
}

const UNKNOWN: Value = { kind: 'enumeration', value: 'UNKNOWN' };
const LOGICALS = new Map<string, Value>([
  ['TRUE', true],
  ['FALSE', false],
]);

/** Turns web-ifc's raw attributes into values. */
export class Decoder {
  readonly #types: ReadonlyMap<number, TypeReading>;

  constructor(
    api: IfcAPI,
    schema: IfcSchema,
    private readonly keys: RecordKeys,
  ) {
    this.#types = typeReadingsOf(api, schema);
  }

  list(raw: readonly RawValue[]): Value[] {
    return raw.map((member) => this.#value(member));
  }

  #value(raw: RawValue): Value {
    if (raw === null) return null;
    if (isRawList(raw)) return this.list(raw);
    const { type, value } = raw;
    if (type === REFERENCE) return { kind: 'reference', id: this.keys.idOf(Number(value)) };
    if (type === TYPED) return this.#typed(raw);
    if (type === REAL) return Number(value);
    if (type === ENUMERATION && typeof value === 'string') return { kind: 'enumeration', value };
    return typeof value === 'object' ? this.#value(value) : (value ?? UNKNOWN);
  }

  #typed({ typecode = 0, value: raw }: RawToken): Value {
    const type = this.#types.get(typecode);
    if (!type) throw new Error(`The scan let through the unknown type code ${typecode}.`);
    const value = typeof raw === 'object' ? this.#value(raw) : scalarOf(raw, type);
    if (type.name === LONG_STRING && isList(value)) return value.map(textOf).join('');
    if (type.name === FOREIGN_TYPE && isList(value)) {
      return { kind: 'typed', type: textOf(value[0] ?? null) ?? '', value: value[1] ?? null };
    }
    return { kind: 'typed', type: type.name, value };
  }
}

function isRawList(raw: RawValue): raw is readonly RawValue[] {
  return Array.isArray(raw);
}

function scalarOf(raw: RawScalar, { holds }: TypeReading): Value {
  if (typeof raw !== 'string') return raw ?? UNKNOWN;
  if (holds === 'text') return raw;
  if (holds === 'number') {
    const number = /^-?\d/.test(raw) ? Number(raw) : NaN;
    return Number.isFinite(number) ? number : raw;
  }
  const logical = holds === 'logical' ? LOGICALS.get(raw) : undefined;
  return logical ?? { kind: 'enumeration', value: raw };
}

// A type code is a hash of the name, and so is the same on every instance.
const typeReadings = new Map<IfcSchema, Map<number, TypeReading>>();

function typeReadingsOf(api: IfcAPI, schema: IfcSchema): Map<number, TypeReading> {
  return cached(typeReadings, schema, () => {
    const all: TypeReading[] = [
      ...schema.types.map((type) => ({ name: type.name, holds: contentOf(type, schema) })),
      { name: LONG_STRING, holds: 'text' },
      { name: FOREIGN_TYPE, holds: 'text' },
    ];
    return new Map(all.map((type) => [api.GetTypeCodeFromName(type.name.toUpperCase()), type]));
  });
}

function contentOf(type: NamedType, schema: IfcSchema): TypeReading['holds'] {
  if (type.kind !== 'defined') return type.kind === 'enumeration' ? 'enumeration' : 'text';
  const { name } = type.underlying;
  const underlying = schema.type(name);
  if (underlying) return contentOf(underlying, schema);
  if (name === 'REAL' || name === 'NUMBER' || name === 'INTEGER') return 'number';
  return name === 'BOOLEAN' || name === 'LOGICAL' ? 'logical' : 'text';
}
