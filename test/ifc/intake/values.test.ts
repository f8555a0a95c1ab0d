import { describe, expect, it } from 'vitest';
import { stepFile } from '../../support/models.js';
import { findingsOf, open, recordOf } from './support.js';

const typed = (type: string, value: unknown) => ({ kind: 'typed', type, value });
const enumeration = (value: string) => ({ kind: 'enumeration', value });

/** The value, if the attribute after it is still in its place, and the findings. */
async function read(written: string, encoding: BufferEncoding = 'utf8') {
  const file = stepFile(`#1=IFCPROPERTYSINGLEVALUE('P',$,${written},#1000);
    #1000=IFCMONETARYUNIT('EUR');`);
  const model = await open(Buffer.from(file, encoding));
  expect(model.attribute(1, 'Unit')).toEqual({ kind: 'reference', id: 1000 });
  return [model.attribute(1, 'NominalValue'), ...findingsOf(model)];
}

describe('legal values', () => {
  it.each<[string, unknown]>([
    ['+1.', 1],
    ['1.e5', 1e5],
    ['1e5', 1e5],
    ['1E-5', 1e-5],
    ['-.5', -0.5],
    ['1.5D2', 150],
    ['1.E+005', 1e5],
    ['1.7E308', 1.7e308],
    ['007', 7],
    ['4294967297', 4294967297],
    ['IFCINTEGER(-12345678901234567890)', typed('IfcInteger', -12345678901234567000)],
    ["IFCLABEL('1.5')", typed('IfcLabel', '1.5')],
    ['ifcPositiveLengthMeasure ( 1.5 )', typed('IfcPositiveLengthMeasure', 1.5)],
    ['IFCBOOLEAN(.t.)', typed('IfcBoolean', true)],
    ['IFCBOOLEAN(.FALSE.)', typed('IfcBoolean', false)],
    ['IFCLOGICAL(.U.)', typed('IfcLogical', enumeration('UNKNOWN'))],
    ['IFCNULLSTYLE(.NULL.)', typed('IfcNullStyle', enumeration('NULL'))],
    ['IFCCOMPLEXNUMBER((1.5,2.))', typed('IfcComplexNumber', [1.5, 2])],
    ['IFCBINARY("0aF")', typed('IfcBinary', '0AF')],
    ['""', ''],
    ['.not_defined.', enumeration('NOT_DEFINED')],
    ["((),( ),'',*,$)", [[], [], '', null, null]],
    ['*', null],
    ["/* ', */ 1 /* ); */", 1],
    ['1\r\n2.\n5', 12.5],
    ["'\\X\\80\\X\\E9\\X\\00.'", '\x80é\0.'],
    ["'\\X2\\D83EDDF1\\X0\\\\S\\''", '🧱§'],
    ["'\\PE\\\\S\\0\\S\\\\\\S\\ '", 'Ам\xa0'],
    ["'C:\\\\S\\\\'", 'C:\\S\\'],
    ["'\\X2\\00\nE9\\X\r\n0\\'\n''", "é'"],
    ["'\ufeffa byte-order mark comes first'", '\ufeffa byte-order mark comes first'],
  ])('%j', async (written, value) => expect(await read(written)).toEqual([value]));

  it('reads tokens of more than 65,535 bytes', async () => {
    expect(await read(`1.${'0'.repeat(70_000)}`)).toEqual([1]);
    const text = "é'🧱".repeat(40_000);
    expect(await read(`IFCTEXT('${text.replaceAll("'", "''")}')`)).toEqual([
      typed('IfcText', text),
    ]);
  });

  it('judges the encoding of each string alone', async () => {
    expect(await read("('\xc3\xa9','caf\xe9 \x80')", 'latin1')).toEqual([['é', 'café €']]);
    // A word with no plain letter is read the same way, but is more likely of another code page.
    expect(await read("('\xc3\xa9','\xe9\x80')", 'latin1')).toEqual([
      ['é', 'é€'],
      expect.stringMatching(/^ENCODING_UNCERTAIN 8: Text such as "é€" is read as Windows-1252/),
    ]);
  });

  it('keeps attributes in place around `*`, whether or not the schema derives them', async () => {
    const model = await open(
      stepFile(`#1=IFCSIUNIT(*,.LENGTHUNIT.,*,.METRE.);
        #2=IFCSIUNIT($,.LENGTHUNIT.,$,.METRE.);
        #3=IFCSIUNIT(#1,.LENGTHUNIT.,$,.METRE.);`),
    );
    const rest = [enumeration('LENGTHUNIT'), null, enumeration('METRE')];
    expect([1, 2, 3].map((id) => recordOf(model, id).values.slice(1))).toEqual([rest, rest, rest]);
    expect(findingsOf(model)).toEqual([]);
  });
});

describe('bad values', () => {
  it.each(['NaN', '-inf', '1.#INF', '-1.#IND00', '-nan(ind)', '1.E400', '1.2.3', '1.E'])(
    '%s is not a number',
    async (word) => {
      expect(await read(`IFCREAL(${word})`)).toEqual([
        typed('IfcReal', null),
        `INVALID_NUMBER 8: #1 has an invalid number, "${word}", in NominalValue.`,
      ]);
    },
  );

  it.each<[string, unknown, string]>([
    ['', null, 'INVALID_VALUE 8: #1 has an empty value'],
    ['None', null, 'INVALID_VALUE 8: #1 has an invalid value, "None",'],
    ['(1,2,)', [1, 2], 'INVALID_VALUE 8: #1 has a comma at the end of a list'],
    ['IFCREAL(1,5)', null, 'INVALID_VALUE 8: #1 has 2 values in one IFCREAL'],
    ['#-1', null, 'INVALID_VALUE 8: #1 has an invalid reference, "#-1",'],
    [
      '#9007199254740993',
      null,
      'INVALID_VALUE 8: #1 has an invalid reference, "#9007199254740993",',
    ],
    ['"0G"', null, 'INVALID_VALUE 8: #1 has an invalid binary, "0G",'],
    [
      'IFCFOO(1.5)',
      typed('IFCFOO', 1.5),
      'UNKNOWN_TYPE 8: #1 has a value of the type IFCFOO, which IFC4 does not define,',
    ],
    ["'\\X\\E9\\'", 'é\\', 'INVALID_ESCAPE 8: #1 has an invalid escape, "\\",'],
    [
      "'\\X2\\0E9\\X0\\'",
      '\\X2\\0E9\\X0\\',
      'INVALID_ESCAPE 8: #1 has an invalid escape, "\\X2\\0E9\\X0\\",',
    ],
    [
      "'\\X2\\D83E\\X0\\'",
      '\ufffd',
      'INVALID_ESCAPE 8: #1 has an invalid escape, "\\X2\\D83E\\X0\\",',
    ],
  ])('%j', async (written, value, finding) => {
    expect(await read(written)).toEqual([value, `${finding} in NominalValue.`]);
  });
});
