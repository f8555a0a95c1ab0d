import type { FlatMesh, PlacedGeometry } from 'web-ifc';
import { ifcTypeOf, isA, recordAt, recordsAt, textAt } from '../elements/records.js';
import type { WebIfcModel } from '../reader/loaded-model.js';
import { referencesIn, type StepId } from '../values.js';
import { DAMAGED_PLACEMENT, leftOut } from './approximations.js';
import { Curves } from './curves.js';
import { frameAt, type Frame } from './frames.js';
import { Mender } from './mender.js';
import { settleUnits, type MeshUnits } from './mesh-units.js';
import { Placements } from './placements.js';
import { vectorAt } from './vectors.js';

export type Colour = readonly [red: number, green: number, blue: number, alpha: number];

/** One representation item as triangles. */
export interface MeshPart {
  /** Six numbers a vertex: its position, which is near zero wherever the item lies, and a normal. */
  readonly vertices: Float32Array;
  readonly indices: Uint32Array;
  /** Column-major, in double precision. It leads to metres, with y up: IFC's (x, z, -y). */
  readonly transform: readonly number[];
  readonly colour: Colour;
}

export interface ProductMesh {
  /** Empty if the product has nothing that web-ifc can turn into triangles. */
  readonly parts: readonly MeshPart[];
  /** Why the parts may differ from the shape that the file describes; null if nothing says so. */
  readonly approximate: string | null;
}

type ItemPart = MeshPart & { readonly item: StepId };

export const VERTEX_SIZE = 6;
const NO_MESH: ProductMesh = { parts: [], approximate: null };

// Items that have no faces of their own to draw.
const FACELESS = [
  'IfcAnnotationFillArea',
  'IfcBoundingBox',
  'IfcCurve',
  'IfcEdge',
  'IfcGeometricSet',
  'IfcLightSource',
  'IfcMappedItem',
  'IfcPlacement',
  'IfcPoint',
  'IfcStyledItem',
  'IfcTextLiteral',
  'IfcVertex',
];

/**
 * Turns the products of one model into triangles. A damaged shape can make web-ifc trap, and the
 * other products are meshed all the same, so call `meshOf` on a copy of the model that is thrown away.
 */
export class Mesher {
  readonly #placements: Placements;
  readonly #mender: Mender;
  readonly #units: MeshUnits;

