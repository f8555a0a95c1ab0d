/** The exponents of length, mass, time, current, temperature, amount and luminous intensity. */
export type Dimensions = readonly number[];

export interface NamedSiUnit {
  /** As in IfcSIUnitName. */
  readonly name: string;
  readonly symbol: string;
  /** As in IfcUnitEnum. */
  readonly unitType: string;
  readonly dimensions: Dimensions;
}

function named(name: string, symbol: string, unitType: string, ...powers: number[]): NamedSiUnit {
  const dimensions = Array.from({ length: 7 }, (_, index) => powers[index] ?? 0);
  return { name, symbol, unitType: `${unitType}UNIT`, dimensions };
}

/** In the order of `Dimensions`. */
export const BASE_SYMBOLS = ['m', 'kg', 's', 'A', 'K', 'mol', 'cd'];

export const NAMED_SI_UNITS: readonly NamedSiUnit[] = [
  named('METRE', 'm', 'LENGTH', 1),
  named('SQUARE_METRE', 'm²', 'AREA', 2),
  named('CUBIC_METRE', 'm³', 'VOLUME', 3),
  named('GRAM', 'g', 'MASS', 0, 1),
  named('SECOND', 's', 'TIME', 0, 0, 1),
  named('AMPERE', 'A', 'ELECTRICCURRENT', 0, 0, 0, 1),
  named('KELVIN', 'K', 'THERMODYNAMICTEMPERATURE', 0, 0, 0, 0, 1),
  named('DEGREE_CELSIUS', '°C', 'THERMODYNAMICTEMPERATURE', 0, 0, 0, 0, 1),
  named('MOLE', 'mol', 'AMOUNTOFSUBSTANCE', 0, 0, 0, 0, 0, 1),
  named('CANDELA', 'cd', 'LUMINOUSINTENSITY', 0, 0, 0, 0, 0, 0, 1),
  named('RADIAN', 'rad', 'PLANEANGLE'),
  named('STERADIAN', 'sr', 'SOLIDANGLE'),
  named('HERTZ', 'Hz', 'FREQUENCY', 0, 0, -1),
  named('NEWTON', 'N', 'FORCE', 1, 1, -2),
  named('PASCAL', 'Pa', 'PRESSURE', -1, 1, -2),
  named('JOULE', 'J', 'ENERGY', 2, 1, -2),
  named('WATT', 'W', 'POWER', 2, 1, -3),
  named('COULOMB', 'C', 'ELECTRICCHARGE', 0, 0, 1, 1),
  named('VOLT', 'V', 'ELECTRICVOLTAGE', 2, 1, -3, -1),
  named('FARAD', 'F', 'ELECTRICCAPACITANCE', -2, -1, 4, 2),
  named('OHM', 'Ω', 'ELECTRICRESISTANCE', 2, 1, -3, -2),
  named('SIEMENS', 'S', 'ELECTRICCONDUCTANCE', -2, -1, 3, 2),
  named('WEBER', 'Wb', 'MAGNETICFLUX', 2, 1, -2, -1),
  named('TESLA', 'T', 'MAGNETICFLUXDENSITY', 0, 1, -2, -1),
  named('HENRY', 'H', 'INDUCTANCE', 2, 1, -2, -2),
  named('LUMEN', 'lm', 'LUMINOUSFLUX', 0, 0, 0, 0, 0, 0, 1),
  named('LUX', 'lx', 'ILLUMINANCE', -2, 0, 0, 0, 0, 0, 1),
  named('BECQUEREL', 'Bq', 'RADIOACTIVITY', 0, 0, -1),
  named('GRAY', 'Gy', 'ABSORBEDDOSE', 2, 0, -2),
  named('SIEVERT', 'Sv', 'DOSEEQUIVALENT', 2, 0, -2),
];

/** By IfcSIPrefix: the symbol and the power of ten. */
const PREFIXES: ReadonlyMap<string, readonly [string, number]> = new Map([
  ['EXA', ['E', 18]],
  ['PETA', ['P', 15]],
  ['TERA', ['T', 12]],
  ['GIGA', ['G', 9]],
  ['MEGA', ['M', 6]],
  ['KILO', ['k', 3]],
  ['HECTO', ['h', 2]],
  ['DECA', ['da', 1]],
  ['DECI', ['d', -1]],
  ['CENTI', ['c', -2]],
  ['MILLI', ['m', -3]],
  ['MICRO', ['µ', -6]],
  ['NANO', ['n', -9]],
  ['PICO', ['p', -12]],
  ['FEMTO', ['f', -15]],
  ['ATTO', ['a', -18]],
]);

export const ZERO_CELSIUS = 273.15;

/** What an IfcSIUnit stands for. Its SI value is `value * factor + offset`. */
export function siUnitNamed(
  name: string | null,
  prefixName: string | null,
): (NamedSiUnit & { readonly factor: number; readonly offset: number }) | undefined {
  const unit = NAMED_SI_UNITS.find((each) => each.name === name);
  const prefix = prefixName === null ? (['', 0] as const) : PREFIXES.get(prefixName);
  if (!unit || !prefix) return undefined;
  // The prefix belongs to the metre: a MILLI SQUARE_METRE is a mm², a millionth of a m².
  const power = name === 'SQUARE_METRE' ? 2 : name === 'CUBIC_METRE' ? 3 : 1;
  const exponent = prefix[1] * power - (name === 'GRAM' ? 3 : 0);
  return {
    ...unit,
    symbol: prefix[0] + unit.symbol,
    factor: Number(`1e${exponent}`),
    offset: name === 'DEGREE_CELSIUS' ? ZERO_CELSIUS : 0,
  };
}

export function dimensionsOfProduct(factors: readonly (readonly [Dimensions, number])[]): number[] {
  return BASE_SYMBOLS.map((_, index) =>
    factors.reduce((sum, [dimensions, power]) => sum + (dimensions[index] ?? 0) * power, 0),
  );
}

export function sameDimensions(a: Dimensions, b: Dimensions): boolean {
  return a.every((power, index) => power === b[index]);
}

export const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Writes a product of powers as `kg/(s³·K)`. */
export function symbolOfProduct(factors: readonly (readonly [string, number])[]): string {
  const side = (sign: number): string[] =>
    factors
      .filter(([, power]) => Math.sign(power) === sign)
      .map(([symbol, power]) => raised(symbol, Math.abs(power)));
  const above = side(1).join('·') || '1';
  const below = side(-1);
  if (below.length === 0) return above;
  return below.length === 1 ? `${above}/${below.join('')}` : `${above}/(${below.join('·')})`;
}

function raised(symbol: string, power: number): string {
  if (power === 1) return symbol;
  const base = /^[\p{L}°]+$/u.test(symbol) ? symbol : `(${symbol})`;
  return base + String(power).replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)));
}
