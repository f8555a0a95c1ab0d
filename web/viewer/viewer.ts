import { Box3, Group, Mesh, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { ElementKey } from '../state.js';
import { batch } from './batches.js';
import { frame, withoutStrays } from './framing.js';
import type { Glb } from './glb.js';
import { Painter, type Look } from './painter.js';

export interface DrawnElement extends ElementKey {
  readonly isVoid: boolean;
  readonly approximate: string | undefined;
  readonly bounds: Box3;
}

// From the south-east and a little above.
const FIRST_DIRECTION = new Vector3(0.62, 0.36, 1);
const CLICK_SLACK = 4;

/** The 3D view on one canvas. It draws only when something has changed. */
export class Viewer {
  readonly #painter: Painter;
  readonly #scene = new Group();
  readonly #camera = new PerspectiveCamera(30);
  readonly #controls: OrbitControls;
  readonly #resizes: ResizeObserver;
  readonly #extent = new Sphere();
  #meshes: Mesh[] = [];
  #elements: DrawnElement[] = [];
  #looks: Look[] = [];
  #origin: Vector3 | undefined;
  #picked: DrawnElement | undefined;
  #frame: number | undefined;
  /** Until the user moves the camera, the view keeps fitting itself. */
  #isFitted = true;

  constructor(canvas: HTMLCanvasElement, onPick: (element: DrawnElement | null) => void) {
    this.#painter = new Painter(canvas);
    this.#camera.position.copy(FIRST_DIRECTION);
    this.#controls = new OrbitControls(this.#camera, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.listenToKeyEvents(canvas);
    this.#controls.addEventListener('change', () => {
      this.#isFitted = false;
      this.#redraw();
    });
    this.#resizes = new ResizeObserver(() => this.#resize(canvas));
    this.#resizes.observe(canvas);
    let pressed = { x: 0, y: 0 };
    canvas.addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
    canvas.addEventListener('click', ({ x, y, offsetX, offsetY }) => {
      if (Math.hypot(x - pressed.x, y - pressed.y) > CLICK_SLACK) return;
      this.#picked = this.#elements[this.#painter.indexAt(offsetX, offsetY)];
      onPick(this.#picked ?? null);
    });
    canvas.addEventListener('webglcontextrestored', () => this.#redraw());
  }

  /** Models share one space, by their own coordinates. They show once `paint` is called. */
  load(models: ReadonlyMap<string, Glb>): readonly DrawnElement[] {
    for (const mesh of this.#meshes) mesh.geometry.dispose();
    this.#scene.clear();
    [this.#meshes, this.#elements, this.#looks] = [[], [], []];
    for (const [model, { origin, elements }] of models) {
      if (elements.length === 0) continue;
      const offset = origin.clone().sub((this.#origin ??= origin));
      for (const mesh of batch(elements, this.#elements.length, this.#painter.material)) {
        mesh.position.copy(offset);
        mesh.frustumCulled = false;
        this.#scene.add(mesh);
        this.#meshes.push(mesh);
      }
      for (const { expressId, globalId, isVoid = false, approximate, shape, matrix } of elements) {
        const bounds = shape.bounds.clone().applyMatrix4(matrix).translate(offset);
        this.#elements.push({ model, expressId, globalId, isVoid, approximate, bounds });
      }
    }
    const all = this.#elements.reduce((box, { bounds }) => box.union(bounds), new Box3());
    all.getBoundingSphere(this.#extent);
    this.#painter.setLooks([]);
    this.#redraw();
    return this.#elements;
  }

  paint(lookOf: (element: DrawnElement) => Look): void {
    const isFirst = this.#looks.length === 0;
    this.#looks = this.#elements.map(lookOf);
    this.#painter.setLooks(this.#looks);
    if (isFirst && this.#isFitted) this.fit();
    this.#redraw();
  }

  /** Moves the camera only if the element could not be made out from where it is. */
  select(element: DrawnElement | undefined): void {
    this.#painter.select(element ? this.#elements.indexOf(element) : -1);
    this.#redraw();
    if (!element || element === this.#picked) return;
    const { center, radius } = element.bounds.getBoundingSphere(new Sphere());
    this.#camera.updateMatrixWorld();
    const { x, y, z } = center.clone().project(this.#camera);
    const isInView = Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < 1;
    if (!isInView || radius < 0.01 * center.distanceTo(this.#camera.position)) this.zoomTo(element);
  }

  zoomTo({ bounds }: DrawnElement): void {
    this.#lookAt([bounds.clone().expandByScalar(1.5)]);
  }

  fit(): void {
    const subjects = this.#elements.filter((_, index) => this.#looks[index]?.isSubject);
    const framed = subjects.length > 0 ? subjects : this.#elements;
    this.#lookAt(withoutStrays(framed.map(({ bounds }) => bounds)));
    this.#isFitted = true;
  }

  dispose(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#resizes.disconnect();
    this.#controls.dispose();
    this.#painter.dispose();
  }

  #lookAt(boxes: readonly Box3[]): void {
    if (boxes.length === 0) return;
    const { position, target } = frame(boxes, this.#camera);
    this.#camera.position.copy(position);
    this.#controls.target.copy(target);
    this.#controls.update();
  }

  #resize({ clientWidth, clientHeight }: HTMLCanvasElement): void {
    if (clientWidth === 0 || clientHeight === 0) return;
    this.#painter.resize(clientWidth, clientHeight);
    this.#camera.aspect = clientWidth / clientHeight;
    if (this.#isFitted) this.fit();
    this.#redraw();
  }

  #redraw(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const camera = this.#camera;
      camera.near = Math.max(0.02, camera.position.distanceTo(this.#controls.target) / 50);
      camera.far = 2 * (camera.position.distanceTo(this.#extent.center) + this.#extent.radius) + 10;
      camera.updateProjectionMatrix();
      this.#painter.draw(this.#scene, camera);
    });
  }
}
