import { describe, expect, it } from 'vitest';
import { measureOfUnitType, measureOfValueType } from '../../../src/ifc/elements/units/measures.js';
import { toSi } from '../../../src/ifc/elements/units/units.js';
import { allSchemas } from '../../../src/ifc/schema/schema.js';
import { elementsOf, FEET, MILLIMETRES, project, SCHEMAS } from './fixtures.js';

/** Converts in a project that assigns #1. */
async function convert(units: string, valueType: string, value: number, schema?) {
  const elements = await elementsOf(`${project('#1')}\n${units}`, schema);
  const unit = elements.units.ofMeasure(valueType);
  return [unit.symbol, toSi(value, unit), unit.siSymbol];
}

const temperature = (name: string, factor: string, offset: string) => `
  #1=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'${name}',#2,${offset});
  #2=IFCMEASUREWITHUNIT(IFCTHERMODYNAMICTEMPERATUREMEASURE(${factor}),#3);
  #3=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);`;

describe.each(SCHEMAS)('units in %s', (schema) => {
  it.each([
    ['.LENGTHUNIT.,.MILLI.,.METRE.', 'IfcPositiveLengthMeasure', 2800, ['mm', 2.8, 'm']],
    ['.AREAUNIT.,.MILLI.,.SQUARE_METRE.', 'IfcAreaMeasure', 2e6, ['mm²', 2, 'm²']],
    ['.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.', 'IfcVolumeMeasure', 500, ['dm³', 0.5, 'm³']],
    ['.MASSUNIT.,$,.GRAM.', 'IfcMassMeasure', 1500, ['g', 1.5, 'kg']],
    ['.MASSUNIT.,.KILO.,.GRAM.', 'IfcMassMeasure', 1500, ['kg', 1500, 'kg']],
    ['.FORCEUNIT.,.KILO.,.NEWTON.', 'IfcForceMeasure', 2, ['kN', 2000, 'N']],
    [
      '.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.',
      'IfcThermodynamicTemperatureMeasure',
      20,
      ['°C', 293.15, 'K'],
    ],
    ['.LENGTHUNIT.,$,.SECOND.', 'IfcLengthMeasure', 2, ['s', null, null]],
  ])('converts the SI unit %s', async (unit, valueType, value, expected) => {
    expect(await convert(`#1=IFCSIUNIT(*,${unit});`, valueType, value, schema)).toEqual(expected);
  });

  it('follows a unit that is defined by another', async () => {
    const units = `
      #1=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#2);
      #2=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(12.),#3);
      #3=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#4);
      #4=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(25.4),#5);
      #5=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);`;
    expect(await convert(units, 'IfcLengthMeasure', 10, schema)).toEqual(['foot', 3.048, 'm']);
  });

  it('multiplies out a derived unit', async () => {
    const units = `
      #1=IfcDerivedUnit Elements:(#2,#3) | UnitType:.MASSDENSITYUNIT.
      #2=IFCDERIVEDUNITELEMENT(#4,1);
      #3=IFCDERIVEDUNITELEMENT(#5,-3);
      #4=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
      #5=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);`;
    expect(await convert(units, 'IfcMassDensityMeasure', 2.4, schema)).toEqual([
      'g/cm³',
      2400,
      'kg/m³',
    ]);
  });

  it('keeps money in its currency', async () => {
    const units = `#1=IFCMONETARYUNIT(${schema === 'IFC2X3' ? '.EUR.' : "'EUR'"});`;
    expect(await convert(units, 'IfcMonetaryMeasure', 5, schema)).toEqual(['EUR', 5, 'EUR']);
  });
});

