import type { Reference } from '../../src/ifc/values.js';
import {
  classify,
  declareMappedType,
  describe,
  madeOf,
  mappedBody,
  measure,
  styled,
} from './definitions.js';
import { BAY, DEPTH, HALF_WALL, ROOF_RISE, SPAN, type Storey } from './layout.js';
import type { Project } from './project.js';
import { rectangle } from './shapes.js';

const OVERHANG = 600;
const THICKNESS = 200;
const RAFTER = Math.hypot(SPAN + HALF_WALL, ROOF_RISE);
const COS = (SPAN + HALF_WALL) / RAFTER;
const SIN = ROOF_RISE / RAFTER;

/** A pitched roof with its gables and solar panels. */
export function addRoof(project: Project, storey: Storey): void {
  addSlopes(project, storey);
  addGable(project, storey, 'West', 0);
  addGable(project, storey, 'East', storey.bays * BAY);
  addSolarPanels(project, storey);
}

/** Axes that lie in the slope which rises along y from an eave at the origin. */
function slopeAxes({ shapes }: Project, above: number): Reference {
  return shapes.axes([0, -above * SIN, above * COS], [0, -SIN, COS]);
}

function addSlopes(project: Project, storey: Storey): void {
  const { shapes } = project;
  const length = storey.bays * BAY;
  const roof = project.element('IfcRoof', storey, {
    name: 'Pitched roof',
    attributes: { PredefinedType: 'GABLE_ROOF' },
  });
  classify(project, roof.ref, 'E.30');
  const eave = [-OVERHANG * COS, -OVERHANG * SIN] as const;
  const section = shapes.profile([
    eave,
    [SPAN + HALF_WALL, ROOF_RISE],
    [SPAN + HALF_WALL, ROOF_RISE + THICKNESS / COS],
    [eave[0], eave[1] + THICKNESS / COS],
  ]);
  for (const south of [true, false]) {
    const position = shapes.axes([-OVERHANG, 0, 0], [1, 0, 0], [0, 1, 0]);
    const solid = shapes.extrusion(section, length + 2 * OVERHANG, position);
    const surface = shapes.boundedPlane(
      rectangle([0, 0], [length, RAFTER]),
      slopeAxes(project, THICKNESS / 2),
    );
    const slope = project.part('IfcSlab', roof, {
      name: `${south ? 'South' : 'North'} roof slope`,
      at: south ? [0, -HALF_WALL, 0] : [length, DEPTH + HALF_WALL, 0],
      along: [south ? 1 : -1, 0, 0],
      representations: [
        project.body('Roof', 'SweptSolid', [styled(project, 'Zinc', solid)]),
        // 'Surface' is a valid representation type, but not the one that the templates ask for.
        project.representation('Surface', south ? 'Surface3D' : 'Surface', [surface]),
      ],
      attributes: { PredefinedType: 'ROOF' },
    });
    madeOf(project, slope.ref, 'Zinc');
    describe(project, slope.ref, 'Pset_SlabCommon', { IsExternal: true, LoadBearing: false });
    measure(project, slope.ref, 'Qto_SlabBaseQuantities', {
      Depth: THICKNESS,
      GrossArea: (length + 2 * OVERHANG) * (RAFTER + OVERHANG),
    });
  }
}

/** A box clipped by both slopes, as many authoring tools export a gable. */
function addGable(project: Project, storey: Storey, side: string, x: number): void {
  const { shapes, step } = project;
  let solid = shapes.box(
    [-HALF_WALL, -HALF_WALL, 0],
    [HALF_WALL, DEPTH + HALF_WALL, ROOF_RISE + THICKNESS],
  );
  for (const sign of [-1, 1]) {
    const ridge = shapes.axes([0, SPAN, ROOF_RISE], [0, sign * SIN, COS]);
    solid = step.add('IfcBooleanClippingResult', {
      Operator: 'DIFFERENCE',
      FirstOperand: solid,
      SecondOperand: step.add('IfcHalfSpaceSolid', {
        BaseSurface: shapes.plane(ridge),
        AgreementFlag: false,
      }),
    });
  }
  const gable = project.element('IfcWall', storey, {
    name: `${side} gable`,
    at: [x, 0, 0],
    representations: [project.body('Walls', 'Clipping', [styled(project, 'Brick', solid)])],
    attributes: { PredefinedType: 'SOLIDWALL' },
  });
  madeOf(project, gable.ref, 'Brick');
  classify(project, gable.ref, 'E.10');
  describe(project, gable.ref, 'Pset_WallCommon', { IsExternal: true, LoadBearing: false });
}

function addSolarPanels(project: Project, storey: Storey): void {
  const { shapes, step } = project;
  const outline = shapes.profile(rectangle([0, 1400], [1700, 4600]));
  const panel = shapes.extrusion(outline, 60, slopeAxes(project, THICKNESS + 40));
  const type = declareMappedType(
    project,
    'IfcSolarDeviceType',
    [{ name: 'Cells', material: 'Silicon', items: [panel] }],
    { Name: 'Solar panel 1700 x 3200', PredefinedType: 'SOLARPANEL' },
  );
  const system = step.add('IfcDistributionSystem', {
    Name: 'Solar power',
    PredefinedType: 'POWERGENERATION',
  });
  for (let index = 0; index < 5; index++) {
    const device = project.element('IfcSolarDevice', storey, {
      name: `Solar panel ${index + 1}`,
      at: [1350 + index * 1900, -HALF_WALL, 0],
      representations: [mappedBody(project, 'Services', type.map)],
    });
    project.relate('IfcRelDefinesByType', type.ref, device.ref);
    project.relate('IfcRelAssignsToGroup', system, device.ref);
  }
}
