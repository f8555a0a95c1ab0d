import { createHash } from 'node:crypto';
import { ifcSchema } from '../../src/ifc/schema/schema.js';
import { isList, type Reference, type TypedValue, type Value } from '../../src/ifc/values.js';

/** By name. An enumeration's value is given as a string. */
export type Attributes = Readonly<Record<string, Value | undefined>>;

const GLOBAL_ID_DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';

export function typed(type: string, value: Value): TypedValue {
  return { kind: 'typed', type, value };
}

/** Writes IFC4X3 records. The schema gives each attribute its position and its spelling. */
export class StepWriter {
  readonly #schema = ifcSchema('IFC4X3');
  readonly #records: string[] = [];
  readonly #shared = new Map<string, Reference>();

  add(entity: string, attributes: Attributes): Reference {
    const id = this.#records.length + 1;
    const rooted = this.#schema.entity(entity)?.lineage.has('IfcRoot');
    const all = rooted ? { GlobalId: globalIdOf(id), ...attributes } : attributes;
    this.#records.push(`#${id}=${this.#record(entity, all)};`);
    return { kind: 'reference', id };
  }

  /** As `add`, for records with no identity, such as points: equal ones are written once. */
  share(entity: string, attributes: Attributes): Reference {
    const text = this.#record(entity, attributes);
    const reference = this.#shared.get(text) ?? this.add(entity, attributes);
    this.#shared.set(text, reference);
    return reference;
  }

  file(header: readonly string[]): string {
    const head = ['HEADER;', ...header, "FILE_SCHEMA(('IFC4X3_ADD2'));", 'ENDSEC;'];
    const data = ['DATA;', ...this.#records, 'ENDSEC;'];
    return ['ISO-10303-21;', ...head, ...data, 'END-ISO-10303-21;', ''].join('\n');
  }

  #record(name: string, attributes: Attributes): string {
    const entity = this.#schema.entity(name);
    if (!entity) throw new Error(`IFC4X3 has no entity ${name}.`);
    const unknown = Object.keys(attributes).find((key) => !entity.attributes.has(key));
    if (unknown) throw new Error(`${name} has no attribute ${unknown}.`);
    const values = [...entity.attributes.values()].map((attribute) =>
      attribute.derived
        ? '*'
        : this.#value(attributes[attribute.name] ?? null, attribute.type.name),
    );
    return `${name.toUpperCase()}(${values.join(',')})`;
  }

  #value(value: Value, typeName: string): string {
    if (value === null) return '$';
    if (isList(value)) return `(${value.map((member) => this.#value(member, typeName)).join(',')})`;
    if (typeof value === 'boolean') return value ? '.T.' : '.F.';
    if (typeof value === 'object') {
      if (value.kind === 'reference') return `#${value.id}`;
      if (value.kind === 'enumeration') return `.${value.value}.`;
      return `${value.type.toUpperCase()}(${this.#value(value.value, value.type)})`;
    }
    const type = this.#schema.type(typeName);
    if (type?.kind === 'defined') return this.#value(value, type.underlying.name);
    if (typeof value === 'number') return typeName === 'INTEGER' ? String(value) : real(value);
    return type?.kind === 'enumeration' ? `.${value}.` : text(value);
  }
}

/** Rounded, so that the file does not depend on the last bits of a sine. */
function real(value: number): string {
  const digits = String(Number(value.toFixed(6)));
  return digits.includes('.') ? digits : `${digits}.`;
}

function text(value: string): string {
  const escaped = value.replace(/['\\]/g, '$&$&').replace(/[^ -~]/g, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return `\\X2\\${hex}\\X0\\`;
  });
  return `'${escaped}'`;
}

/** Looks random, and is the same on every run. */
function globalIdOf(id: number): string {
  const bytes = createHash('sha256').update(`Riverside Studios ${id}`).digest().subarray(0, 22);
  // The first digit holds only two of the 128 bits.
  return Array.from(bytes, (byte, index) => GLOBAL_ID_DIGITS[byte % (index ? 64 : 4)]).join('');
}
