import type { SchemaName } from '../../schema/schema.js';
import {
  dimensionsOfProduct,
  NAMED_SI_UNITS,
  SUPERSCRIPTS,
  type Dimensions,
  type NamedSiUnit,
} from './si.js';

/** A kind of physical quantity. */
export interface Measure {
  /** As in IfcUnitEnum or IfcDerivedUnitEnum. */
  readonly unitType: string;
  readonly siSymbol: string;
  readonly dimensions: Dimensions;
  /** The named units that make up its SI unit. */
  readonly parts: readonly NamedSiUnit[];
}

const DERIVED_SYMBOLS = {
  ACCELERATION: 'm/s²',
  ANGULARVELOCITY: 'rad/s',
  AREADENSITY: 'kg/m²',
  CURVATURE: 'rad/m',
  DYNAMICVISCOSITY: 'Pa·s',
  HEATFLUXDENSITY: 'W/m²',
  HEATINGVALUE: 'J/kg',
  INTEGERCOUNTRATE: '1/s',
  IONCONCENTRATION: 'kg/m³',
  ISOTHERMALMOISTURECAPACITY: 'm³/kg',
  KINEMATICVISCOSITY: 'm²/s',
  LINEARFORCE: 'N/m',
  LINEARMOMENT: 'N·m/m',
  LINEARSTIFFNESS: 'N/m',
  LINEARVELOCITY: 'm/s',
  LUMINOUSINTENSITYDISTRIBUTION: 'cd/lm',
  MASSDENSITY: 'kg/m³',
  MASSFLOWRATE: 'kg/s',
  MASSPERLENGTH: 'kg/m',
  MODULUSOFELASTICITY: 'Pa',
  MODULUSOFLINEARSUBGRADEREACTION: 'N/m²',
  MODULUSOFROTATIONALSUBGRADEREACTION: 'N·m/(m·rad)',
  MODULUSOFSUBGRADEREACTION: 'N/m³',
  MOISTUREDIFFUSIVITY: 'm³/s',
  MOLECULARWEIGHT: 'kg/mol',
  MOMENTOFINERTIA: 'm⁴',
  PLANARFORCE: 'Pa',
  ROTATIONALFREQUENCY: 'Hz',
  ROTATIONALMASS: 'kg·m²',
  ROTATIONALSTIFFNESS: 'N·m/rad',
  SECTIONAREAINTEGRAL: 'm⁵',
  SECTIONMODULUS: 'm³',
  SHEARMODULUS: 'Pa',
  SOUNDPOWER: 'W',
  SOUNDPRESSURE: 'Pa',
  SPECIFICHEATCAPACITY: 'J/(kg·K)',
  TEMPERATUREGRADIENT: 'K/m',
  TEMPERATURERATEOFCHANGE: 'K/s',
  THERMALADMITTANCE: 'W/(m²·K)',
  THERMALCONDUCTANCE: 'W/(m·K)',
  THERMALEXPANSIONCOEFFICIENT: '1/K',
  THERMALRESISTANCE: 'm²·K/W',
  THERMALTRANSMITTANCE: 'W/(m²·K)',
  TORQUE: 'N·m',
  VAPORPERMEABILITY: 'kg/(s·m·Pa)',
  VOLUMETRICFLOWRATE: 'm³/s',
  WARPINGCONSTANT: 'm⁶',
  WARPINGMOMENT: 'N·m²',
};

/** IfcAreaMeasure goes with AREAUNIT, and so on, but for these. */
const IRREGULAR = new Map([
  ['POSITIVELENGTH', 'LENGTH'],
  ['NONNEGATIVELENGTH', 'LENGTH'],
  ['POSITIVEPLANEANGLE', 'PLANEANGLE'],
  ['SECTIONALAREAINTEGRAL', 'SECTIONAREAINTEGRAL'],
  ['THERMALCONDUCTIVITY', 'THERMALCONDUCTANCE'],
]);

// IFC names the gram, but the coherent unit of mass is the kilogram.
const COHERENT = new Map(
  NAMED_SI_UNITS.filter(({ name }) => name !== 'DEGREE_CELSIUS').map((unit) => [
    unit.name === 'GRAM' ? 'kg' : unit.symbol,
    unit,
  ]),
);

function powerOf(term: string): [NamedSiUnit, number] {
  const whole = COHERENT.get(term);
  if (whole) return [whole, 1];
  const base = COHERENT.get(term.slice(0, -1));
  if (!base) throw new Error(`${term} is not an SI unit.`);
  return [base, SUPERSCRIPTS.indexOf(term.slice(-1))];
}

function measure(unitType: string, siSymbol: string): [string, Measure] {
  const powers = siSymbol.split('/').flatMap((side, below) =>
    (side.match(/[^·()1]+/g) ?? []).map(powerOf).map(([unit, power]) => ({
      unit,
      power: below ? -power : power,
    })),
  );
  const dimensions = dimensionsOfProduct(powers.map(({ unit, power }) => [unit.dimensions, power]));
  return [unitType, { unitType, siSymbol, dimensions, parts: powers.map(({ unit }) => unit) }];
}

const MEASURES = new Map([
  ...[...COHERENT].map(([symbol, { unitType }]) => measure(unitType, symbol)),
  ...Object.entries(DERIVED_SYMBOLS).map(([name, symbol]) => measure(`${name}UNIT`, symbol)),
]);

export function measureOfUnitType(unitType: string): Measure | undefined {
  return MEASURES.get(unitType);
}

/** IFC2X3 gives these in decibels. IFC4 made them watts and pascals, and added types for levels. */
const LEVELS_IN_IFC2X3 = ['SOUNDPOWER', 'SOUNDPRESSURE'];

/** Undefined for the types that have no physical unit: counts, ratios, levels, reals, money. */
export function measureOfValueType(valueType: string, schema: SchemaName): Measure | undefined {
  const name = /^IFC(.+)MEASURE$/.exec(valueType.toUpperCase())?.[1] ?? '';
  if (schema === 'IFC2X3' && LEVELS_IN_IFC2X3.includes(name)) return undefined;
  return MEASURES.get(`${IRREGULAR.get(name) ?? name}UNIT`);
}
