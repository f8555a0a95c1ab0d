import {
  classify,
  declareMappedType,
  mappedBody,
  propertySet,
  type MappedType,
} from './definitions.js';
import type { Storey } from './layout.js';
import type { Placed, Project } from './project.js';
import { rectangle } from './shapes.js';
import { typed } from './step-writer.js';

export interface FillingType extends MappedType {
  readonly entity: 'IfcWindow' | 'IfcDoor';
  readonly width: number;
  readonly height: number;
  readonly sill: number;
}

const FRAME = 70;

export function windowType(project: Project, width: number, height: number): FillingType {
  const { shapes } = project;
  const panes = [
    rectangle([FRAME, FRAME], [(width - FRAME) / 2, height - FRAME]),
    rectangle([(width + FRAME) / 2, FRAME], [width - FRAME, height - FRAME]),
  ];
  const frame = shapes.profile(rectangle([0, 0], [width, height]), panes);
  const glazing = panes.map((pane) =>
    shapes.extrusion(shapes.profile(pane), 24, shapes.upright(12)),
  );
  const type = declareMappedType(
    project,
    'IfcWindowType',
    [
      { name: 'Frame', material: 'Oak', items: [shapes.extrusion(frame, 120, shapes.upright(60))] },
      { name: 'Glazing', material: 'Glass', items: glazing },
    ],
    {
      Name: `Casement ${width} x ${height}`,
      PredefinedType: 'WINDOW',
      PartitioningType: 'DOUBLE_PANEL_VERTICAL',
      HasPropertySets: [
        propertySet(project, 'Pset_WindowCommon', {
          IsExternal: true,
          ThermalTransmittance: typed('IfcThermalTransmittanceMeasure', 1.1),
        }),
      ],
    },
  );
  return { ...type, entity: 'IfcWindow', width, height, sill: 2600 - height };
}

export function doorType(project: Project, width: number, external: boolean): FillingType {
  const { shapes } = project;
  const height = external ? 2600 : 2100;
  const lining = [
    shapes.box([0, -70, 0], [FRAME, 70, height - FRAME]),
    shapes.box([width - FRAME, -70, 0], [width, 70, height - FRAME]),
    shapes.box([0, -70, height - FRAME], [width, 70, height]),
  ];
  const panel = shapes.box([FRAME, -20, 0], [width - FRAME, 20, height - FRAME]);
  const type = declareMappedType(
    project,
    'IfcDoorType',
    [
      { name: 'Lining', material: 'Steel', items: lining },
      { name: 'Panel', material: 'Oak', items: [panel] },
    ],
    {
      Name: `${external ? 'External' : 'Internal'} door ${width} x ${height}`,
      PredefinedType: 'DOOR',
      OperationType: external ? 'DOUBLE_DOOR_SINGLE_SWING' : 'SINGLE_SWING_LEFT',
      HasPropertySets: [
        propertySet(project, 'Pset_DoorCommon', { IsExternal: external, FireRating: 'EI 30' }),
      ],
    },
  );
  return { ...type, entity: 'IfcDoor', width, height, sill: 0 };
}

export interface Filling {
  readonly type: FillingType;
  /** From the wall's start to the middle of the opening. */
  readonly centre: number;
}

/** Cuts an opening into a wall and puts a window or a door in it. */
export function addFilling(
  project: Project,
  storey: Storey,
  wall: Placed,
  { type, centre }: Filling,
  tag: string,
): void {
  const { shapes } = project;
  const { width, height } = type;
  const isWindow = type.entity === 'IfcWindow';
  const opening = project.opening(
    wall,
    `Opening ${tag}`,
    [centre - width / 2, 0, type.sill],
    shapes.box([0, -200, 0], [width, 200, height]),
  );
  const representations = [mappedBody(project, isWindow ? 'Windows' : 'Doors', type.map)];
  // Windows are part of the thermal envelope, so they carry a surface as the walls do.
  if (isWindow) {
    const surface = shapes.boundedPlane(rectangle([0, 0], [width, height]), shapes.upright(0));
    representations.push(project.representation('Surface', 'Surface3D', [surface]));
  }
  const filling = project.element(type.entity, storey, {
    name: `${isWindow ? 'Window' : 'Door'} ${tag}`,
    within: opening,
    representations,
    attributes: { Tag: tag, OverallWidth: width, OverallHeight: height },
  });
  project.step.add('IfcRelFillsElement', {
    RelatingOpeningElement: opening.ref,
    RelatedBuildingElement: filling.ref,
  });
  project.relate('IfcRelDefinesByType', type.ref, filling.ref);
  classify(project, filling.ref, 'E.20');
}
