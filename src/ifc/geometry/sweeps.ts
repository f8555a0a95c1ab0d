import { isA, recordAt } from '../elements/records.js';
import type { RecordReader } from '../model.js';
import { isTyped, numberOf, type StepId } from '../values.js';
import { isArc, lengthOf, trace, type Curves } from './curves.js';
import type { Vector } from './vectors.js';

// Exporters round the parameter at which a curve ends.
const SLACK = 1e-4;

/** What StartParam and EndParam leave of a sweep's directrix: all, a polyline, or who knows what. */
export function sweptPart(
  model: RecordReader,
  curves: Curves,
  sweep: StepId,
): 'whole' | Vector[] | 'unknown' {
  const limits = ['StartParam', 'EndParam'].map((name) => model.attribute(sweep, name));
  const [start = null, end = null] = limits.map(numberOf);
  const directrix = recordAt(model, sweep, 'Directrix');
  if (directrix === null || (start === null && end === null)) return 'whole';
  const isLength = limits.some((limit) => isTyped(limit) && limit.type.endsWith('LengthMeasure'));
  if (!isA(model, directrix, 'IfcBoundedCurve')) {
    const part = isLength || end === null ? null : curves.between(directrix, start ?? 0, end);
    return part ? trace(part) : 'unknown';
  }
  const pieces = curves
    .piecesOf(directrix)
    ?.map((piece) => (isLength ? { ...piece, span: lengthOf(piece) } : piece));
  if (!pieces) return 'unknown';
  const span = pieces.reduce((sum, piece) => sum + piece.span, 0);
  const [from, to] = [start ?? 0, end ?? span];
  const isNear = (a: number, b: number | null): boolean =>
    b !== null && Math.abs(a - b) <= SLACK * span;
  if (from <= SLACK * span && to >= (1 - SLACK) * span) return 'whole';
  // Some exporters repeat the trims of a trimmed curve, and some write 0 to 1 for any whole curve.
  const [trim1, trim2] = curves.trimsOf(directrix);
  if (isNear(from, trim1) && isNear(to, trim2)) return 'whole';
  const isHabit = from === 0 && to === 1;
  // Exporters disagree on how the segments of an IfcIndexedPolyCurve count.
  const isDoubtful =
    isHabit || (isA(model, directrix, 'IfcIndexedPolyCurve') && pieces.some(isArc));
  const isWithin = from >= 0 && from < to && to <= (1 + SLACK) * span;
  return isWithin && (isLength || !isDoubtful) ? trace(pieces, from, to) : 'unknown';
}
