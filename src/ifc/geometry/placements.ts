import { isA, recordAt } from '../elements/records.js';
import type { RecordReader } from '../model.js';
import { isTyped, type StepId } from '../values.js';
import { isArc, type Curves } from './curves.js';
import { frameIn, placementAt, pointAt, pointIn, WORLD, type Frame } from './frames.js';
import { frameOnGrid, gridOf } from './grid.js';
import type { Vector } from './vectors.js';

interface Placed {
  /** In the model's own axes and length unit. */
  readonly frame: Frame;
  /** Why the frame may be wrong; null if nothing says so. */
  readonly approximate: string | null;
}

const MAX_DEPTH = 1000;
const UNMOVED: Placed = { frame: WORLD, approximate: null };

/**
 * Where object placements lie. web-ifc puts a grid placement at the origin, and forgets what a
 * linear placement is relative to.
 */
export class Placements {
  /** Null for a placement that is damaged, or is relative to one that is. */
  readonly #placed = new Map<StepId, Placed | null>();

  /** `alongCurve` gives the frame of an IfcAxis2PlacementLinear. */
  constructor(
    private readonly model: RecordReader,
    private readonly curves: Curves,
    private readonly alongCurve: (id: StepId) => Frame | null,
  ) {}

  of(id: StepId, depth = 0): Placed | null {
    if (this.#placed.has(id) || depth > MAX_DEPTH) return this.#placed.get(id) ?? null;
    // Marked first, so that a placement which is relative to itself counts as damaged.
    this.#placed.set(id, null);
    const parent = this.#parentOf(id, depth);
    const own = parent && this.#relative(id);
    const placed = own && {
      frame: frameIn(parent.frame, own.frame),
      approximate: own.approximate ?? parent.approximate,
    };
    this.#placed.set(id, placed);
    return placed;
  }

  /** As the origin of `of`. The axes of a local placement, which most are, are not worked out. */
  originOf(id: StepId): Vector | null {
    const { model } = this;
    if (!isA(model, id, 'IfcLocalPlacement')) return this.of(id)?.frame.origin ?? null;
    const parent = this.#parentOf(id, 0);
    if (!parent) return null;
    const relative = recordAt(model, id, 'RelativePlacement', 'IfcPlacement');
    const location = relative === null ? null : pointAt(model, relative, 'Location');
    return pointIn(parent.frame, location ?? WORLD.origin);
  }

  #parentOf(id: StepId, depth: number): Placed | null {
    const { model } = this;
    const grid = gridOf(model, id);
    const [holder, attribute] =
      grid !== undefined && model.isSet(grid, 'ObjectPlacement')
        ? [grid, 'ObjectPlacement']
        : [id, 'PlacementRelTo'];
    if (!model.isSet(holder, attribute)) return UNMOVED;
    const parent = recordAt(model, holder, attribute, 'IfcObjectPlacement');
    return parent === null ? null : this.of(parent, depth + 1);
  }

  #relative(id: StepId): Placed | null {
    const { model } = this;
    if (isA(model, id, 'IfcLinearPlacement')) return this.#linear(id);
    if (!isA(model, id, 'IfcGridPlacement')) {
      return { frame: placementAt(model, id, 'RelativePlacement'), approximate: null };
    }
    const frame = frameOnGrid(model, this.curves, id);
    return frame
      ? { frame, approximate: null }
      : { frame: WORLD, approximate: 'Its place on the grid could not be worked out.' };
  }

  /** web-ifc measures along a few chords of a curve, so the exporter's own result is the better. */
  #linear(id: StepId): Placed | null {
    const { model } = this;
    const relative = recordAt(model, id, 'RelativePlacement');
    const isExact = relative !== null && this.#isOnStraightCurve(relative);
    if (!isExact && recordAt(model, id, 'CartesianPosition') !== null) {
      return { frame: placementAt(model, id, 'CartesianPosition'), approximate: null };
    }
    const frame = relative === null ? null : this.alongCurve(relative);
    const approximate = isExact ? null : 'Its place along a curve is estimated.';
    return frame && { frame, approximate };
  }

  #isOnStraightCurve(placement: StepId): boolean {
    const { model } = this;
    const point = recordAt(model, placement, 'Location');
    if (point === null) return false;
    const along = model.attribute(point, 'DistanceAlong');
    if (isTyped(along) && along.type === 'IfcParameterValue') return false;
    const curve = recordAt(model, point, 'BasisCurve', 'IfcBoundedCurve');
    return this.curves.piecesOf(curve)?.some(isArc) === false;
  }
}
