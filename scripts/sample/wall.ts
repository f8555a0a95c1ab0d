import type { Reference } from '../../src/ifc/values.js';
import {
  classify,
  declareType,
  describe,
  material,
  measure,
  propertySet,
  styled,
  type MaterialName,
  type Properties,
} from './definitions.js';
import { addFilling, type Filling } from './fillings.js';
import { CLEAR_HEIGHT, type Storey } from './layout.js';
import type { Aspect, Project } from './project.js';
import { rectangle, type Point2 } from './shapes.js';
import { typed } from './step-writer.js';

/** How a wall's 'Surface' representation is modelled. The first two are proper 'Surface3D'. */
export type SurfaceForm = 'bounded' | 'swept' | 'tessellated' | 'unbounded' | 'empty' | 'none';

export interface WallType {
  readonly ref: Reference;
  readonly usage: Reference;
  readonly thickness: number;
  readonly finish: MaterialName;
  readonly external: boolean;
}

export interface Wall {
  readonly name: string;
  readonly tag: string;
  readonly type: WallType;
  readonly from: Point2;
  readonly to: Point2;
  readonly surface: SurfaceForm;
  readonly fillings: readonly Filling[];
  /** Beside or instead of its type's. */
  readonly properties?: Properties;
}

type Layer = readonly [MaterialName, thickness: number];

export function wallType(
  project: Project,
  external: boolean,
  layers: readonly [Layer, ...Layer[]],
): WallType {
  const { step } = project;
  const thickness = layers.reduce((sum, [, layer]) => sum + layer, 0);
  const name = `${external ? 'Cavity wall' : 'Partition'} ${thickness}`;
  const common = propertySet(project, 'Pset_WallCommon', {
    IsExternal: external,
    LoadBearing: external,
    FireRating: external ? 'REI 90' : 'EI 30',
    ThermalTransmittance: typed('IfcThermalTransmittanceMeasure', external ? 0.26 : 0.45),
  });
  const ref = declareType(project, 'IfcWallType', {
    Name: name,
    PredefinedType: external ? 'SOLIDWALL' : 'PARTITIONING',
    HasPropertySets: [common],
  });
  const layerSet = step.add('IfcMaterialLayerSet', {
    LayerSetName: name,
    MaterialLayers: layers.map(([Name, LayerThickness]) =>
      step.add('IfcMaterialLayer', { Name, Material: material(project, Name), LayerThickness }),
    ),
  });
  project.relate('IfcRelAssociatesMaterial', layerSet, ref);
  const usage = step.add('IfcMaterialLayerSetUsage', {
    ForLayerSet: layerSet,
    LayerSetDirection: 'AXIS2',
    DirectionSense: 'POSITIVE',
    OffsetFromReferenceLine: -thickness / 2,
  });
  return { ref, usage, thickness, finish: layers[0][0], external };
}

export function addWall(project: Project, storey: Storey, wall: Wall): void {
  const { shapes, step } = project;
  const { type, from, to } = wall;
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const half = type.thickness / 2;
  const solid = styled(
    project,
    type.finish,
    shapes.box([0, -half, 0], [length, half, CLEAR_HEIGHT]),
  );
  const placed = project.element('IfcWall', storey, {
    name: wall.name,
    at: [...from, 0],
    along: [(to[0] - from[0]) / length, (to[1] - from[1]) / length, 0],
    representations: [
      project.representation('Axis', 'Curve2D', [axisOf(project, length)]),
      project.body('Walls', 'SweptSolid', [solid]),
      ...surfaceOf(project, wall.surface, length),
    ],
    aspects: wall.surface === 'bounded' ? [boundaryAspect(project, length)] : [],
    attributes: { Tag: wall.tag },
  });
  project.relate('IfcRelDefinesByType', type.ref, placed.ref);
  project.relate('IfcRelAssociatesMaterial', type.usage, placed.ref);
  classify(project, placed.ref, type.external ? 'E.10' : 'I.10');
  const status = step.share('IfcPropertyEnumeratedValue', {
    Name: 'Status',
    EnumerationValues: [typed('IfcLabel', 'NEW')],
  });
  describe(project, placed.ref, 'Pset_WallCommon', { Status: status, ...wall.properties });

  const gross = length * CLEAR_HEIGHT;
  const net = wall.fillings.reduce((area, { type }) => area - type.width * type.height, gross);
  measure(project, placed.ref, 'Qto_WallBaseQuantities', {
    Length: length,
    Width: type.thickness,
    Height: CLEAR_HEIGHT,
    GrossSideArea: gross,
    NetSideArea: net,
    NetVolume: net * type.thickness,
  });
  wall.fillings.forEach((filling, index) => {
    addFilling(project, storey, placed, filling, `${wall.tag}.${index + 1}`);
  });
}

function axisOf({ shapes }: Project, length: number): Reference {
  return shapes.line([
    [0, 0],
    [length, 0],
  ]);
}

function middlePlane({ shapes }: Project, length: number): Reference {
  return shapes.boundedPlane(rectangle([0, 0], [length, CLEAR_HEIGHT]), shapes.upright(0));
}

function boundaryAspect(project: Project, length: number): Aspect {
  const items = [middlePlane(project, length)];
  return {
    name: 'Thermal boundary',
    representation: project.representation('Surface', 'Surface3D', items),
  };
}

function surfaceOf(project: Project, form: SurfaceForm, length: number): Reference[] {
  const { shapes, step } = project;
  const surface = (type: string, ...items: Reference[]): Reference[] => [
    project.representation('Surface', type, items),
  ];
  switch (form) {
    case 'bounded':
      return surface('Surface3D', middlePlane(project, length));
    case 'swept':
      return surface(
        'Surface3D',
        step.add('IfcSurfaceOfLinearExtrusion', {
          SweptCurve: step.add('IfcArbitraryOpenProfileDef', {
            ProfileType: 'CURVE',
            Curve: axisOf(project, length),
          }),
          Position: shapes.axes(),
          ExtrudedDirection: shapes.direction([0, 0, 1]),
          Depth: CLEAR_HEIGHT,
        }),
      );
    case 'tessellated':
      return surface(
        'Tessellation',
        shapes.quadrilateral(rectangle([0, 0], [length, CLEAR_HEIGHT]).map(([x, z]) => [x, 0, z])),
      );
    case 'unbounded':
      return surface('Surface3D', shapes.plane(shapes.upright(0)));
    // The sample's one breach of the schema: "Surface Geometry" asks so little of a 'Surface'
    // representation that no valid one is INVALID.
    case 'empty':
      return surface('Surface3D');
    case 'none':
      return [];
  }
}
