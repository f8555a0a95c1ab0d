import { Box3, MathUtils, Vector3, type PerspectiveCamera } from 'three';

// How many times further from the middle than nine elements in ten a stray lies.
const STRAY_FACTOR = 20;

/** The box around these, less any stray far off, which would shrink the building to a dot. */
export function boundsOf(boxes: readonly Box3[]): Box3 {
  const centres = boxes.map((box) => box.getCenter(new Vector3()));
  const median = (axis: 'x' | 'y' | 'z'): number =>
    quantile(
      centres.map((c) => c[axis]),
      0.5,
    );
  const middle = new Vector3(median('x'), median('y'), median('z'));
  const distances = boxes.map((box) => box.distanceToPoint(middle));
  const reach = STRAY_FACTOR * Math.max(5, quantile(distances, 0.9));
  return boxes
    .filter((_, index) => (distances[index] ?? 0) <= reach)
    .reduce((all, box) => all.union(box), new Box3());
}

/** How far from the middle of the box the camera must be, as it is turned now, to see all of it. */
export function distanceToFit(box: Box3, camera: PerspectiveCamera): number {
  const half = box.getSize(new Vector3()).multiplyScalar(0.5);
  const toCamera = camera.quaternion.clone().invert();
  const slope = Math.tan(MathUtils.degToRad(camera.fov / 2));
  const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
    const signs = new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
    const { x, y, z } = signs.multiply(half).applyQuaternion(toCamera);
    return z + Math.max(Math.abs(x) / camera.aspect, Math.abs(y)) / slope;
  });
  return Math.max(...distances);
}

function quantile(values: readonly number[], fraction: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * fraction)] ?? 0;
}
