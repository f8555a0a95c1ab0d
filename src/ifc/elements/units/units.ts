import { cached } from '../../../common/cached.js';
import type { RecordReader } from '../../model.js';
import type { StepId } from '../../values.js';
import { recordAt, recordsAt } from '../records.js';
import { MONETARY, readUnit, type DeclaredUnit } from './declared-unit.js';
import { measureOfUnitType, measureOfValueType, type Measure } from './measures.js';
import { BASE_SYMBOLS, sameDimensions, symbolOfProduct } from './si.js';

/** How the numbers of one value are to be read. The SI value is `value * factor + offset`. */
export interface Unit {
  /** The file's unit; null if it declares none. */
  readonly symbol: string | null;
  /** The currency, for money. Null for a plain number, and where there is no SI value. */
  readonly siSymbol: string | null;
  /** Null if there is no SI value. */
  readonly factor: number | null;
  readonly offset: number;
}

export interface ProjectUnit extends Unit {
  readonly expressId: StepId;
  readonly unitType: string | null;
}

const PLAIN: Unit = { symbol: null, siSymbol: null, factor: 1, offset: 0 };
const UNKNOWN: Unit = { ...PLAIN, factor: null };
const MAX_DEFINITION_DEPTH = 16;

/** Null if the unit cannot be traced back to SI. */
export function toSi(value: number, { factor, offset }: Unit): number | null {
  if (factor === null) return null;
  if (factor === 1 && offset === 0) return value;
  // The last digits are noise of the conversion: 2800 mm is 2.8 m, not 2.8000000000000003.
  const converted = Number((value * factor + offset).toPrecision(15));
  return Number.isFinite(converted) ? converted : null;
}

/** The units of one model revision. Its caches hold one entry for each unit and value type. */
export class Units {
  readonly #declared = new Map<StepId, DeclaredUnit | undefined>();
  readonly #byValueType = new Map<string, Unit>();
  #assignment: readonly StepId[] | undefined;

  constructor(private readonly model: RecordReader) {}

  /** The project's unit for a value type such as IfcLengthMeasure. */
  ofMeasure(valueType: string): Unit {
    return cached(this.#byValueType, valueType, () => this.#projectUnit(valueType));
  }

  /** The unit of a value that names its own. */
  ofRecord(id: StepId, valueType: string | null): Unit {
    const measure = valueType === null ? undefined : measureOfValueType(valueType);
    return interpret(this.#read(id), measure);
  }

  /** The project's unit assignment, in the file's order. */
  assigned(): ProjectUnit[] {
    return this.#assignedIds().map((id) => ({
      expressId: id,
      unitType: this.#read(id)?.unitType ?? null,
      ...this.ofRecord(id, null),
    }));
  }

  #projectUnit(valueType: string): Unit {
    if (valueType === 'IfcMonetaryMeasure') {
      const currency = this.#assignedTo(MONETARY);
      return currency ? interpret(currency, undefined) : PLAIN;
    }
    const measure = measureOfValueType(valueType);
    if (!measure) return PLAIN;
    const declared = this.#assignedTo(measure.unitType);
    if (declared) return interpret(declared, measure);
    return this.#impliesSi(measure) ? { ...PLAIN, siSymbol: measure.siSymbol } : UNKNOWN;
  }

  /**
   * Exporters leave most units undeclared. SI is taken for granted only in a metric project whose
   * other units agree: an area in a project that declares nothing but millimetres may be in either.
   */
  #impliesSi({ parts }: Measure): boolean {
    const length = this.#assignedTo('LENGTHUNIT');
    if (!length?.scale || !Number.isInteger(Math.log10(length.scale.factor))) return false;
    return parts.every(({ name, unitType }) => {
      const declared = this.#assignedTo(unitType) ?? (name.endsWith('METRE') ? length : undefined);
      return declared === undefined || declared.scale?.factor === 1;
    });
  }

  #assignedTo(unitType: string): DeclaredUnit | undefined {
    const [first, ...others] = this.#assignedIds()
      .map((id) => this.#read(id))
      .filter((unit) => unit?.unitType === unitType);
    const agree = others.every(
      (other) => other?.symbol === first?.symbol && other?.scale?.factor === first?.scale?.factor,
    );
    return agree ? first : { unitType, symbol: null, scale: null };
  }

  #assignedIds(): readonly StepId[] {
    const { model } = this;
    if (this.#assignment) return this.#assignment;
    // A library of types has a context, but no project.
    const assignment = [...model.idsOf('IfcProject'), ...model.idsOf('IfcContext')]
      .map((context) => recordAt(model, context, 'UnitsInContext'))
      .find((id) => id !== null);
    this.#assignment = assignment === undefined ? [] : recordsAt(model, assignment, 'Units');
    return this.#assignment;
  }

  #read(id: StepId | null, depth = 0): DeclaredUnit | undefined {
    if (id === null) return undefined;
    if (this.#declared.has(id) || depth > MAX_DEFINITION_DEPTH) return this.#declared.get(id);
    // Marked first, so that a unit defined by itself has no scale.
    this.#declared.set(id, undefined);
    const unit = readUnit(this.model, id, (other) => this.#read(other, depth + 1));
    this.#declared.set(id, unit);
    return unit;
  }
}

function interpret(declared: DeclaredUnit | undefined, expected: Measure | undefined): Unit {
  if (!declared) return UNKNOWN;
  const { unitType, symbol, scale } = declared;
  if (unitType === MONETARY && !expected) return { ...PLAIN, symbol, siSymbol: symbol };
  const measure = expected ?? measureOfUnitType(unitType ?? '');
  if (!scale || (measure && !sameDimensions(measure.dimensions, scale.dimensions))) {
    return { ...UNKNOWN, symbol };
  }
  const { factor, offset, dimensions } = scale;
  const siSymbol =
    measure?.siSymbol ??
    symbolOfProduct(BASE_SYMBOLS.map((base, index) => [base, dimensions[index] ?? 0]));
  return {
    // Exporters spell W/(m²·K) as kg/(K·s³), which no reader would recognise.
    symbol: measure && factor === 1 && /[·/]/.test(symbol ?? '') ? siSymbol : symbol,
    siSymbol: siSymbol === '1' ? null : siSymbol,
    factor,
    offset,
  };
}
