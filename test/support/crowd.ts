// A model and queries whose answers grow with the square of the model's size.
import { wallsModel } from './walls.js';

export const times = (count: number, text: (index: number) => string, separator = ' ') =>
  Array.from({ length: count }, (_, index) => text(index)).join(separator);

/** Walls on one storey, so that each leads to all the others. */
export const crowd = (count: number) =>
  wallsModel(count).replace(
    /ENDSEC;\nEND-/,
    `#100001=IFCBUILDINGSTOREY('1storey000000000000000',$,'${'S'.repeat(100_000)}',$,$,$,$,$,$,$);
#100002=IFCRELCONTAINEDINSPATIALSTRUCTURE('1relation0000000000000',$,$,$,(${times(count, (at) => `#${at + 1}`, ',')}),#100001);\n$&`,
  );

export const walls = (first: number, fields: string) =>
  `{ elements(models: ["crowd"], where: { ifcTypes: ["IfcWall"] }, first: ${first}) { nodes { ${fields} } } }`;
export const neighbours = (fields: string) =>
  `ifc { ... on IfcWall { containedInStructure { relatedElements { ${fields} } } } }`;
