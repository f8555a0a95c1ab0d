import { declareMappedType, describe, mappedBody, measure } from './definitions.js';
import { BAY, CLEAR_HEIGHT, DEPTH, HALF_WALL, SPAN, type Storey } from './layout.js';
import type { Project } from './project.js';
import { areaOf, rectangle, type Point2 } from './shapes.js';
import { typed } from './step-writer.js';

/** Spaces with their zones, and the furniture in them. */
export function addRooms(project: Project, storeys: readonly Storey[]): void {
  const { shapes, step } = project;
  const circulation = step.add('IfcZone', { Name: 'Circulation' });
  const lettable = step.add('IfcZone', { Name: 'Lettable area' });
  const legs = [0, 1540].map((x) => shapes.box([x, 0, 0], [x + 60, 800, 700]));
  const desk = declareMappedType(
    project,
    'IfcFurnitureType',
    [
      { name: 'Top', material: 'Oak', items: [shapes.box([0, 0, 700], [1600, 800, 740])] },
      { name: 'Legs', material: 'Steel', items: legs },
    ],
    { Name: 'Desk 1600 x 800', PredefinedType: 'DESK', AssemblyPlace: 'FACTORY' },
  );

  for (const storey of storeys) {
    roomsOf(storey).forEach(([longName, outline], index) => {
      const solid = shapes.extrusion(shapes.profile(outline), CLEAR_HEIGHT);
      const space = project.part('IfcSpace', storey, {
        name: `${storey.level}.0${index + 1}`,
        representations: [project.body('Spaces', 'SweptSolid', [solid])],
        attributes: { LongName: longName, CompositionType: 'ELEMENT', PredefinedType: 'INTERNAL' },
      });
      project.relate('IfcRelAssignsToGroup', index === 0 ? circulation : lettable, space.ref);
      describe(project, space.ref, 'Pset_SpaceCommon', {
        IsExternal: false,
        PubliclyAccessible: storey.level === 0,
      });
      describe(project, space.ref, 'Riverside_Comfort', {
        AirTemperature: step.share('IfcPropertyBoundedValue', {
          Name: 'AirTemperature',
          LowerBoundValue: typed('IfcThermodynamicTemperatureMeasure', index === 0 ? 16 : 20),
          UpperBoundValue: typed('IfcThermodynamicTemperatureMeasure', 26),
        }),
      });
      measure(project, space.ref, 'Qto_SpaceBaseQuantities', {
        Height: CLEAR_HEIGHT,
        NetFloorArea: areaOf(outline),
        NetVolume: areaOf(outline) * CLEAR_HEIGHT,
      });
      if (longName !== 'Studio') return;
      for (const number of [1, 2, 3]) {
        const { ref } = project.element('IfcFurniture', space, {
          name: `Desk ${storey.level}.F${number}`,
          at: [number * 3000 - 1500, 1200, 0],
          representations: [mappedBody(project, 'Furniture', desk.map)],
        });
        project.relate('IfcRelDefinesByType', desk.ref, ref);
      }
    });
  }
}

function roomsOf({ level, bays }: Storey): [name: string, outline: Point2[]][] {
  const [near, east, north] = [HALF_WALL, bays * BAY - HALF_WALL, DEPTH - HALF_WALL];
  const hasCornerRoom = bays > 2;
  // prettier-ignore
  const southEast: Point2[] = hasCornerRoom
    ? [[2 * BAY, near], [2 * BAY, SPAN], [east, SPAN]]
    : [[east, near]];
  const rooms: [string, Point2[]][] = [
    ['Stair hall', rectangle([near, SPAN], [BAY, north])],
    [
      level === 0 ? 'Lobby' : 'Studio',
      [[near, near], ...southEast, [east, north], [BAY, north], [BAY, SPAN], [near, SPAN]],
    ],
  ];
  if (hasCornerRoom) {
    rooms.push([level === 0 ? 'Café' : 'Meeting room', rectangle([2 * BAY, near], [east, SPAN])]);
  }
  return rooms;
}
