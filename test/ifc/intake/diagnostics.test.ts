import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { stepFile } from '../../support/models.js';
import { findingsOf, open, recordOf, wall } from './support.js';

const findings = async (records: string) => findingsOf(await open(stepFile(records)));

describe('a broken record', () => {
  const lost = (name: string) => `. Its attributes from ${name} on are read as unset`;
  it.each<[string, string, unknown, string | null, string]>([
    [
      'no semicolon',
      wall(2).slice(0, -1),
      'Wall',
      'tag',
      'is malformed: expected ";", but the record ends',
    ],
    [
      'no closing bracket',
      wall(2).replace(');', ';'),
      'Wall',
      'tag',
      'is malformed: expected "," or ")", but found ";"',
    ],
    [
      'a bracket too many',
      wall(2).replace(');', '));'),
      'Wall',
      'tag',
      'is malformed: expected ";", but found ");"',
    ],
    [
      'an open list',
      wall(2, "('Wall'").replace("'tag',$", '$'),
      ['Wall', ...Array(5).fill(null)],
      null,
      'is malformed: expected "," or ")", but found ";"' + lost('Description'),
    ],
    [
      'a stray apostrophe',
      wall(2, "'Bob's wall'"),
      "Bob's wall",
      'tag',
      'has an apostrophe that is not doubled',
    ],
    [
      'a doubled §',
      wall(2, "'\\S\\'' 4'"),
      '§ 4',
      'tag',
      'has an apostrophe that is doubled after \\S\\',
    ],
    ['a length in feet', wall(2, "'8''"), "8'", 'tag', 'has an apostrophe that is not doubled'],
    [
      'an open string',
      wall(2).replace("'tag'", "'tag"),
      'Wall',
      null,
      `is malformed: a string is not closed${lost('Tag')}`,
    ],
    [
      'an open comment',
      wall(2, "'Wall',/*"),
      'Wall',
      null,
      `is malformed: a comment is not closed${lost('Description')}`,
    ],
    [
      'no comma',
      wall(2).replace(",'tag'", " 'tag'"),
      'Wall',
      null,
      `is malformed: expected "," or ")", but found "'tag',$);"${lost('Representation')}`,
    ],
  ])('with %s keeps what it can, and spoils no other', async (_, broken, name, tag, clause) => {
    const model = await open(stepFile([wall(1), broken, wall(3)].join('\n')));
    const read = (id: number) => [model.attribute(id, 'Name'), model.attribute(id, 'Tag')];
    expect([read(1), read(3), model.lineOf(3)]).toEqual([['Wall', 'tag'], ['Wall', 'tag'], 10]);
    expect(read(2)).toEqual([name, tag]);
    expect(findingsOf(model)).toEqual([`MALFORMED_RECORD 9: #2 ${clause}.`]);
  });

  it('does not bring back a record that is commented out', async () => {
    const model = await open(stepFile(`#1=IFCWALL(@);\n/*\n${wall(2)}\n*/${wall(3)}`));
    expect(model.idsOf('IfcWall')).toEqual([1, 3]);
  });

  it('is skipped, with a word, if it has no proper start', async () => {
    expect(await findings(`#1 IFCWALL($);\n${wall(2)}\n<<<<<<< HEAD\n${wall(3)}`)).toEqual([
      'MALFORMED_RECORD 8: #1 is skipped: expected "=", but found "IFCWALL($);".',
      'MALFORMED_FILE 10: Text is skipped: expected a record, but found "<<<<<<< HEAD".',
    ]);
  });
});

describe('entities', () => {
  it('reports those that the schema lacks, and references to them do not dangle', async () => {
    const model = await open(
      stepFile(`#1=FILE_NAME('x');
        #2=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT($,.METRE.));
        #3=IFCUNITASSIGNMENT((#1,#2));`),
    );
    expect(findingsOf(model)).toEqual([
      'UNKNOWN_ENTITY 8: #1 has the unknown entity type FILE_NAME, which IFC4 does not define.',
      'UNKNOWN_ENTITY 9: #2 has the unknown entity type (IFCNAMEDUNIT+IFCSIUNIT), which IFC4 does not define.',
    ]);
    expect([model.entityOf(1), model.lineOf(1)]).toEqual([undefined, 8]);
    expect(model.attribute(3, 'Units')).toHaveLength(2);
  });

  it('reports too many attributes, and a `*` that the schema does not derive', async () => {
    expect(await findings('#1=IFCDIRECTION((1.,0.),$);\n#2=IFCDIRECTION(*);')).toEqual([
      'ATTRIBUTE_COUNT 8: #1 has 2 attributes, expected 1 for IfcDirection.',
      'MISSING_ATTRIBUTE 9: #2 lacks the required DirectionRatios of IfcDirection.',
    ]);
  });
});

