import type { FlatMesh, PlacedGeometry } from 'web-ifc';
import { recordAt, recordsAt, textAt } from '../elements/records.js';
import type { WebIfcModel } from '../reader/loaded-model.js';
import { referencesIn, type StepId } from '../values.js';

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

export const VERTEX_SIZE = 6;
const MAX_SHAPE_DEPTH = 1000;

// Records that cannot lead back to themselves, and that hold most of a model's bulk.
const LEAVES = [
  'IfcCartesianPoint',
  'IfcDirection',
  'IfcIndexedPolyCurve',
  'IfcParameterizedProfileDef',
  'IfcPlacement',
  'IfcPolyline',
  'IfcRepresentationContext',
  'IfcTessellatedItem',
  'IfcTopologicalRepresentationItem',
];

/**
 * Turns the products of one model into triangles. A damaged shape can make web-ifc trap, and the
 * other products are meshed all the same, so use it on a copy of the model that is thrown away.
 */
export class Mesher {
  readonly #endless = new Map<StepId, boolean>();

  constructor(private readonly model: WebIfcModel) {}

  /** Empty if the product has nothing that web-ifc can turn into triangles. */
  partsOf(product: StepId): MeshPart[] {
    const { model } = this;
    const id = model.webIfcIdOf(product);
    if (id === undefined || recordAt(model, product, 'Representation') === null) return [];
    const parts = this.#hasEndlessShape(product)
      ? []
      : (unlessTrapped(() => streamParts(model, id)) ?? []);
    if (parts.length < 2) return parts;
    // web-ifc draws every representation, so a clearance volume would hide the door inside it.
    const besideBody = itemsBesideBody(model, product);
    const body = parts.filter(({ item }) => !besideBody.has(item));
    return body.length > 0 ? body : parts;
  }

  /** Where a product is placed, as a column-major matrix in the model's own axes and length unit. */
  placementOf(product: StepId): readonly number[] | null {
    const { model } = this;
    const placement = recordAt(model, product, 'ObjectPlacement', 'IfcObjectPlacement');
    const id = placement === null ? undefined : model.webIfcIdOf(placement);
    if (placement === null || id === undefined || this.#isEndless(placement, 0)) return null;
    const matrix = unlessTrapped(() => model.api.GetWorldTransformMatrix(model.handle, id));
    return matrix?.every(Number.isFinite) ? matrix : null;
  }

  /** web-ifc never returns from a boolean result that is its own operand. */
  #hasEndlessShape(product: StepId): boolean {
    const { model } = this;
    const openings = model
      .referrers(product, 'IfcRelVoidsElement', 'RelatingBuildingElement')
      .flatMap((voids) => recordsAt(model, voids, 'RelatedOpeningElement'));
    return [product, ...openings]
      .flatMap((id) => recordsAt(model, id, 'Representation'))
      .some((shape) => this.#isEndless(shape, 0));
  }

  #isEndless(id: StepId, depth: number): boolean {
    const entity = this.model.entityOf(id);
    if (!entity || LEAVES.some((leaf) => entity.lineage.has(leaf))) return false;
    let endless = this.#endless.get(id);
    if (endless === undefined) {
      // While its own references are followed, to reach it again is to have gone round.
      this.#endless.set(id, true);
      endless =
        depth > MAX_SHAPE_DEPTH ||
        [...entity.attributes.keys()]
          .flatMap((name) => referencesIn(this.model.attribute(id, name)))
          .some((next) => this.#isEndless(next, depth + 1));
      this.#endless.set(id, endless);
    }
    return endless;
  }
}

function streamParts(model: WebIfcModel, webIfcId: number): (MeshPart & { item: StepId })[] {
  const parts: (MeshPart & { item: StepId })[] = [];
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

/** The items that only other representations than the 'Body' hold; none if there is no body. */
function itemsBesideBody(model: WebIfcModel, product: StepId): Set<StepId> {
  const all = recordsAt(model, product, 'Representation').flatMap((shape) =>
    recordsAt(model, shape, 'Representations'),
  );
  const bodies = all.filter((id) => textAt(model, id, 'RepresentationIdentifier') === 'Body');
  if (bodies.length === 0 || bodies.length === all.length) return new Set();
  const items = itemsOf(model, all);
  for (const item of itemsOf(model, bodies)) items.delete(item);
  return items;
}

/** Also through mapped items. */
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