describe('temperatures', () => {
  const TYPE = 'IfcThermodynamicTemperatureMeasure';

  it.each([
    ['1.8', '-459.67'],
    ['0.555555555555556', '-459.67'],
    ['0.555555555555556', '255.372222222222'],
  ])('reads Fahrenheit written with factor %s and offset %s', async (factor, offset) => {
    expect(await convert(temperature('degF', factor, offset), TYPE, 68)).toEqual([
      'degF',
      293.15,
      'K',
    ]);
  });

  it('does not take Rankine for Fahrenheit', async () => {
    const [, kelvin] = await convert(temperature('Rankine', '0.555555555555556', '0.'), TYPE, 900);
    expect(kelvin).toBeCloseTo(500, 9);
  });

  it('does not guess which way another offset applies', async () => {
    expect(await convert(temperature('Réaumur', '1.25', '273.15'), TYPE, 1)).toContain(null);
  });

  it('takes a degree within a derived unit as a difference', async () => {
    const units = `
      #1=IfcDerivedUnit Elements:(#2,#3,#4) | UnitType:.THERMALTRANSMITTANCEUNIT.
      #2=IFCDERIVEDUNITELEMENT(#5,1);
      #3=IFCDERIVEDUNITELEMENT(#6,-3);
      #4=IFCDERIVEDUNITELEMENT(#7,-1);
      #5=IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.);
      #6=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);
      #7=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);`;
    expect(await convert(units, 'IfcThermalTransmittanceMeasure', 0.3)).toEqual([
      'W/(m²·K)',
      0.3,
      'W/(m²·K)',
    ]);
  });
});

describe('a unit that is not known gives no SI value', () => {
  it.each([
    ['depends on context', `#1=IFCCONTEXTDEPENDENTUNIT($,.LENGTHUNIT.,'brick');`],
    ['has a dangling factor', `#1=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'brick',#2);`],
    [
      'is defined by itself',
      `#1=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'brick',#2);
       #2=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(2.),#1);`,
    ],
  ])('if it %s', async (_, units) => {
    expect(await convert(units, 'IfcLengthMeasure', 1)).toEqual(['brick', null, null]);
  });

  it('if the project assigns two that disagree', async () => {
    const { units } = await elementsOf(`${project('#1,#2')}
      #1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
      #2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);`);
    expect(units.ofMeasure('IfcLengthMeasure').factor).toBeNull();
  });
});

describe('an undeclared unit', () => {
  it.each([
    ['millimetres', MILLIMETRES, 'IfcPowerMeasure', 1],
    ['millimetres', MILLIMETRES, 'IfcVolumeMeasure', null],
    ['millimetres', MILLIMETRES, 'IfcThermalTransmittanceMeasure', null],
    [
      'metres',
      `${project('#1')}\n#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);`,
      'IfcThermalTransmittanceMeasure',
      1,
    ],
    ['feet', FEET, 'IfcMassMeasure', null],
    ['feet', FEET, 'IfcCountMeasure', 1],
    ['no units', '#1=IfcProject', 'IfcLengthMeasure', null],
  ])('in a project with %s', async (_, text, valueType, factor) => {
    expect((await elementsOf(text)).units.ofMeasure(valueType)).toMatchObject({
      symbol: null,
      factor,
    });
  });
});

describe('the table of measures', () => {
  const members = (kind: 'values' | 'members', ...names: string[]) =>
    allSchemas().flatMap((schema) => names.flatMap((name) => schema.type(name)?.[kind] ?? []));

  it('leaves out only the unit types that SI cannot express', () => {
    const unitTypes = members('values', 'IfcUnitEnum', 'IfcDerivedUnitEnum');
    expect(new Set(unitTypes.filter((name) => !measureOfUnitType(name)))).toEqual(
      new Set([
        'USERDEFINED',
        'COMPOUNDPLANEANGLEUNIT',
        'PHUNIT',
        'SOUNDPOWERLEVELUNIT',
        'SOUNDPRESSURELEVELUNIT',
      ]),
    );
  });

  it('leaves out only the value types that have no physical unit', () => {
    const valueTypes = members('members', 'IfcMeasureValue', 'IfcDerivedMeasureValue');
    const plain = valueTypes.filter((name) => !measureOfValueType(name, 'IFC4'));
    expect(
      [...new Set(plain)]
        .sort()
        .join(' ')
        .replace(/Ifc|Measure/g, ''),
    ).toBe(
      'ComplexNumber CompoundPlaneAngle ContextDependent Count Descriptive Monetary NormalisedRatio Numeric PH ParameterValue PositiveRatio Ratio SoundPowerLevel SoundPressureLevel TimeStamp',
    );
  });
});