describe('record numbers', () => {
  it('lets the last of two records with one number count, everywhere', async () => {
    const model = await open(stepFile(`#1=IFCPLANE(#99);\n${wall(1)}`));
    expect(findingsOf(model)).toEqual([
      'DUPLICATE_ID 9: #1 is a duplicate id: line 8 has it too, with other content, which this record replaces.',
    ]);
    expect([model.attribute(1, 'Name'), model.lineOf(1)]).toEqual(['Wall', 9]);
    expect([...model.countsByEntity()]).toEqual([['IfcWall', 1]]);
    expect(model.referrers(99, 'IfcPlane', 'Position')).toEqual([]);
  });

  it("answers with the file's numbers, however large, and with #0", async () => {
    const ids = [2 ** 53 - 1, 2 ** 32 + 1, 1e9, 1, 0];
    const lines = ids.map((id) => `#00${id}=IFCPOLYLINE((#${2 ** 40}));`);
    const model = await open(stepFile(lines.join('\n')));
    expect(model.idsOf('IfcPolyline')).toEqual(ids.toReversed());
    expect(model.referrers(2 ** 40, 'IfcCurve', 'Points')).toEqual([]);
    expect(model.referrers(2 ** 40, 'IfcPolyline', 'Points')).toEqual(ids.toReversed());
    expect(recordOf(model, 0).values).toEqual([[{ kind: 'reference', id: 2 ** 40 }]]);
    expect(model.diagnostics()[1]).toEqual({
      code: 'DANGLING_REFERENCE',
      message: '#4294967297 refers to missing #1099511627776 in Points.',
      line: 9,
      expressId: 4294967297,
      count: 1,
    });
  });

  it('finds a duplicate GlobalId under another spelling', async () => {
    const respelt = wall(1).replace('#1=IFCWALL', '#2=IfcWall').replace("'0", "'\\X\\30");
    expect(await findings(`${wall(1)}\n${respelt}`)).toEqual([
      `DUPLICATE_GLOBAL_ID 9: #2 has the duplicate GlobalId ${'1'.padStart(22, '0')}, which #1 on line 8 has too.`,
    ]);
  });
});

describe('cycles', () => {
  const walls = `${wall(1)}${wall(2)}`;
  it.each([
    [`${walls}#3=IFCRELNESTS('a',$,$,$,#1,(#1));`, 'a nesting cycle through #1 → #1'],
    [
      `${walls}#3=IFCRELAGGREGATES('a',$,$,$,#1,(#2));#4=IFCRELCONTAINEDINSPATIALSTRUCTURE('b',$,$,$,(#1),#2);`,
      'an aggregation and containment cycle through #1 → #2 → #1',
    ],
    [
      '#1=IFCLOCALPLACEMENT(#2,#3);#2=IFCLOCALPLACEMENT(#1,#3);#3=IFCDIRECTION((1.));',
      'a placement cycle through #1 → #2 → #1',
    ],
    [
      '#1=IFCMAPPEDITEM(#2,#4);#2=IFCREPRESENTATIONMAP(#4,#3);#3=IFCSHAPEREPRESENTATION(#4,$,$,(#1));#4=IFCDIRECTION((1.));',
      'a mapped item cycle through #1 → #2 → #3 → #1',
    ],
    ["#1=IFCCOMPLEXPROPERTY('a',$,'b',(#1));", 'a complex property cycle through #1 → #1'],
    ['#1=IFCCSGSOLID(#1);', 'a reference cycle through #1 → #1'],
  ])('%#: %s', async (records, cycle) => {
    expect(await findings(records)).toEqual([`CYCLE 8: There is ${cycle}.`]);
  });

  it('follows one of 50,000 records', async () => {
    const ring = Array.from(
      { length: 50_000 },
      (_, n) => `#${n + 1}=IFCCSGSOLID(#${((n + 1) % 50_000) + 1});`,
    );
    expect(await findings(ring.join('\n'))).toEqual([
      'CYCLE 8: There is a reference cycle through #1 → #2 → #3 → #4 → #5 → #6 → #7 → #8 → … → #1.',
    ]);
  });

  it('sees none in two space boundaries that face each other', async () => {
    const boundary = (id: number, other: number) =>
      `#${id}=IFCRELSPACEBOUNDARY2NDLEVEL('${id}',$,$,$,#1,#2,$,.PHYSICAL.,.INTERNAL.,$,#${other});`;
    expect(await findings(walls + boundary(3, 4) + boundary(4, 3))).toEqual([]);
  });
});

it('doubts Windows-1252 for text in another script, and for no other', async () => {
  const named = async (name: string, encoding: string) => {
    const walls = [1, 2, 3, 4, 5].map((id) => wall(id, `'${name} ${id}'`));
    return findingsOf(await open(iconv.encode(stepFile(walls.join('\n')), encoding)));
  };
  expect(await named('Стена', 'windows-1251')).toEqual([
    'ENCODING_UNCERTAIN 8: Text such as "Ñòåíà 1" is read as Windows-1252, but seems to be in another code page. Name it with --encoding, or save the file as UTF-8.',
  ]);
  expect(await named('Стена', 'utf8')).toEqual([]);
  expect(await named('Größe', 'windows-1252')).toEqual([]);
});

it('lists a hundred of a kind, counts the rest, and hides no other kind', async () => {
  const planes = Array.from({ length: 250 }, (_, n) => `#${n + 1}=IFCPLANE(#999);`);
  const listed = (await open(stepFile(`${planes.join('\n')}\n#300=IFCFOO();`))).diagnostics();
  expect(listed).toHaveLength(102);
  expect(listed.slice(100)).toMatchObject([
    { code: 'UNKNOWN_ENTITY', count: 1 },
    {
      code: 'DANGLING_REFERENCE',
      count: 150,
      line: null,
      expressId: null,
      message: '150 more of this kind, 250 in all.',
    },
  ]);
});
