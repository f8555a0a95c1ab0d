import { isA, recordAt, recordsAt } from '../elements/records.js';
import type { RecordReader } from '../model.js';
import { numberOf, type StepId } from '../values.js';
import { angleOf, isArc, reversed, TURN, withinTurn, type Curves, type Piece } from './curves.js';
import { areParallel, directionAt, frameAt, vectorOf, Z, type Frame } from './frames.js';
import { add, cross, distance, dot, normalize, scale, subtract, type Vector } from './vectors.js';

// How many offset curves a grid axis may be away from a curve of its own.
const MAX_OFFSET_CURVES = 100;
// Beyond this, trying every piece of one axis against every piece of the other takes too long.
const MAX_PAIRS = 100_000;

/** The grid whose axes an IfcGridPlacement names. */
export function gridOf(model: RecordReader, placement: StepId): StepId | undefined {
  return recordsAt(model, placement, 'PlacementLocation')
    .flatMap((intersection) => recordsAt(model, intersection, 'IntersectingAxes'))
    .flatMap((axis) => ['PartOfU', 'PartOfV', 'PartOfW'].flatMap((row) => model.inverse(axis, row)))
    .at(0);
}

/** An IfcGridPlacement within its grid. Null unless its axes are lines and arcs that meet. */
export function frameOnGrid(model: RecordReader, curves: Curves, placement: StepId): Frame | null {
  const intersectionAt = (attribute: string): Crossing | null => {
    const id = recordAt(model, placement, attribute, 'IfcVirtualGridIntersection');
    return id === null ? null : intersect(model, curves, id);
  };
  const location = intersectionAt('PlacementLocation');
  if (!location) return null;
  const { point, tangent } = location;
  if (!model.isSet(placement, 'PlacementRefDirection')) return frameAt(point, Z, tangent);
  const target = intersectionAt('PlacementRefDirection')?.point;
  const reference = target
    ? subtract(target, point)
    : directionAt(model, placement, 'PlacementRefDirection');
  return reference && !areParallel(reference, Z) ? frameAt(point, Z, reference) : null;
}

interface Crossing {
  readonly point: Vector;
  /** The direction of the first axis there. */
  readonly tangent: Vector;
}

function intersect(model: RecordReader, curves: Curves, id: StepId): Crossing | null {
  const offsets = vectorOf(model.attribute(id, 'OffsetDistances'));
  const [first = [], second = []] = recordsAt(model, id, 'IntersectingAxes').map((axis, index) =>
    piecesOfAxis(model, curves, axis, offsets[index] ?? 0),
  );
  if (first.length * second.length > MAX_PAIRS) return null;
  // Axes are often drawn short of each other, so the crossing nearest to what is drawn counts.
  let best: (Crossing & { readonly miss: number }) | null = null;
  for (const a of first) {
    for (const b of second) {
      for (const point of crossings(a, b)) {
        const miss = beyond(a, point) + beyond(b, point);
        if (miss < (best?.miss ?? Infinity)) {
          best = { point: [point[0], point[1], offsets[2]], tangent: tangentAt(a, point), miss };
        }
      }
    }
  }
  return best;
}

/** An axis in its own sense, moved to its left by the offset. */
function piecesOfAxis(model: RecordReader, curves: Curves, axis: StepId, offset: number): Piece[] {
  let curve = recordAt(model, axis, 'AxisCurve');
  let curveOffset = 0;
  for (let count = 0; count < MAX_OFFSET_CURVES; count++) {
    if (curve === null || !isA(model, curve, 'IfcOffsetCurve2D')) break;
    curveOffset += numberOf(model.attribute(curve, 'Distance')) ?? 0;
    curve = recordAt(model, curve, 'BasisCurve');
  }
  const pieces = (curves.piecesOf(curve) ?? []).map((piece) => toLeft(piece, curveOffset));
  const sensed = model.attribute(axis, 'SameSense') === false ? reversed(pieces) : pieces;
  return sensed.map((piece) => toLeft(piece, offset));
}

function toLeft(piece: Piece, offset: number): Piece {
  if (isArc(piece)) {
    const anticlockwise = Math.sign(piece.sweep * piece.frame.axes[2][2]);
    return { ...piece, radius: piece.radius - anticlockwise * offset };
  }
  const shift = scale(cross(Z, tangentAt(piece, piece.from)), offset);
  return { ...piece, from: add(piece.from, shift), to: add(piece.to, shift) };
}

function tangentAt(piece: Piece, point: Vector): Vector {
  if (!isArc(piece)) return normalize(subtract(piece.to, piece.from));
  const { origin, axes } = piece.frame;
  return normalize(scale(cross(axes[2], subtract(point, origin)), piece.sweep));
}

/** How far past the ends of a piece a point of its line or circle lies. */
function beyond(piece: Piece, point: Vector): number {
  if (!isArc(piece)) {
    const { from, to } = piece;
    return (distance(from, point) + distance(point, to) - distance(from, to)) / 2;
  }
  const { frame, radius, start, sweep } = piece;
  const angle = withinTurn(Math.sign(sweep) * (angleOf(frame, point) - start));
  return Math.abs(radius) * Math.max(0, Math.min(angle - Math.abs(sweep), TURN - angle));
}

/** Where the whole lines or circles of two pieces meet. Not a number where they do not. */
function crossings(a: Piece, b: Piece): Vector[] {
  if (!isArc(a)) {
    const along = tangentAt(a, a.from);
    if (isArc(b)) return crossingsOfCircle(b.frame.origin, b.radius, a.from, along);
    const other = tangentAt(b, b.from);
    if (areParallel(along, other)) return [];
    const reach = cross(subtract(b.from, a.from), other)[2] / cross(along, other)[2];
    return [add(a.from, scale(along, reach))];
  }
  if (!isArc(b)) return crossings(b, a);
  // Two circles meet on a line across the one that joins their centres.
  const centre = a.frame.origin;
  const join = subtract(b.frame.origin, centre);
  const part = 0.5 + (a.radius ** 2 - b.radius ** 2) / (2 * dot(join, join));
  const across = normalize(cross(Z, join));
  return crossingsOfCircle(centre, a.radius, add(centre, scale(join, part)), across);
}

function crossingsOfCircle(centre: Vector, radius: number, from: Vector, along: Vector): Vector[] {
  const foot = add(from, scale(along, dot(subtract(centre, from), along)));
  const half = Math.sqrt(radius ** 2 - distance(foot, centre) ** 2);
  return [add(foot, scale(along, half)), add(foot, scale(along, -half))];
}
