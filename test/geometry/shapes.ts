import { ifcSchema, type SchemaName } from '../../src/ifc/schema/schema.js';
import { stepFile } from '../support/models.js';

/** One element. Its records are written inside each other, and `#name=` lets one be used twice. */
export interface Subject {
  items: string;
  placement?: string;
  units?: string;
  others?: string;
  schema?: SchemaName;
}

export const reals = (...numbers: number[]) =>
  numbers.map((number) => String(number).replace(/^-?\d+$/, '$&.')).join();
const list = (points: number[][]) => points.map((each) => `(${reals(...each)})`).join();

export const point = (...at: number[]) => `IfcCartesianPoint((${reals(...at)}))`;
export const direction = (...ratios: number[]) => `IfcDirection((${reals(...ratios)}))`;
export const pointList = (...points: number[][]) =>
  `IfcCartesianPointList${points[0]!.length}D((${list(points)}))`;
export const polyline = (...points: number[][]) =>
  `IfcPolyline((${points.map((each) => point(...each))}))`;
export const [X, Y, Z] = [direction(1, 0, 0), direction(0, 1, 0), direction(0, 0, 1)];
export const axes = (at = [0, 0, 0], axis = '$', refDirection = '$') =>
  `IfcAxis2Placement3D(${point(...at)},${axis},${refDirection})`;
export const axes2D = (at = [0, 0], refDirection = '$') =>
  `IfcAxis2Placement2D(${point(...at)},${refDirection})`;
export const local = (relative = axes(), parent = '$') =>
  `IfcLocalPlacement(${parent},${relative})`;
export const profile = (curve: string) => `IfcArbitraryClosedProfileDef(.AREA.,$,${curve})`;
export const rectangle = (x: number, y: number, position = axes2D()) =>
  `IfcRectangleProfileDef(.AREA.,$,${position},${reals(x, y)})`;
export const extrusion = (area: string, depth = 3, position = axes()) =>
  `IfcExtrudedAreaSolid(${area},${position},${Z},${reals(depth)})`;
/** From (0, 0) to (1, 2), so that every turn and mirroring shows in the bounds. */
export const CORNER = rectangle(1, 2, axes2D([0.5, 1]));
/** From (0, 0, 0) to (1, 2, 3). */
export const BOX = extrusion(CORNER);
const body = (items: string) => `IfcShapeRepresentation(#context,'Body',$,(${items}))`;
export const shape = (items: string) => `IfcProductDefinitionShape($,$,(${body(items)}))`;
export const mapped = (operator: string, items = BOX, origin = axes()) =>
  `IfcMappedItem(IfcRepresentationMap(${origin},${body(items)}),${operator})`;

export const METRE = 'IfcSIUnit(*,.LENGTHUNIT.,$,.METRE.)';
export const MILLIMETRE = 'IfcSIUnit(*,.LENGTHUNIT.,.MILLI.,.METRE.)';
export const RADIAN = 'IfcSIUnit(*,.PLANEANGLEUNIT.,$,.RADIAN.)';
export function converted(name: string, ratio: number, base: string) {
  const [type, length] = base.includes('LENGTHUNIT') ? ['LENGTH', 1] : ['PLANEANGLE', 0];
  return `IfcConversionBasedUnit(IfcDimensionalExponents(${length},0,0,0,0,0,0),.${type}UNIT.,'${name}',
    IfcMeasureWithUnit(IfcRatioMeasure(${reals(ratio)}),${base}))`;
}

/** The element is #1. */
export function fileOf(subject: Subject) {
  const { items, placement = local(), units = `${METRE},${RADIAN}`, schema = 'IFC4' } = subject;
  const text = `
    IfcBuildingElementProxy('0000000000000000000001',$,$,$,$,${placement},${shape(items)},$,$)
    IfcProject('0000000000000000000002',$,'P',$,$,$,$,
      (#context=IfcGeometricRepresentationContext($,'Model',3,1.E-05,${axes()},$)),
      IfcUnitAssignment((${units})))
    ${subject.others ?? ''}`;
  const records: string[] = [];
  const names = new Map<string, number>();
  const open = [{ text: '', id: 0 }];
  for (const [token, name, word] of text.matchAll(/(?:#(\w+)=)?(\w*)\(|\)|#?\w+|\S/g)) {
    if (word !== undefined) {
      const id = ifcSchema(schema).entity(word) ? records.push('') : 0;
      if (name) names.set(name, id);
      open.push({ text: `${word.toUpperCase()}(`, id });
    } else if (token === ')') {
      const { text, id } = open.pop()!;
      if (id) records[id - 1] = `#${id}=${text});`;
      open.at(-1)!.text += id ? `#${id}` : `${text})`;
    } else open.at(-1)!.text += token;
  }
  const data = records.join('\n').replace(/#([a-z]\w*)/g, (_, name) => `#${names.get(name)}`);
  return stepFile(data, schema === 'IFC4X3' ? 'IFC4X3_ADD2' : schema);
}
