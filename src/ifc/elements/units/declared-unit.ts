import type { RecordReader } from '../../model.js';
import { referencesIn, type StepId } from '../../values.js';
import { numberAt, recordAt, textAt } from '../records.js';
import {
  dimensionsOfProduct,
  sameDimensions,
  siUnitNamed,
  symbolOfProduct,
  ZERO_CELSIUS,
  type Dimensions,
} from './si.js';

/** The SI value is `value * factor + offset`. */
export interface Scale {
  readonly factor: number;
  readonly offset: number;
  readonly dimensions: Dimensions;
  /** The context-dependent unit, such as pieces, that stands in for an SI unit. */
  readonly counts?: string;
}

/** What an IfcUnit record says. */
export interface DeclaredUnit {
  readonly unitType: string | null;
  readonly symbol: string | null;
  /** Null for money, and for a unit that cannot be traced back to SI. */
  readonly scale: Scale | null;
}

export const MONETARY = 'MONETARYUNIT';

type Definition = Omit<DeclaredUnit, 'unitType'>;
type Resolve = (id: StepId | null) => DeclaredUnit | undefined;

const TEMPERATURE = [0, 0, 0, 0, 1, 0, 0];
const CELSIUS = { factor: 1, offset: ZERO_CELSIUS, dimensions: TEMPERATURE };
const FAHRENHEIT = { factor: 5 / 9, offset: (459.67 * 5) / 9, dimensions: TEMPERATURE };

/** `resolve` reads the units that this one is defined by. */
export function readUnit(model: RecordReader, id: StepId, resolve: Resolve): DeclaredUnit {
  const unitType = textAt(model, id, 'UnitType');
  switch (model.entityOf(id)?.name) {
    case 'IfcSIUnit':
      return { unitType, ...siUnit(model, id) };
    case 'IfcConversionBasedUnit':
    case 'IfcConversionBasedUnitWithOffset':
      return { unitType, ...convertedUnit(model, id, resolve) };
    case 'IfcDerivedUnit':
      return { unitType, ...derivedUnit(model, id, resolve) };
    case 'IfcMonetaryUnit':
      return { unitType: MONETARY, symbol: textAt(model, id, 'Currency'), scale: null };
    case 'IfcContextDependentUnit':
      return { unitType, ...countingUnit(model, id) };
    default:
      return { unitType, symbol: textAt(model, id, 'Name'), scale: null };
  }
}

function siUnit(model: RecordReader, id: StepId): Definition {
  const unit = siUnitNamed(textAt(model, id, 'Name'), textAt(model, id, 'Prefix'));
  if (!unit) return { symbol: null, scale: null };
  const { symbol, factor, offset, dimensions } = unit;
  return { symbol, scale: { factor, offset, dimensions } };
}

/** Only a unit with no dimension counts things: a length in bricks has no size that we know. */
function countingUnit(model: RecordReader, id: StepId): Definition {
  const symbol = textAt(model, id, 'Name');
  const exponents = recordAt(model, id, 'Dimensions');
  const hasDimension =
    exponents !== null &&
    [...(model.entityOf(exponents)?.attributes.keys() ?? [])].some((name) =>
      numberAt(model, exponents, name),
    );
  if (!symbol || hasDimension) return { symbol, scale: null };
  const dimensions = dimensionsOfProduct([]);
  return { symbol, scale: { factor: 1, offset: 0, dimensions, counts: symbol } };
}

function convertedUnit(model: RecordReader, id: StepId, resolve: Resolve): Definition {
  const symbol = textAt(model, id, 'Name');
  const conversion = recordAt(model, id, 'ConversionFactor');
  const ratio = numberAt(model, conversion, 'ValueComponent');
  const base = resolve(recordAt(model, conversion, 'UnitComponent'))?.scale;
  if (ratio === null || ratio <= 0 || !base) return { symbol, scale: null };
  const scale = { ...base, factor: ratio * base.factor };
  const offset = numberAt(model, id, 'ConversionOffset') ?? 0;
  if (sameDimensions(base.dimensions, TEMPERATURE)) {
    return { symbol, scale: temperatureScale(symbol ?? '', scale, offset) };
  }
  return { symbol, scale: offset === 0 ? scale : null };
}

/**
 * Files disagree on which way a factor and an offset apply: buildingSMART's own example writes
 * Fahrenheit as 1.8 K with an offset of -459.67, the inverse of how a foot is written. So the scale
 * is recognised by the size of its degree, and any other unit with an offset is left unconverted.
 */
function temperatureScale(name: string, scale: Scale, offset: number): Scale | null {
  const near = (a: number, b: number): boolean => Math.abs(a / b - 1) < 1e-3;
  const shifted = offset !== 0 || scale.offset !== 0;
  if (near(scale.factor, 1.8) || near(scale.factor, FAHRENHEIT.factor)) {
    if (shifted || /fahrenheit|^(°|deg\w*\W?)?F$/i.test(name)) return FAHRENHEIT;
  }
  if (offset === 0) return scale;
  return scale.factor === 1 && near(Math.abs(offset), CELSIUS.offset) ? CELSIUS : null;
}

function derivedUnit(model: RecordReader, id: StepId, resolve: Resolve): Definition {
  const parts: { symbol: string; scale: Scale; power: number }[] = [];
  const unknown = { symbol: textAt(model, id, 'UserDefinedType'), scale: null };
  for (const element of referencesIn(model.attribute(id, 'Elements'))) {
    const unit = resolve(recordAt(model, element, 'Unit'));
    const power = numberAt(model, element, 'Exponent');
    if (!unit?.scale || unit.scale.counts || power === null) return unknown;
    parts.push({ symbol: unit.symbol ?? '?', scale: unit.scale, power });
  }
  if (parts.length === 0) return unknown;
  return {
    symbol: symbolOfProduct(parts.map(({ symbol, power }) => [symbol, power])),
    scale: {
      factor: parts.reduce((product, { scale, power }) => product * scale.factor ** power, 1),
      // Within a product, a degree is a difference of temperatures.
      offset: 0,
      dimensions: dimensionsOfProduct(parts.map(({ scale, power }) => [scale.dimensions, power])),
    },
  };
}
