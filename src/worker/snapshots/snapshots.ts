import { LRUCache } from 'lru-cache';
import { cached } from '../../common/cached.js';
import { isA } from '../../ifc/elements/records.js';
import { AGGREGATES } from '../../ifc/elements/relationships.js';
import { boundsOfPlacements, enclose, placeOf } from '../../ifc/geometry/bounds.js';
import { cameraOn, type Camera } from '../../ifc/geometry/camera.js';
import { Mesher } from '../../ifc/geometry/meshes.js';
import { dot, subtract, type Vector } from '../../ifc/geometry/vectors.js';
import type { StepId } from '../../ifc/values.js';
import type { OpenModel } from '../open-model.js';
import { Layer } from './layer.js';
import { card, pictureOf } from './picture.js';
import { shapeOf, type Shape } from './shape.js';

/** Some elements as a camera sees them. */
export interface Snapshot {
  readonly camera: Camera;
  readonly png: Uint8Array;
  /** The elements have no mesh, so the picture is a plain card. */
  readonly isBlank: boolean;
}

interface Place {
  readonly id: StepId;
  readonly place: Vector;
}

/** What one model's pictures may spend, together, on the elements around their subjects. */
const BUDGET = { meshedElements: 2000, meshedTriangles: 1_000_000, drawnTriangles: 5_000_000 };
/** With many pictures, each is smaller: the width in pixels, up to that many. */
const WIDTHS = [
  [50, 800],
  [200, 480],
  [2000, 320],
] as const;
const LEAST_WIDTH = 200;
const KEPT_BYTES = 200e6;
const NO_MATTER = ['IfcFeatureElementSubtraction', 'IfcVirtualElement'];

/** Takes the pictures of one model. Their subjects are always drawn whole; what is around, as far as a budget goes. */
export class Snapshots {
  readonly #mesher: Mesher;
  readonly #shapes = new LRUCache<StepId, { shape: Shape | null }>({
    maxSize: KEPT_BYTES,
    sizeCalculation: ({ shape }) =>
      500 + 4 * ((shape?.points.length ?? 0) + (shape?.indices.length ?? 0)),
  });
  /** Several causes often have the same elements. */
  readonly #taken = new Map<string, Snapshot>();
  readonly #around = new Map<StepId, Shape | null>();
  #trianglesAround = 0;
  #places: Place[] | undefined;
  #card: Uint8Array | undefined;

  /** `count` is how many pictures will be asked for. */
  constructor(
    private readonly open: OpenModel,
    private readonly count: number,
  ) {
    this.#mesher = new Mesher(open.model);
  }

  of(products: readonly StepId[]): Snapshot {
    return cached(this.#taken, products.join(), () => this.#take(products));
  }

  #take(products: readonly StepId[]): Snapshot {
    const { elements } = this.open;
    const ids = new Set(products);
    const shapes: Shape[] = [];
    for (let done = 0; done < ids.size;) {
      const next = [...ids].slice(done);
      done = ids.size;
      for (const [id, shape] of this.#shapesOf(next)) {
        if (shape) shapes.push(shape);
        // A roof or a stair often has no shape but that of its members.
        else for (const member of elements.relationships.related(id, AGGREGATES)) ids.add(member);
      }
    }
    const bounds = enclose(shapes.flatMap(({ bounds: { min, max } }) => [min, max]));
    const camera = cameraOn(bounds ?? boundsOfPlacements(this.#mesher, elements, products));
    if (!bounds) return { camera, png: (this.#card ??= card()), isBlank: true };

    const width = WIDTHS.find(([most]) => this.count <= most)?.[1] ?? LEAST_WIDTH;
    const layer = (): Layer => new Layer(width, width * 0.75, camera);
    const [subject, around] = [layer(), layer()];
    for (const shape of shapes) subject.mark(shape);
    this.#meshAround(camera);
    this.#drawAround(around, ids);
    return { camera, png: pictureOf(subject, around), isBlank: false };
  }

  /** In the order of `ids`. Those that are not kept are meshed together. */
  *#shapesOf(ids: readonly StepId[]): Generator<[StepId, Shape | null], void> {
    const kept = ids.map((id) => this.#shapes.get(id));
    const meshes = this.#mesher.meshesOf(ids.filter((_, index) => !kept[index]));
    try {
      for (const [index, id] of ids.entries()) {
        this.open.checkpoint();
        const entry = kept[index] ?? { shape: shapeOf(meshes.next().value?.[1].parts ?? []) };
        this.#shapes.set(id, entry);
        yield [id, entry.shape];
      }
    } finally {
      meshes.return();
    }
  }

  /** Meshes a small model whole. Of a large one, each picture adds its share of what is placed nearest. */
  #meshAround({ centre }: Camera): void {
    const isSpent = (): boolean =>
      this.#around.size >= BUDGET.meshedElements || this.#trianglesAround >= BUDGET.meshedTriangles;
    if (isSpent()) return;
    const places = (this.#places ??= this.#findPlaces());
    if (this.#around.size === places.length) return;
    const isSmall = places.length <= BUDGET.meshedElements;
    const share = isSmall ? Infinity : Math.max(20, BUDGET.meshedElements / this.count);
    const left = places.filter(({ id }) => !this.#around.has(id));
    for (const [id, shape] of this.#shapesOf(nearestTo(centre, left, share))) {
      this.#around.set(id, shape);
      this.#trianglesAround += (shape?.indices.length ?? 0) / 3;
      if (isSpent()) return;
    }
  }

  #findPlaces(): Place[] {
    const { model, elements, checkpoint } = this.open;
    return model
      .idsOf('IfcElement')
      .filter((id) => !NO_MATTER.some((entity) => isA(model, id, entity)))
      .map((id) => {
        checkpoint();
        const place = placeOf(this.#mesher, elements, id);
        return { id, place: place && !Number.isNaN(place[0]) ? place : [0, 0, 0] };
      });
  }

  /** Draws first what shows the most for its triangles: walls and slabs, not door handles. */
  #drawAround(layer: Layer, subject: ReadonlySet<StepId>): void {
    const seen = [...this.#around].flatMap(([id, shape]) => {
      const size = shape && !subject.has(id) ? layer.sizeOf(shape) : 0;
      return shape && size >= 1 ? { shape, worth: size ** 2 / shape.indices.length } : [];
    });
    let left = BUDGET.drawnTriangles / this.count;
    for (const { shape } of seen.sort((a, b) => b.worth - a.worth)) {
      if ((left -= shape.indices.length / 3) < 0) return;
      layer.draw(shape);
    }
  }
}

/** The nearest first. A picture takes a few of many thousands, so only those few are put in order. */
function nearestTo(centre: Vector, places: readonly Place[], count: number): StepId[] {
  const all = places.map(({ id, place }) => {
    const offset = subtract(place, centre);
    return { id, far: dot(offset, offset) };
  });
  const limit = new Float64Array(all.map(({ far }) => far)).sort()[Math.ceil(count)] ?? Infinity;
  return all
    .filter(({ far }) => !(far > limit))
    .sort((a, b) => a.far - b.far)
    .slice(0, count)
    .map(({ id }) => id);
}
