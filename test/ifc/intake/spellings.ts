/** Random models, and a writer that spells them in any way that ISO 10303-21 allows. */
import fc from 'fast-check';
import iconv from 'iconv-lite';
import type { Value } from '../../../src/ifc/values.js';

export interface WrittenRecord {
  id: number;
  entity: string;
  values: Value[];
}

const character = fc.oneof(
  fc.constantFrom(..."'\\/*;#=(),$ SXP0§é€Ж\n"),
  fc.string({ unit: 'grapheme-ascii', minLength: 1, maxLength: 1 }),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
);
const text = fc.string({ unit: character, maxLength: 12 });
const real = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((n) => n / 8),
);
const typed = (type: string, value: fc.Arbitrary<Value>) =>
  value.map((inner): Value => ({ kind: 'typed', type, value: inner }));
const measure = fc.oneof(
  typed('IfcLabel', text),
  typed('IfcReal', real),
  typed('IfcInteger', fc.maxSafeInteger()),
  typed('IfcBoolean', fc.boolean()),
  typed('IfcComplexNumber', fc.tuple(real, real)),
);
const id = fc.oneof(fc.nat(50), fc.nat(), fc.maxSafeNat());

export const models: fc.Arbitrary<WrittenRecord[]> = fc
  .uniqueArray(id, { minLength: 2, maxLength: 8 })
  .chain(([unit, ...others]) => {
    const reference = fc.option(fc.constant<Value>({ kind: 'reference', id: unit! }));
    const content = fc.oneof(
      fc.tuple(
        fc.constant('IfcPropertySingleValue'),
        fc.tuple(text, fc.option(text), measure, reference),
      ),
      fc.tuple(
        fc.constant('IfcPropertyListValue'),
        fc.tuple(text, fc.option(text), fc.array(measure, { maxLength: 3 }), reference),
      ),
      fc.tuple(
        fc.constant('IfcCartesianPointList3D'),
        fc.tuple(fc.array(fc.tuple(real, real, real), { maxLength: 3 })),
      ),
    );
    const name = (value: string): Value => ({ kind: 'enumeration', value });
    return fc.tuple(
      fc.constant({
        id: unit!,
        entity: 'IfcSIUnit',
        values: [null, name('LENGTHUNIT'), null, name('METRE')],
      }),
      ...others.map((other) => content.map(([entity, values]) => ({ id: other, entity, values }))),
    );
  });

/** The choices are taken in turn, round and round; 0 always picks the usual spelling. */
export const choices = fc.array(fc.oneof(fc.constant(0), fc.nat(1000)), {
  minLength: 1,
  maxLength: 60,
  size: 'max',
});

export function spell(records: readonly WrittenRecord[], numbers: readonly number[]) {
  let turn = 0;
  const pick = <T>(...options: T[]) => options[numbers[turn++ % numbers.length]! % options.length]!;
  const encoding = pick('utf8', 'utf8', 'windows-1252', 'utf-16le', 'utf-16be', 'utf-32le');
  const addBOM = encoding !== 'windows-1252' && pick(false, true);
  const lineEnd = pick('\n', '\r\n', '\r');
  // Half of the files are tidy enough for the scan's quick path.
  const tidy = pick(true, false);
  const gap = () =>
    tidy ? pick('', '', '', ' ', lineEnd) : pick('', ' ', '\t', lineEnd, "/* '#1=A(); */", '/**/');
  const cased = (word: string) =>
    tidy ? word.toUpperCase() : pick(word.toUpperCase(), word, word.toLowerCase());
  const wrapped = (token: string) => {
    const at = tidy ? 0 : pick(0, 0, 0, 1, 2, 3, 5, 8);
    const characters = [...token];
    return at > 0 && at < characters.length ? characters.toSpliced(at, 0, lineEnd).join('') : token;
  };
  const hex = (code: number, width: number) => cased(code.toString(16).padStart(width, '0'));

  function spellCharacter(one: string) {
    const code = one.codePointAt(0)!;
    const options = [];
    const isRaw = code >= 32 && (encoding !== 'windows-1252' || code < 127);
    if (isRaw) options.push(one.replace(/['\\]/, '$&$&'));
    // A letter at the end cannot be taken for the start of a UTF-8 sequence.
    if (!isRaw && code === 0xe9) options.push(one);
    if (code < 256) options.push(`\\X\\${hex(code, 2)}`);
    options.push(
      `\\X2\\${one
        .split('')
        .map((unit) => hex(unit.charCodeAt(0), 4))
        .join('')}\\X0\\`,
    );
    options.push(`\\X4\\${hex(code, 8)}\\X0\\`);
    for (const [page, part] of [
      ['A', 1],
      ['E', 5],
    ] as const) {
      const byte = iconv.encode(one, `iso-8859-${part}`)[0]!;
      if (byte >= 0xa0 && byte < 0xff)
        options.push(`\\P${page}\\\\S\\${String.fromCharCode(byte - 128)}`);
    }
    return tidy ? pick(options[0]!, options[0]!, options[1]!) : pick(...options);
  }

  function spellNumber(value: number) {
    const digits = pick(String(Math.abs(value)), Math.abs(value).toExponential());
    const sign = value < 0 || Object.is(value, -0) ? '-' : pick('', '', '', '+');
    const pointed = digits.includes('.') ? digits : digits.replace(/e|$/, '.$&');
    return sign + pick('', '', '00') + cased(value === 0 ? pointed : pick(pointed, digits));
  }

  const list = (values: readonly Value[]): string =>
    `(${gap()}${values.map((value) => gap() + spellValue(value) + gap()).join()})`;
  const number = (value: number) => wrapped(`#${pick('', '', '', '0')}${value}`);

  function spellValue(value: Value): string {
    if (value === null) return pick('$', '$', '$', '*');
    if (typeof value === 'string') return wrapped(`'${[...value].map(spellCharacter).join('')}'`);
    if (typeof value === 'number') return wrapped(spellNumber(value));
    if (typeof value === 'boolean') return cased(value ? '.T.' : '.F.');
    if (!('kind' in value)) return list(value);
    if (value.kind === 'reference') return number(value.id);
    if (value.kind === 'enumeration') return wrapped(cased(`.${value.value}.`));
    return wrapped(cased(value.type)) + gap() + list([value.value]);
  }

  let file = '';
  const add = (statement: string) => (file += `${statement}${gap()};${pick(lineEnd, '')}${gap()}`);
  const keyword = (word: string) => add(wrapped(cased(word)));
  ['ISO-10303-21', 'HEADER'].forEach(keyword);
  add(cased('File_Schema') + gap() + list([[cased('Ifc4')]]));
  ['ENDSEC', 'DATA'].forEach(keyword);
  const lines = new Map<number, number>();
  for (const { id, entity, values } of records) {
    lines.set(id, file.split(lineEnd).length);
    add(`${number(id)}${gap()}=${gap()}${wrapped(cased(entity))}${gap()}${list(values)}`);
  }
  ['ENDSEC', 'END-ISO-10303-21'].forEach(keyword);
  return { bytes: iconv.encode(file, encoding, { addBOM }), lines };
}
