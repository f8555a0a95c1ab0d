import { STOREY_HEIGHT, type Storey } from './layout.js';
import { addCanopy, addPath, addTerraceRailing, addTrees, siteBody } from './outdoors.js';
import { Project } from './project.js';
import { addRoof } from './roof.js';
import { addRooms } from './rooms.js';
import { addFrame, addSlab, addStair } from './structure.js';
import { addWalls } from './walls.js';

const HEADER = [
  "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
  "FILE_NAME('building.ifc','2026-01-01T00:00:00',(''),(''),'ifc-graphql','ifc-graphql sample script','');",
];

/** The text of the sample: a three-storey studio building with a roof terrace. */
export function sampleBuilding(): string {
  const project = new Project({
    Name: 'Riverside Studios',
    Description: 'A made-up building, some of whose shapes break the concept templates on purpose',
  });
  const site = project.product('IfcSite', {
    name: 'Riverside',
    representations: [siteBody(project)],
    attributes: { CompositionType: 'ELEMENT' },
  });
  project.relate('IfcRelAggregates', project.ref, site.ref);
  const building = project.part('IfcBuilding', site, {
    name: 'Studio building',
    attributes: { CompositionType: 'ELEMENT' },
  });
  const storey = (name: string, level: number, bays: number): Storey => {
    const elevation = level * STOREY_HEIGHT;
    const placed = project.part('IfcBuildingStorey', building, {
      name,
      at: [0, 0, elevation],
      attributes: { CompositionType: 'ELEMENT', Elevation: elevation },
    });
    return { ...placed, level, bays };
  };
  const ground = storey('Ground floor', 0, 3);
  const first = storey('Level 1', 1, 3);
  const second = storey('Level 2', 2, 2);
  const roof = storey('Roof', 3, 2);
  const occupied = [ground, first, second];

  addWalls(project, occupied);
  addSlab(project, ground, ground.bays, false);
  addSlab(project, first, ground.bays, true);
  addSlab(project, second, first.bays, true);
  addSlab(project, roof, second.bays, false);
  for (const floor of occupied) addFrame(project, floor);
  for (const floor of [ground, first]) addStair(project, floor);
  addRoof(project, roof);
  addRooms(project, occupied);
  addCanopy(project, ground);
  addTerraceRailing(project, second);
  addPath(project, site);
  addTrees(project, site);
  return project.finish(HEADER);
}
