import { allSchemas, entityName, type IfcSchema } from '../ifc/schema/schema.js';
import { invalidFilter } from './input.js';

/** IFC4X3 renamed these, and a filter over models of several schemas means both. */
const RENAMED = [
  ['IfcBuildingElement', 'IfcBuiltElement'],
  ['IfcBuildingElementType', 'IfcBuiltElementType'],
];

/** Entities under the names that this schema gives them. Those that it lacks are left out. */
export function namesInSchema(schema: IfcSchema, names: readonly string[]): string[] {
  const known = [...new Set(names.map(entityName))]
    .flatMap((name) => RENAMED.find((pair) => pair.includes(name)) ?? name)
    // IFC2X3 has no spatial elements beyond the spatial structure.
    .map((name) =>
      name === 'IfcSpatialElement' && !schema.entity(name) ? 'IfcSpatialStructureElement' : name,
    );
  return known.filter((name) => schema.entity(name));
}

/** An entity that can never be among the records searched is a mistake, not an empty answer. */
export function requireKindOf(root: string, names: readonly string[], field: string): void {
  for (const name of names.map(entityName)) {
    const related = allSchemas().some(
      (schema) => schema.entity(name)?.lineage.has(root) || schema.entity(root)?.lineage.has(name),
    );
    if (!related)
      throw invalidFilter(`${field} takes ${root} and its subtypes; ${name} is not one.`);
  }
}
