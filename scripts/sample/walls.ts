import { doorType, windowType, type Filling } from './fillings.js';
import { BAY, DEPTH, HALF_WALL, SPAN, type Storey } from './layout.js';
import type { Project } from './project.js';
import type { Point2 } from './shapes.js';
import { addWall, wallType, type SurfaceForm } from './wall.js';

/** The walls whose surface was modelled another way, by tag. */
const SURFACES: Readonly<Record<string, SurfaceForm>> = {
  '0.E1': 'tessellated',
  '0.N2': 'empty',
  '0.P3': 'none',
  '1.S2': 'tessellated',
  '1.S3': 'tessellated',
  '1.W1': 'unbounded',
  '1.P3': 'none',
  '2.S1': 'unbounded',
  '2.N1': 'tessellated',
  '2.E2': 'none',
};

const ENTRANCES = new Set(['0.S2', '2.E1']);

interface Run {
  readonly side: string;
  readonly number: number;
  readonly from: Point2;
  readonly to: Point2;
}

/** One wall to a bay, anticlockwise, so that the outer face is on the right of each. */
function facade(bays: number): Run[] {
  const east = bays * BAY;
  const x = (line: number): number =>
    line * BAY + (line === 0 ? -HALF_WALL : line === bays ? HALF_WALL : 0);
  const y = (line: number): number => HALF_WALL + line * (SPAN - HALF_WALL);
  const side = (name: string, count: number, ends: (n: number) => [Point2, Point2]): Run[] =>
    Array.from({ length: count }, (_, index) => {
      const [from, to] = ends(index + 1);
      return { side: name, number: index + 1, from, to };
    });
  // prettier-ignore
  return [
    ...side('South', bays, (n) => [[x(n - 1), 0], [x(n), 0]]),
    ...side('East', 2, (n) => [[east, y(n - 1)], [east, y(n)]]),
    ...side('North', bays, (n) => [[x(n), DEPTH], [x(n - 1), DEPTH]]),
    ...side('West', 2, (n) => [[0, y(n)], [0, y(n - 1)]]),
  ];
}

const PARTITIONS: readonly Run[] = [
  { side: 'Partition', number: 1, from: [HALF_WALL, SPAN], to: [BAY - 200, SPAN] },
  { side: 'Partition', number: 2, from: [BAY, SPAN + 200], to: [BAY, DEPTH - HALF_WALL] },
  { side: 'Partition', number: 3, from: [2 * BAY, HALF_WALL], to: [2 * BAY, SPAN - 200] },
];

export function addWalls(project: Project, storeys: readonly Storey[]): void {
  const cavityWall = wallType(project, true, [
    ['Brick', 100],
    ['Mineral wool', 80],
    ['Concrete', 120],
  ]);
  const partition = wallType(project, false, [
    ['Plasterboard', 25],
    ['Mineral wool', 70],
    ['Plasterboard', 25],
  ]);
  const tallWindow = windowType(project, 1800, 2200);
  const window = windowType(project, 1800, 1700);
  const entrance = doorType(project, 1800, true);
  const door = doorType(project, 1000, false);

  for (const storey of storeys) {
    const tagOf = (run: Run): string => `${storey.level}.${run.side[0]}${run.number}`;
    const fillingsOf = (run: Run): Filling[] => {
      const middle = Math.hypot(run.to[0] - run.from[0], run.to[1] - run.from[1]) / 2;
      const type = storey.level === 0 ? tallWindow : window;
      if (ENTRANCES.has(tagOf(run))) return [{ type: entrance, centre: middle }];
      if (run.side !== 'South') return [{ type, centre: middle }];
      return [middle - 1400, middle + 1400].map((centre) => ({ type, centre }));
    };
    for (const run of facade(storey.bays)) {
      const tag = tagOf(run);
      addWall(project, storey, {
        ...run,
        name: `${run.side} wall ${tag}`,
        tag,
        type: cavityWall,
        surface: SURFACES[tag] ?? 'bounded',
        fillings: fillingsOf(run),
      });
    }
    for (const run of PARTITIONS.slice(0, storey.bays)) {
      const tag = tagOf(run);
      const enclosesStair = run.number < 3;
      addWall(project, storey, {
        ...run,
        name: `Partition ${tag}`,
        tag,
        type: partition,
        surface: SURFACES[tag] ?? 'swept',
        fillings: [{ type: door, centre: 1200 }],
        properties: enclosesStair ? { FireRating: 'EI 60' } : {},
      });
    }
  }
}
