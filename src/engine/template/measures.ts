import { measureOfValueType } from '../../ifc/elements/units/measures.js';
import { NAMED_SI_UNITS, PREFIXES } from '../../ifc/elements/units/si.js';
import { Units } from '../../ifc/elements/units/units.js';
import type { RecordReader } from '../../ifc/model.js';
import { isReference, numberOf } from '../../ifc/values.js';
import { Undecided } from '../diagnostics.js';
import type { Bound, Quantity } from '../expression/compare.js';
import type { DefaultUnit } from '../library.js';

const ZERO_CELSIUS = 273.15;

/** Gives one model's numbers in the units that an mvdXML file declares. */
export class Measures {
  readonly #units: Units;
  #precision: number | undefined;

  constructor(readonly model: RecordReader) {
    this.#units = new Units(model);
  }

  /** With no default unit of its kind, a number is compared as the model has it. */
  quantity(amount: number, { type, owner }: Bound, defaults: readonly DefaultUnit[]): Quantity {
    const unitType = measureOfValueType(type)?.unitType;
    if (unitType === undefined) return { amount, tolerance: 0 };
    const own = this.model.attribute(owner, 'Unit');
    const tolerance = unitType === 'LENGTHUNIT' && !isReference(own) ? this.#lengthPrecision() : 0;
    const wanted = defaults.find((unit) => unit.unitType === unitType);
    if (!wanted) return { amount, tolerance };
    const from = isReference(own)
      ? this.#units.ofRecord(own.id, type)
      : this.#units.ofMeasure(type);
    if (from.factor === null) {
      throw new Undecided(`The model does not say in which unit #${owner} gives its ${type}.`);
    }
    const to = scaleOf(wanted);
    return {
      amount: (amount * from.factor + (from.offset - to.offset)) / to.factor,
      tolerance: (tolerance * from.factor) / to.factor,
    };
  }

  /** The finest that a geometric context states, in the project's unit of length. */
  #lengthPrecision(): number {
    const { model } = this;
    this.#precision ??= model
      .idsOf('IfcGeometricRepresentationContext')
      .map((id) => numberOf(model.attribute(id, 'Precision')) ?? 0)
      .reduce((finest, each) => (each > 0 && (finest === 0 || each < finest) ? each : finest), 0);
    return this.#precision;
  }
}

function scaleOf({ unitType, si }: DefaultUnit): { factor: number; offset: number } {
  const unit = NAMED_SI_UNITS.find((each) => each.name === si?.name && each.unitType === unitType);
  const exponent = si?.prefix ? PREFIXES.get(si.prefix)?.[1] : 0;
  if (!unit || exponent === undefined) {
    throw new Undecided(
      `The default ${unitType} is no IfcSIUnit of that type, and is not evaluated.`,
    );
  }
  const power = unit.name === 'SQUARE_METRE' ? 2 : unit.name === 'CUBIC_METRE' ? 3 : 1;
  return {
    factor: 10 ** (exponent * power - (unit.name === 'GRAM' ? 3 : 0)),
    offset: unit.name === 'DEGREE_CELSIUS' ? ZERO_CELSIUS : 0,
  };
}
