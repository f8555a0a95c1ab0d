// What a user would write instead: "Body Geometry General" as a loop over bare web-ifc.
import { readFileSync } from 'node:fs';
import * as ifc from 'web-ifc';

const TYPES = new Set(['Tessellation', 'SweptSolid', 'MappedRepresentation']);
const ITEMS = new Set([
  ifc.IFCPOLYGONALFACESET,
  ifc.IFCTRIANGULATEDFACESET,
  ifc.IFCTRIANGULATEDIRREGULARNETWORK,
  ifc.IFCEXTRUDEDAREASOLID,
  ifc.IFCEXTRUDEDAREASOLIDTAPERED,
  ifc.IFCREVOLVEDAREASOLID,
  ifc.IFCREVOLVEDAREASOLIDTAPERED,
  ifc.IFCMAPPEDITEM,
]);

const api = new ifc.IfcAPI();
await api.Init();
const model = api.OpenModel(readFileSync(process.argv[2]));
const read = (id) => api.GetRawLineData(model, id).arguments;

const counts = { passed: 0, missing: 0, invalid: 0 };
const elements = api.GetLineIDsWithType(model, ifc.IFCELEMENT, true);
for (let index = 0; index < elements.size(); index++) {
  const shape = read(elements.get(index))[6];
  const bodies = (shape ? read(shape.value)[2] : [])
    .map(({ value }) => read(value))
    .filter(([, identifier]) => identifier?.value === 'Body');
  const passes = bodies.some(
    ([, , type, items]) =>
      TYPES.has(type?.value) &&
      items?.length > 0 &&
      items.every(({ value }) => ITEMS.has(api.GetLineType(model, value))),
  );
  counts[passes ? 'passed' : bodies.length > 0 ? 'invalid' : 'missing']++;
}
console.log(JSON.stringify(counts));
