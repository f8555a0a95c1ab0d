import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { sampleBuilding } from '../../scripts/sample/building.js';
import { packagePath } from '../../src/common/package-path.js';
import type { IfcModel } from '../../src/ifc/model.js';
import { openModel } from '../../src/ifc/open-model.js';
import type { DeclaredType } from '../../src/ifc/schema/schema.js';
import { isEnumeration, isList, isReference, isTyped, type Value } from '../../src/ifc/values.js';

const path = packagePath('sample/building.ifc');
let model: IfcModel;

beforeAll(async () => {
  model = await openModel(path);
});

function isOfType(value: Value, { name, aggregates }: DeclaredType): boolean {
  const [outer, ...inner] = aggregates;
  if (outer) {
    if (!isList(value) || value.length < outer.lower || value.length > outer.upper) return false;
    return value.every((member) => isOfType(member, { name, aggregates: inner }));
  }
  if (model.schema.entity(name)) {
    return isReference(value) && model.entityOf(value.id)?.lineage.has(name) === true;
  }
  const type = model.schema.type(name);
  if (type?.kind === 'enumeration')
    return isEnumeration(value) && type.values.includes(value.value);
  if (type?.kind === 'defined') {
    return isOfType(isTyped(value) && value.type === name ? value.value : value, type.underlying);
  }
  if (type?.kind === 'select') {
    if (!isReference(value) && !isTyped(value)) return false;
    return type.members.some((member) => isOfType(value, { name: member, aggregates: [] }));
  }
  if (name === 'INTEGER') return Number.isInteger(value);
  return (
    typeof value === ({ STRING: 'string', REAL: 'number', NUMBER: 'number' }[name] ?? 'boolean')
  );
}

describe('the sample', () => {
  it('is what the script writes', () => {
    expect(readFileSync(path, 'utf8') === sampleBuilding()).toBe(true);
  });

  it('loads with no diagnostic', () => {
    expect(model.diagnostics()).toEqual([]);
  });

  it('keeps to the declarations of the schema, but for one empty representation', () => {
    const breaches = [];
    for (const name of model.countsByEntity().keys()) {
      const entity = model.schema.entity(name)!;
      if (entity.abstract) breaches.push(name);
      for (const id of model.idsOf(name)) {
        for (const attribute of model.entityOf(id)!.attributes.values()) {
          const value = model.attribute(id, attribute.name);
          const valid =
            value === null
              ? attribute.optional || attribute.derived
              : isOfType(value, attribute.type);
          if (!valid) breaches.push(`${name}.${attribute.name} = ${JSON.stringify(value)}`);
        }
        for (const { name: inverse, type } of entity.inverses.values()) {
          const { lower, upper } = type.aggregates[0] ?? { lower: 1, upper: 1 };
          const count = model.inverse(id, inverse).length;
          if (count < lower || count > upper) breaches.push(`${name}.${inverse} has ${count}`);
        }
      }
    }
    expect(breaches).toEqual(['IfcShapeRepresentation.Items = []']);
  });

  it('gives every rooted record a well-formed GlobalId of its own', () => {
    const ids = model.idsOf('IfcRoot').map((id) => model.attribute(id, 'GlobalId'));
    expect(new Set(ids).size).toBe(ids.length);
    for (const id of ids) expect(id).toMatch(/^[0-3][\w$]{21}$/);
  });
});
