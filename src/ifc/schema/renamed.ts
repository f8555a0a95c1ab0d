import { entityName, type IfcSchema } from './schema.js';

/** IFC4X3 renamed these, and a record of one is a record of the other, in every schema. */
export const RENAMED = [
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
