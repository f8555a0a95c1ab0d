import { stepFile } from '../support/models.js';

export const guid = (n: number | string) => `'${String(n).padStart(22, '0')}'`;

interface Wall {
  id: number | string;
  name?: string | null;
  x?: number;
  /** The height of its body; with null it has none. */
  height?: number | null;
  storey?: 1 | 2;
  /** The value of its property Set.Value, as STEP writes it. */
  value?: string;
}

/** Walls in two storeys, in metres. */
export function building(walls: Wall[], { storeys = ['Ground', 'Upper'], more = '' } = {}) {
  const records = walls.map(({ id, name = 'Wall', x = 0, height = 3, storey = 1, value }, at) => {
    const n = 100 + 20 * at;
    return `#${n}=IFCWALL(${guid(id)},$,${name === null ? '$' : `'${name}'`},$,$,#${n + 1},${height === null ? '$' : `#${n + 4}`},$,$);
#${n + 1}=IFCLOCALPLACEMENT($,#${n + 2});#${n + 2}=IFCAXIS2PLACEMENT3D(#${n + 3},$,$);
#${n + 3}=IFCCARTESIANPOINT((${x.toFixed(9)},0.,0.));
#${n + 4}=IFCPRODUCTDEFINITIONSHAPE($,$,(#${n + 5}));
#${n + 5}=IFCSHAPEREPRESENTATION(#9,'Body','SweptSolid',(#${n + 6}));
#${n + 6}=IFCEXTRUDEDAREASOLID(#7,$,#8,${(height ?? 1).toFixed(9)});
#${n + 7}=IFCRELCONTAINEDINSPATIALSTRUCTURE(${guid(`c${n}`)},$,$,$,(#${n}),#${storey});
#${n + 8}=IFCPROPERTYSINGLEVALUE('Value',$,${value ?? '$'},$);
#${n + 9}=IFCPROPERTYSET(${guid(`p${n}`)},$,'Set',$,(#${n + 8}));
#${n + 10}=IFCRELDEFINESBYPROPERTIES(${guid(`r${n}`)},$,$,$,(#${n}),#${n + 9});`;
  });
  return stepFile(`${storeys.map((name, at) => `#${at + 1}=IFCBUILDINGSTOREY(${guid(`s${at}`)},$,'${name}',$,$,$,$,$,$,$);`).join('\n')}
#3=IFCPROJECT(${guid('p')},$,'Project',$,$,$,$,(#9),#4);
#4=IFCUNITASSIGNMENT((#5));#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#7=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,0.2);#8=IFCDIRECTION((0.,0.,1.));
#9=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#10,$);
#10=IFCAXIS2PLACEMENT3D(#11,$,$);#11=IFCCARTESIANPOINT((0.,0.,0.));
${records.join('\n')}${more}`);
}

export const compareQuery = (fields: string) =>
  `{ compare(from: { model: "old" }, to: { model: "new" }) { ${fields} } }`;

export const simple = (text: string) => `<simpleValue>${text}</simpleValue>`;
export const idsFor = (entity: string, requirement: string) =>
  `<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">
<info><title>Rules</title></info><specifications><specification name="Rule" ifcVersion="IFC4">
<applicability minOccurs="1" maxOccurs="unbounded"><entity><name>${simple(entity)}</name></entity></applicability>
<requirements>${requirement}</requirements></specification></specifications></ids>`;
export const HAS_VALUE = `<property><propertySet>${simple('Set')}</propertySet><baseName>${simple('Value')}</baseName></property>`;
