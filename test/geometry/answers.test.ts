import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { cross, subtract, type Vector } from '../../src/ifc/geometry/vectors.js';
import { readBcf } from '../bcf/read-bcf.js';
import { serveFiles } from '../support/server.js';
import { problemsOf, readGlb } from './read-glb.js';

// The bounds of element #100, in metres.
const BOUNDS: [name: string, min: Vector, max: Vector][] = [
  ['grid-placement', [5.8, 7.8, 0], [6.2, 8.2, 3]],
  ['foot-from-inch', [-1.524, -1.524, 0], [1.524, 1.524, 3.048]],
  ['pnindex', [0, 0, 0], [1, 1, 1]],
  ['mapped-scale', [-1, -1, 0], [1, 1, 3]],
  ['zero-direction', [0, -0.5, -0.5], [4, 0.5, 0.5]],
  ['collinear-arc', [0, 0, 0], [10, 0.2, 3]],
];

const textOf = (name: string) =>
  readFileSync(packagePath(`test/fixtures/answers/${name}.ifc`), 'utf8');
let server: Awaited<ReturnType<typeof serveFiles>>;

beforeAll(async () => {
  const names = [...BOUNDS.map(([name]) => name), 'sweep-part-of-alignment'];
  server = await serveFiles({
    ...Object.fromEntries(names.map((name) => [`${name}.ifc`, textOf(name)])),
    'shapeless.ifc': textOf('grid-placement').replace('#40,#102', '#40,$'),
  });
});

async function meshOf(model: string) {
  const response = await server.request(`models/${model}/geometry.glb`);
  const glb = new Uint8Array(await response.arrayBuffer());
  expect(await problemsOf(glb)).toEqual([]);
  const { nodes, boundsOf } = await readGlb(glb);
  return { bounds: boundsOf(nodes[0]!), approximate: nodes[0]!.getExtras().approximate };
}

/** How far the line of sight passes from a point. */
async function cameraMiss(model: string, target: Vector) {
  const response = await server.request(`failures.bcf?template=Surface 3D Geometry&model=${model}`);
  const { eye, direction } = readBcf(await response.arrayBuffer()).topics[0]!.viewpoints[0]!;
  return Math.hypot(...cross(subtract(target, eye), direction));
}

describe('shapes that web-ifc misreads', () => {
  it.each(BOUNDS)('are drawn and aimed at rightly: %s', async (name, min, max) => {
    expect(await meshOf(name)).toEqual({ bounds: [min, max], approximate: undefined });
    const middle = (axis: number) => (min[axis]! + max[axis]!) / 2;
    expect(await cameraMiss(name, [middle(0), middle(1), middle(2)])).toBeLessThan(0.001);
  });

  it('are aimed at by their place on the grid if they have no mesh', async () => {
    expect(await cameraMiss('shapeless', [6, 8, 0])).toBeLessThan(0.001);
  });

  it('are marked if they stay wrong', async () => {
    expect((await meshOf('sweep-part-of-alignment')).approximate).toBe(
      'It is swept along part of a curve, and may be drawn too long or too short.',
    );
  });
});
