import type { Reference } from '../../src/ifc/values.js';
import { classify, describe, madeOf, material, measure, styled } from './definitions.js';
import {
  BAY,
  CLEAR_HEIGHT,
  DEPTH,
  SLAB_THICKNESS,
  SPAN,
  STOREY_HEIGHT,
  type Storey,
} from './layout.js';
import type { Project } from './project.js';
import { areaOf, rectangle, type Point2 } from './shapes.js';

const SLAB_EDGE = 220;
const STAIR = { x: 500, y: DEPTH - 1400, width: 1200, risers: 20, tread: 220 };
const STAIR_LENGTH = STAIR.risers * STAIR.tread;

/** The slab under a storey. It covers `bays` bays, and has a stair well if a stair arrives. */
export function addSlab(project: Project, storey: Storey, bays: number, hasWell: boolean): void {
  const { shapes } = project;
  const outline = rectangle([-SLAB_EDGE, -SLAB_EDGE], [bays * BAY + SLAB_EDGE, DEPTH + SLAB_EDGE]);
  const solid = shapes.extrusion(shapes.profile(outline), SLAB_THICKNESS);
  const surface = shapes.boundedPlane(outline, shapes.axes([0, 0, SLAB_THICKNESS / 2]));
  const slab = project.element('IfcSlab', storey, {
    name: `Floor slab ${storey.level}`,
    at: [0, 0, -SLAB_THICKNESS],
    representations: [
      project.body('Slabs', 'SweptSolid', [styled(project, 'Concrete', solid)]),
      project.representation('Surface', 'Surface3D', [surface]),
    ],
    attributes: { PredefinedType: storey.level === 0 ? 'BASESLAB' : 'FLOOR' },
  });
  if (hasWell) {
    const well = shapes.box([0, 0, -50], [STAIR_LENGTH, STAIR.width, SLAB_THICKNESS + 50]);
    project.opening(slab, `Stair well ${storey.level}`, [STAIR.x, STAIR.y, 0], well);
  }
  madeOf(project, slab.ref, 'Concrete');
  classify(project, slab.ref, 'S.10');
  describe(project, slab.ref, 'Pset_SlabCommon', {
    IsExternal: storey.level === 0,
    LoadBearing: true,
    FireRating: 'REI 90',
  });
  const net = areaOf(outline) - (hasWell ? STAIR_LENGTH * STAIR.width : 0);
  measure(project, slab.ref, 'Qto_SlabBaseQuantities', {
    Depth: SLAB_THICKNESS,
    GrossArea: areaOf(outline),
    NetArea: net,
    NetVolume: net * SLAB_THICKNESS,
  });
}

/** Columns and beams along the middle of the plan. */
export function addFrame(project: Project, storey: Storey): void {
  const { shapes } = project;
  for (let line = 1; line < storey.bays; line++) {
    const shaft = styled(project, 'Concrete', shapes.box([-200, -200, 0], [200, 200, 2600]));
    const head = styled(project, 'Concrete', shapes.box([-350, -250, 2600], [350, 250, 2750]));
    const column = project.element('IfcColumn', storey, {
      name: `Column ${storey.level}.C${line}`,
      at: [line * BAY, SPAN, 0],
      representations: [project.body('Frame', 'SweptSolid', [shaft, head])],
      aspects: [project.aspect('Shaft', [shaft]), project.aspect('Head', [head])],
      attributes: { PredefinedType: 'COLUMN' },
    });
    madeOf(project, column.ref, 'Concrete');
    classify(project, column.ref, 'S.20');
    describe(project, column.ref, 'Pset_ColumnCommon', { LoadBearing: true, IsExternal: false });
    addBeam(project, storey, line);
  }
}

function addBeam(project: Project, storey: Storey, line: number): void {
  const { shapes, step } = project;
  const profile = step.share('IfcIShapeProfileDef', {
    ProfileType: 'AREA',
    ProfileName: 'I 400 x 180',
    OverallWidth: 180,
    OverallDepth: 400,
    WebThickness: 9,
    FlangeThickness: 14,
  });
  const solid = shapes.extrusion(profile, BAY, shapes.axes([0, 0, 0], [1, 0, 0], [0, 1, 0]));
  const beam = project.element('IfcBeam', storey, {
    name: `Beam ${storey.level}.B${line}`,
    at: [line * BAY, SPAN, CLEAR_HEIGHT - 200],
    representations: [project.body('Frame', 'SweptSolid', [styled(project, 'Steel', solid)])],
    attributes: { PredefinedType: 'BEAM' },
  });
  project.relate('IfcRelAssociatesMaterial', steelSection(project, profile), beam.ref);
  classify(project, beam.ref, 'S.20');
  measure(project, beam.ref, 'Qto_BeamBaseQuantities', { Length: BAY });
}

function steelSection(project: Project, profile: Reference): Reference {
  const { step } = project;
  const section = step.share('IfcMaterialProfile', {
    Material: material(project, 'Steel'),
    Profile: profile,
  });
  return step.share('IfcMaterialProfileSet', { Name: 'I 400 x 180', MaterialProfiles: [section] });
}

/** A stair has no body of its own: its flight has. */
export function addStair(project: Project, storey: Storey): void {
  const { shapes } = project;
  const riser = STOREY_HEIGHT / STAIR.risers;
  const steps = Array.from({ length: STAIR.risers }, (_, index): Point2[] => [
    [index * STAIR.tread, (index + 1) * riser],
    [(index + 1) * STAIR.tread, (index + 1) * riser],
  ]).flat();
  const section: Point2[] = [[0, 0], [320, 0], [STAIR_LENGTH, CLEAR_HEIGHT], ...steps.reverse()];
  const solid = shapes.extrusion(shapes.profile(section), STAIR.width, shapes.upright(STAIR.width));
  const stair = project.element('IfcStair', storey, {
    name: `Stair ${storey.level}`,
    at: [STAIR.x, STAIR.y, 0],
    attributes: { PredefinedType: 'STRAIGHT_RUN_STAIR' },
  });
  const flight = project.part('IfcStairFlight', stair, {
    name: `Flight ${storey.level}`,
    representations: [project.body('Stairs', 'SweptSolid', [styled(project, 'Concrete', solid)])],
    attributes: {
      PredefinedType: 'STRAIGHT',
      NumberOfRisers: STAIR.risers,
      RiserHeight: riser,
      TreadLength: STAIR.tread,
    },
  });
  madeOf(project, flight.ref, 'Concrete');
}