  constructor(private readonly model: WebIfcModel) {
    this.#units = settleUnits(model);
    const { metres, radians } = this.#units;
    const curves = new Curves(model, radians);
    const placements = new Placements(model, curves, (id) => this.#alongCurve(id));
    this.#placements = placements;
    this.#mender = new Mender(model, { model, curves, placements, metres });
  }

  meshOf(product: StepId): ProductMesh {
    const { model } = this;
    const id = model.webIfcIdOf(product);
    const representations = representationsOf(model, product);
    if (id === undefined || representations.length === 0) return NO_MESH;
    const openings = openingsOf(model, product);
    const cuts = openings.flatMap((opening) => representationsOf(model, opening));
    // web-ifc never returns from a boolean result that is its own operand.
    if (this.#mender.mend([...representations, ...cuts]).isEndless) return NO_MESH;
    const placements = [product, ...openings].flatMap((each) =>
      referencesIn(model.attribute(each, 'ObjectPlacement')),
    );
    // Each is mended, whatever is wrong with the one before.
    const misplaced = placements
      .map((placement) => this.#mender.mend([placement]))
      .map(({ isEndless, approximate }) => (isEndless ? DAMAGED_PLACEMENT : approximate))
      .find((reason) => reason !== null);
    const all = unlessTrapped(() => streamParts(model, id)) ?? [];
    if (all.length === 0) return NO_MESH;

    const drawn = bodiesAmong(model, representations);
    const items = itemsOf(model, drawn);
    const parts = withoutItemsBeside(items, itemsOf(model, representations), all);
    const approximate =
      misplaced ??
      this.#mender.mend([...drawn, ...bodiesAmong(model, cuts)]).approximate ??
      missingItem(model, items, parts) ??
      this.#units.misscaled(product, items);
    const factor = this.#units.scaleOf(product);
    return { parts: factor === 1 ? parts : parts.map((part) => scaled(part, factor)), approximate };
  }

  /** Where a product is placed, in the model's own axes and length unit. It meshes nothing. */
  placementOf(product: StepId): Frame | null {
    const placement = recordAt(this.model, product, 'ObjectPlacement', 'IfcObjectPlacement');
    return placement === null ? null : (this.#placements.of(placement)?.frame ?? null);
  }

  #alongCurve(placement: StepId): Frame | null {
    const { model } = this;
    const id = model.webIfcIdOf(placement);
    if (id === undefined || this.#mender.mend([placement]).isEndless) return null;
    const matrix = unlessTrapped(() => model.api.GetWorldTransformMatrix(model.handle, id));
    if (!matrix?.every(Number.isFinite)) return null;
    return frameAt(vectorAt(matrix, 12), vectorAt(matrix, 8), vectorAt(matrix, 0));
  }
}

function streamParts(model: WebIfcModel, webIfcId: number): ItemPart[] {
  const parts: ItemPart[] = [];
  // Unlike GetFlatMesh, this frees web-ifc's copy of the triangles once the callback returns.
  model.api.StreamMeshes(model.handle, [webIfcId], ({ geometries }: FlatMesh) => {
    for (let index = 0; index < geometries.size(); index++) {
      const placed = geometries.get(index);
      const part = copyPart(model, placed);
      if (part) parts.push({ ...part, item: model.stepIdOf(placed.geometryExpressID) });
    }
    (geometries as unknown as { delete(): void }).delete();
  });
  return parts;
}

function scaled(part: MeshPart, factor: number): MeshPart {
  const transform = part.transform.map((each, index) => (index % 4 === 3 ? each : each * factor));
  return { ...part, transform };
}

function unlessTrapped<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    // A trap, a stack overflow or a C++ exception, which is no Error, is the shape's fault.
    const isTrap = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    if (isTrap || !(error instanceof Error)) return null;
    throw error;
  }
}

function copyPart({ api, handle }: WebIfcModel, placed: PlacedGeometry): MeshPart | null {
  const isTriangles = placed.geomType === 0;
  if (!isTriangles) return null;
  const geometry = api.GetGeometry(handle, placed.geometryExpressID);
  const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  geometry.delete();
  const transform = placed.flatTransformation;
  const isFinite =
    transform.every(Number.isFinite) &&
    vertices.every((value, index) => index % VERTEX_SIZE >= 3 || Number.isFinite(value));
  if (indices.length === 0 || !isFinite) return null;
  const { x, y, z, w } = placed.color;
  return { vertices, indices, transform, colour: [x, y, z, w] };
}

function representationsOf(model: WebIfcModel, product: StepId): StepId[] {
  return recordsAt(model, product, 'Representation').flatMap((shape) =>
    recordsAt(model, shape, 'Representations'),
  );
}

/** All of the representations, if none is a 'Body'. */
function bodiesAmong(model: WebIfcModel, all: readonly StepId[]): readonly StepId[] {
  const bodies = all.filter((id) => textAt(model, id, 'RepresentationIdentifier') === 'Body');
  return bodies.length > 0 ? bodies : all;
}

/** web-ifc also cuts the openings of a whole out of its parts. */
function openingsOf(model: WebIfcModel, product: StepId): StepId[] {
  const hosts = new Set([product]);
  for (const host of hosts) {
    for (const relationship of model.referrers(host, 'IfcRelAggregates', 'RelatedObjects')) {
      const whole = recordAt(model, relationship, 'RelatingObject', 'IfcElement');
      if (whole !== null) hosts.add(whole);
    }
  }
  return [...hosts]
    .flatMap((host) => model.referrers(host, 'IfcRelVoidsElement', 'RelatingBuildingElement'))
    .flatMap((voids) => recordsAt(model, voids, 'RelatedOpeningElement'));
}

/** web-ifc draws every representation, so a clearance volume would hide the door inside it. */
function withoutItemsBeside(
  bodyItems: ReadonlySet<StepId>,
  allItems: ReadonlySet<StepId>,
  parts: readonly ItemPart[],
): readonly ItemPart[] {
  const body = parts.filter(({ item }) => bodyItems.has(item) || !allItems.has(item));
  return body.length > 0 ? body : parts;
}

function missingItem(
  model: WebIfcModel,
  items: ReadonlySet<StepId>,
  parts: readonly ItemPart[],
): string | null {
  const drawn = new Set(parts.map(({ item }) => item));
  // web-ifc names a surface model's parts after its shells, and a CSG solid's after its root.
  const isDrawn = (id: StepId): boolean =>
    drawn.has(id) || model.referencesOf(id).some((inner) => drawn.has(inner));
  const missing = [...items].find(
    (id) => !isDrawn(id) && !FACELESS.some((entity) => isA(model, id, entity)),
  );
  return missing === undefined ? null : leftOut(ifcTypeOf(model, missing));
}

/** The items of representations, and those that their mapped items lead to. */
function itemsOf(model: WebIfcModel, representations: readonly StepId[]): Set<StepId> {
  const items = new Set<StepId>();
  const pending = new Set(representations);
  for (const representation of pending) {
    for (const item of recordsAt(model, representation, 'Items')) {
      items.add(item);
      const source = recordAt(model, item, 'MappingSource');
      const mapped = source === null ? null : recordAt(model, source, 'MappedRepresentation');
      if (mapped !== null) pending.add(mapped);
    }
  }
  return items;
}
