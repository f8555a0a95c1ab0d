import { describe, expect, it } from 'vitest';
import { stepFile } from '../../support/models.js';
import { findingsOf, open, refusalOf, wall } from './support.js';

const file = stepFile(wall(1));
const withFileName = (fields: string) => file.replace(/FILE_NAME.*/, () => `FILE_NAME(${fields});`);

describe('the header', () => {
  it('gives each field', async () => {
    const { header } = await open(
      withFileName("'H\\X\\E4user','2024-05-06T07:08:09',('A','B'),('O'),'pre','sys','auth'"),
    );
    expect(header).toEqual({
      description: ['ViewDefinition [DesignTransferView]'],
      viewDefinition: 'DesignTransferView',
      name: 'Häuser',
      timeStamp: '2024-05-06T07:08:09',
      authors: ['A', 'B'],
      organizations: ['O'],
      preprocessorVersion: 'pre',
      originatingSystem: 'sys',
      authorization: 'auth',
      schemaIdentifier: 'IFC4',
    });
  });

  it.each([
    ["$,'',($),(),*", null, []],
    ["'C:\\jobs\\S\\',$,'A'", 'C:\\jobs\\S\\', ['A']],
    ["'O'Neill',$,('D'Arcy')", "O'Neill", ["D'Arcy"]],
  ])('reads FILE_NAME(%s)', async (fields, name, authors) => {
    const model = await open(withFileName(fields));
    expect(model.header).toMatchObject({ name, authors });
    expect(findingsOf(model)).toEqual([]);
  });

  it('reports an entry that cannot be read, and reads the others', async () => {
    const model = await open(withFileName("'a' @"));
    expect(findingsOf(model)).toEqual([
      'MALFORMED_FILE 4: The header is malformed: a string is not closed.',
    ]);
    expect([model.schema.name, model.idsOf('IfcWall')]).toEqual(['IFC4', [1]]);
  });

  it.each([
    ['Ifc2x3_TC1', 'IFC2X3', true],
    [' IFC4 ADD2 TC1 ', 'IFC4', true],
    ['IFC4 { 1 0 10303 }', 'IFC4', true],
    ["OTHER','IFC4.3", 'IFC4X3', true],
    ['IFC4X3_ADD1', 'IFC4X3', true],
    ['IFC4X2', 'IFC4X3', false],
    ['IFC2X4_RC3', 'IFC4', false],
    ['IFC2X_FINAL', 'IFC2X3', false],
  ])('reads the schema %j as %s', async (identifier, name, exact) => {
    const model = await open(stepFile('#1=IFCDIRECTION((1.,0.));', identifier));
    expect(model.schema.name).toBe(name);
    expect(model.diagnostics().map(({ code }) => code)).toEqual(
      exact ? [] : ['SCHEMA_APPROXIMATED'],
    );
  });

  it.each([
    [stepFile('', 'AUTOMOTIVE_DESIGN'), 'The file has the unknown schema "AUTOMOTIVE_DESIGN"'],
    [stepFile('', 'IFC20_LONGFORM'), 'The file has the unknown schema "IFC20_LONGFORM"'],
    [stepFile('', 'IFC5'), 'The file has the unknown schema "IFC5"'],
    [file.replace(/FILE_SCHEMA.*/, ''), 'The header names no schema in FILE_SCHEMA'],
  ])('refuses an unknown schema (%#)', async (text, cause) => {
    expect(await refusalOf(open(text))).toBe(
      `UNKNOWN_SCHEMA: ${cause}. IFC2X3, IFC4 and IFC4X3 can be read.`,
    );
  });
});

describe('sections', () => {
  const two = stepFile(`${wall(1)}\n${wall(2)}`);
  it.each([
    ['two DATA sections', two.replace('#2', "ENDSEC;DATA('b',('IFC4'));#2"), undefined],
    ['a comment before everything', `/* it's mine */\n${two}`, undefined],
    ['padding after the end', `${two}\x1a\0\0\0`, undefined],
    ['a signature', `${two}SIGNATURE\nMIIG/+a=\nENDSEC;`, undefined],
    ['no semicolons after keywords', two.replace(/(ENDSEC|DATA|HEADER);/g, '$1'), undefined],
    [
      'no trailer',
      two.replace('END-ISO-10303-21;', ''),
      '10: The file does not end with "END-ISO-10303-21;", so it may be cut short.',
    ],
    ['no ENDSEC', two.replace('ENDSEC;\nEND', 'END'), '10: The data is not closed by "ENDSEC;".'],
    [
      'a record after the end',
      file + wall(2),
      '11: Records stand outside a DATA section. They are read all the same.',
    ],
  ])('reads a file with %s', async (_, text, finding) => {
    const model = await open(text);
    expect(model.idsOf('IfcWall')).toEqual([1, 2]);
    expect(findingsOf(model)).toEqual(finding ? [`MALFORMED_FILE ${finding}`] : []);
  });

  it('says so if there are no records', async () => {
    expect(findingsOf(await open(stepFile('')))).toEqual([
      'MALFORMED_FILE 10: The file holds no records.',
    ]);
  });

  it('refuses two files that were joined', async () => {
    expect(await refusalOf(open(file + file))).toBe(
      'SEVERAL_MODELS: The file holds several models: another starts on line 11.',
    );
  });

  it('is not taken in by a trailer within a string', async () => {
    const cut = stepFile(wall(1, "'ENDSEC;END-ISO-10303-21;'")).replace(/21;'[^]*/, '21;');
    expect(await refusalOf(open(cut))).toMatch(/^FILE_TRUNCATED/);
  });

  it.each(['\n', '\r\n', '\r'])('counts lines that end with %j', async (lineEnd) => {
    const records = `${wall(1, "\n'a\nb'")}\n/*\n*/\n${wall(2, "\n'a'")}\n${wall(3)}`;
    const model = await open(stepFile(records).replaceAll('\n', lineEnd));
    expect([1, 2, 3].map((id) => model.lineOf(id))).toEqual([8, 13, 15]);
  });
});
