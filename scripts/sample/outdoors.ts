import type { Reference } from '../../src/ifc/values.js';
import { madeOf, mappedBody, styled } from './definitions.js';
import { BAY, DEPTH, SLAB_THICKNESS, type Storey } from './layout.js';
import type { Placed, Project } from './project.js';
import { rectangle, type Point2, type Point3 } from './shapes.js';
import { typed } from './step-writer.js';

const GROUND = -SLAB_THICKNESS;
const SITE_SOUTH = -6000;
const ENTRANCE_X = 1.5 * BAY;

export function siteBody(project: Project): Reference {
  const ground = project.shapes.box([-5000, SITE_SOUTH, GROUND - 300], [23500, 14000, GROUND]);
  return project.body('Site', 'SweptSolid', [styled(project, 'Grass', ground)]);
}

export function addCanopy(project: Project, storey: Storey): void {
  const { shapes, step } = project;
  const outline = rectangle([-2200, -2600], [2200, -220]);
  const solid = shapes.extrusion(shapes.profile(outline), 160);
  const surface = shapes.quadrilateral(outline.map(([x, y]) => [x, y, 80]));
  const canopy = project.element('IfcSlab', storey, {
    name: 'Entrance canopy',
    at: [ENTRANCE_X, 0, 2900],
    representations: [
      project.body('Roof', 'SweptSolid', [styled(project, 'Zinc', solid)]),
      project.representation('Surface', 'Tessellation', [surface]),
    ],
    attributes: { PredefinedType: 'ROOF' },
  });
  madeOf(project, canopy.ref, 'Zinc');
  const circle = step.add('IfcCircleProfileDef', { ProfileType: 'AREA', Radius: 90 });
  [-1900, 1900].forEach((offset, index) => {
    const post = styled(project, 'Steel', shapes.extrusion(circle, 2900 - GROUND));
    const column = project.element('IfcColumn', storey, {
      name: `Canopy post ${index + 1}`,
      at: [ENTRANCE_X + offset, -2300, GROUND],
      representations: [project.body('Frame', 'SweptSolid', [post])],
      attributes: { PredefinedType: 'COLUMN' },
    });
    madeOf(project, column.ref, 'Steel');
  });
}

/** Around the bay that the top storey leaves open. */
export function addTerraceRailing(project: Project, storey: Storey): void {
  const { shapes } = project;
  const [west, east] = [storey.bays * BAY + 150, (storey.bays + 1) * BAY];
  const rails = [550, 1100].flatMap((z) => [
    shapes.box([west, -25, z - 50], [east, 25, z]),
    shapes.box([east - 25, 0, z - 50], [east + 25, DEPTH, z]),
    shapes.box([west, DEPTH - 25, z - 50], [east, DEPTH + 25, z]),
  ]);
  const feet: Point2[] = [
    ...[1, 2, 3].flatMap((n) => [0, DEPTH].map((y): Point2 => [east - (n * BAY) / 4, y])),
    ...[0, 1, 2, 3, 4, 5, 6].map((n): Point2 => [east, (n * DEPTH) / 6]),
  ];
  const post = (foot: Point2): Point3[] => [0, 1080].map((z) => [...foot, z]);
  const items = [...rails, ...feet.map((foot) => shapes.tube(post(foot), 25))];
  for (const item of items) styled(project, 'Steel', item);
  const railing = project.element('IfcRailing', storey, {
    name: 'Terrace railing',
    representations: [project.body('Stairs', 'AdvancedSweptSolid', items)],
    attributes: { PredefinedType: 'GUARDRAIL' },
  });
  madeOf(project, railing.ref, 'Steel');
}

/** A path with the sectioned surface of road design. */
export function addPath(project: Project, site: Placed): void {
  const { shapes, step } = project;
  const [length, width] = [-SITE_SOUTH - 220, 2400];
  const directrix = shapes.line([
    [0, 0, 40],
    [length, 0, 40],
  ]);
  const positions = [0, length].map((distance) =>
    step.add('IfcAxis2PlacementLinear', {
      Location: step.add('IfcPointByDistanceExpression', {
        DistanceAlong: typed('IfcLengthMeasure', distance),
        BasisCurve: directrix,
      }),
    }),
  );
  const section = step.add('IfcOpenCrossProfileDef', {
    ProfileType: 'CURVE',
    HorizontalWidths: true,
    Widths: [width],
    Slopes: [0],
    OffsetPoint: shapes.point([-width / 2, 0]),
  });
  const surface = step.add('IfcSectionedSurface', {
    Directrix: directrix,
    CrossSectionPositions: positions,
    CrossSections: [section, section],
  });
  const solid = shapes.box([0, -width / 2, 0], [length, width / 2, 80]);
  const path = project.element('IfcPavement', site, {
    name: 'Entrance path',
    at: [ENTRANCE_X, SITE_SOUTH, GROUND],
    along: [0, 1, 0],
    representations: [
      project.body('Site', 'SweptSolid', [styled(project, 'Concrete', solid)]),
      project.representation('Surface', 'SectionedSurface', [surface]),
    ],
    attributes: { PredefinedType: 'RIGID' },
  });
  madeOf(project, path.ref, 'Concrete');
}

export function addTrees(project: Project, site: Placed): void {
  const { shapes, step } = project;
  // prettier-ignore
  const trunk = lathe(project, [[130, 0], [100, 1500]]);
  // prettier-ignore
  const crown = lathe(project, [[500, 1500], [1250, 2300], [1300, 3300], [850, 4400], [200, 5000]]);
  const map = step.add('IfcRepresentationMap', {
    MappingOrigin: shapes.axes(),
    MappedRepresentation: project.representation('Body', 'Tessellation', [
      styled(project, 'Oak', trunk),
      styled(project, 'Grass', crown),
    ]),
  });
  // prettier-ignore
  const places: Point2[] = [[-2800, -3400], [-3000, 4200], [21400, 11600]];
  places.forEach((place, index) => {
    project.element('IfcGeographicElement', site, {
      name: `Lime tree ${index + 1}`,
      at: [...place, GROUND],
      representations: [mappedBody(project, 'Site', map)],
      attributes: { PredefinedType: 'VEGETATION' },
    });
  });
}

/** A closed face set of octagonal rings, each given by its radius and height. */
function lathe({ step }: Project, rings: readonly Point2[]): Reference {
  const sides = [0, 1, 2, 3, 4, 5, 6, 7];
  const points = rings.flatMap(([radius, z]) =>
    sides.map((side) => {
      const angle = (side * Math.PI) / 4;
      return [Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle)), z];
    }),
  );
  const index = (ring: number, side: number): number => ring * 8 + (side % 8) + 1;
  const faces = [
    sides.map((side) => index(0, 7 - side)),
    ...rings
      .slice(1)
      .flatMap((_, r) =>
        sides.map((s) => [index(r, s), index(r, s + 1), index(r + 1, s + 1), index(r + 1, s)]),
      ),
    sides.map((side) => index(rings.length - 1, side)),
  ];
  return step.add('IfcPolygonalFaceSet', {
    Coordinates: step.add('IfcCartesianPointList3D', { CoordList: points }),
    Closed: true,
    Faces: faces.map((CoordIndex) => step.add('IfcIndexedPolygonalFace', { CoordIndex })),
  });
}
