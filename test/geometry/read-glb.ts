import { createRequire } from 'node:module';
import { NodeIO, type Node } from '@gltf-transform/core';

const validator = createRequire(import.meta.url)('gltf-validator');

/** The errors and warnings of the Khronos validator. */
export async function problemsOf(glb: Uint8Array) {
  const { issues } = await validator.validateBytes(new Uint8Array(glb));
  return issues.messages.filter(({ severity }: { severity: number }) => severity <= 1);
}

export async function readGlb(glb: Uint8Array) {
  const root = (await new NodeIO().readBinary(new Uint8Array(glb))).getRoot();
  const { origin, revision } = root.getDefaultScene()!.getExtras() as {
    origin: number[];
    revision: string;
  };
  /** Corners of triangles, in the model's own axes and true coordinates, in metres. */
  const cornersOf = (node: Node) => {
    const m = node.getWorldMatrix();
    return node
      .getMesh()!
      .listPrimitives()
      .flatMap((primitive) =>
        Array.from(primitive.getIndices()!.getArray()!, (index) => {
          const [x, y, z] = primitive.getAttribute('POSITION')!.getElement(index, [0, 0, 0]);
          const row = (r: number) => m[r]! * x! + m[r + 4]! * y! + m[r + 8]! * z! + m[r + 12]!;
          return [row(0) + origin[0]!, -row(2) + origin[1]!, row(1) + origin[2]!];
        }),
      );
  };
  const boundsOf = (node: Node) =>
    [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => +pick(...cornersOf(node).map((p) => p[axis]!)).toFixed(4) + 0),
    );
  const nodes = root.listNodes().filter((node) => node.getMesh());
  return { nodes, origin, revision, cornersOf, boundsOf };
}
