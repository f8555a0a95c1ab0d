import {
  BufferAttribute,
  BufferGeometry,
  InstancedBufferAttribute,
  InstancedMesh,
  Matrix4,
  Mesh,
  Vector3,
  type Material,
} from 'three';
import type { GlbElement, Shape } from './glb.js';

interface Placement {
  readonly shape: Shape;
  readonly matrix: Matrix4;
  /** The element's place in the viewer's list, by which the shaders know it. */
  readonly index: number;
}

// A draw call of its own pays only for a shape whose copies would take more vertices than this.
const INSTANCE_ABOVE = 20_000;

/** Few draw calls for many elements: heavy repeated shapes are instanced, and the rest merged. */
export function batch(
  elements: readonly GlbElement[],
  firstIndex: number,
  material: Material,
): Mesh[] {
  const byShape = new Map<Shape, Placement[]>();
  elements.forEach(({ shape, matrix }, offset) => {
    const placements = byShape.get(shape) ?? [];
    placements.push({ shape, matrix, index: firstIndex + offset });
    byShape.set(shape, placements);
  });
  const meshes: Mesh[] = [];
  const merged: Placement[][] = [];
  for (const [shape, placements] of byShape) {
    const vertices = sum(shape.primitives, ({ positions }) => positions.length / 3);
    if (vertices * (placements.length - 1) <= INSTANCE_ABOVE) merged.push(placements);
    else meshes.push(instanced(shape, placements, material));
  }
  return [...meshes, new Mesh(merge(merged.flat()), material)];
}

function instanced(shape: Shape, placements: readonly Placement[], material: Material): Mesh {
  const geometry = merge([{ shape, matrix: new Matrix4(), index: 0 }]);
  const indices = Float32Array.from(placements, ({ index }) => index);
  geometry.setAttribute('element', new InstancedBufferAttribute(indices, 1));
  const mesh = new InstancedMesh(geometry, material, placements.length);
  placements.forEach(({ matrix }, instance) => mesh.setMatrixAt(instance, matrix));
  return mesh;
}

function merge(placements: readonly Placement[]): BufferGeometry {
  const parts = placements.flatMap((placement) =>
    placement.shape.primitives.map((primitive) => ({ ...placement, ...primitive })),
  );
  const positions = new Float32Array(sum(parts, (part) => part.positions.length));
  const elements = new Float32Array(positions.length / 3);
  const glass = new Uint8Array(elements.length);
  const indices = new Uint32Array(sum(parts, (part) => part.indices.length));
  const point = new Vector3();
  let [vertex, corner] = [0, 0];
  for (const part of parts) {
    for (const index of part.indices) indices[corner++] = vertex + index;
    for (let offset = 0; offset < part.positions.length; offset += 3, vertex++) {
      point.fromArray(part.positions, offset).applyMatrix4(part.matrix);
      point.toArray(positions, vertex * 3);
      elements[vertex] = part.index;
      glass[vertex] = Number(part.isGlass);
    }
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('element', new BufferAttribute(elements, 1))
    .setAttribute('glass', new BufferAttribute(glass, 1))
    .setIndex(new BufferAttribute(indices, 1));
}

function sum<T>(items: readonly T[], size: (item: T) => number): number {
  return items.reduce((total, item) => total + size(item), 0);
}
