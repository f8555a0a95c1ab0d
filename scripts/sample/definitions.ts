// What is said about products: materials, styles, properties, quantities, classes and types.
import type { Reference, TypedValue } from '../../src/ifc/values.js';
import type { Project } from './project.js';
import { typed, type Attributes } from './step-writer.js';

const MATERIALS = {
  Brick: { colour: [0.72, 0.42, 0.32], transparency: 0 },
  Concrete: { colour: [0.74, 0.74, 0.72], transparency: 0 },
  Glass: { colour: [0.6, 0.78, 0.88], transparency: 0.6 },
  Grass: { colour: [0.56, 0.68, 0.44], transparency: 0 },
  'Mineral wool': { colour: [0.9, 0.82, 0.5], transparency: 0 },
  Oak: { colour: [0.7, 0.54, 0.34], transparency: 0 },
  Plasterboard: { colour: [0.93, 0.92, 0.89], transparency: 0 },
  Silicon: { colour: [0.12, 0.18, 0.34], transparency: 0 },
  Steel: { colour: [0.26, 0.28, 0.31], transparency: 0 },
  Zinc: { colour: [0.5, 0.54, 0.57], transparency: 0 },
} as const;

const CLASSES = {
  'S.10': 'Floors',
  'S.20': 'Frame',
  'E.10': 'External walls',
  'E.20': 'Windows and doors',
  'E.30': 'Roofs',
  'I.10': 'Partitions',
} as const;

export type MaterialName = keyof typeof MATERIALS;

/** A reference stands for a property that is already written. */
export type Properties = Readonly<Record<string, string | boolean | TypedValue | Reference>>;

export function material({ step }: Project, name: MaterialName): Reference {
  return step.share('IfcMaterial', { Name: name });
}

export function madeOf(project: Project, object: Reference, name: MaterialName): void {
  project.relate('IfcRelAssociatesMaterial', material(project, name), object);
}

/** Gives an item the look of a material, and returns the item. */
export function styled({ step }: Project, name: MaterialName, item: Reference): Reference {
  const [Red, Green, Blue] = MATERIALS[name].colour;
  const shading = step.share('IfcSurfaceStyleShading', {
    SurfaceColour: step.share('IfcColourRgb', { Red, Green, Blue }),
    Transparency: MATERIALS[name].transparency,
  });
  const style = step.share('IfcSurfaceStyle', { Name: name, Side: 'BOTH', Styles: [shading] });
  step.add('IfcStyledItem', { Item: item, Styles: [style] });
  return item;
}

export function classify(project: Project, object: Reference, code: keyof typeof CLASSES): void {
  const reference = project.step.share('IfcClassificationReference', {
    Identification: code,
    Name: CLASSES[code],
    ReferencedSource: project.step.share('IfcClassification', {
      Name: 'Riverside cost plan',
      Edition: '2',
    }),
  });
  project.relate('IfcRelAssociatesClassification', reference, object);
}

export function propertySet({ step }: Project, name: string, properties: Properties): Reference {
  const members = Object.entries(properties).map(([Name, given]) => {
    const value =
      typeof given === 'object'
        ? given
        : typed(typeof given === 'string' ? 'IfcLabel' : 'IfcBoolean', given);
    if (value.kind === 'reference') return value;
    return step.share('IfcPropertySingleValue', { Name, NominalValue: value });
  });
  return step.add('IfcPropertySet', { Name: name, HasProperties: members });
}

export function describe(
  project: Project,
  object: Reference,
  set: string,
  properties: Properties,
): void {
  project.relate('IfcRelDefinesByProperties', propertySet(project, set, properties), object);
}

/** All given in millimetres, squared or cubed; the name says which. */
export function measure(
  project: Project,
  object: Reference,
  set: string,
  quantities: Readonly<Record<string, number>>,
): void {
  const { step } = project;
  const members = Object.entries(quantities).map(([Name, value]) => {
    if (Name.endsWith('Area'))
      return step.share('IfcQuantityArea', { Name, AreaValue: value / 1e6 });
    if (Name.endsWith('Volume')) {
      return step.share('IfcQuantityVolume', { Name, VolumeValue: value / 1e9 });
    }
    return step.share('IfcQuantityLength', { Name, LengthValue: value });
  });
  const quantitySet = step.add('IfcElementQuantity', { Name: set, Quantities: members });
  project.relate('IfcRelDefinesByProperties', quantitySet, object);
}

export function declareType(project: Project, entity: string, attributes: Attributes): Reference {
  const type = project.step.add(entity, attributes);
  project.relate('IfcRelDeclares', project.ref, type);
  return type;
}

/** A type whose occurrences all show the same body. */
export interface MappedType {
  readonly ref: Reference;
  readonly map: Reference;
}

export interface Constituent {
  readonly name: string;
  readonly material: MaterialName;
  readonly items: readonly Reference[];
}

/** Each part becomes a shape aspect and a material constituent of the same name. */
export function declareMappedType(
  project: Project,
  entity: string,
  parts: readonly Constituent[],
  attributes: Attributes,
): MappedType {
  const { step } = project;
  const items = parts.flatMap((part) =>
    part.items.map((item) => styled(project, part.material, item)),
  );
  const map = step.add('IfcRepresentationMap', {
    MappingOrigin: project.shapes.axes(),
    MappedRepresentation: project.representation('Body', 'SweptSolid', items),
  });
  project.addAspects(
    map,
    parts.map((part) => project.aspect(part.name, part.items)),
  );
  const ref = declareType(project, entity, { ...attributes, RepresentationMaps: [map] });
  const constituents = step.add('IfcMaterialConstituentSet', {
    Name: attributes.Name,
    MaterialConstituents: parts.map((part) =>
      step.add('IfcMaterialConstituent', {
        Name: part.name,
        Material: material(project, part.material),
      }),
    ),
  });
  project.relate('IfcRelAssociatesMaterial', constituents, ref);
  return { ref, map };
}

export function mappedBody(project: Project, layer: string, map: Reference): Reference {
  return project.body(layer, 'MappedRepresentation', [project.shapes.mapped(map)]);
}
