import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { modelOf } from '../support/models.js';
import {
  attribute,
  catalogOf,
  concept,
  entity,
  mvdXml,
  propertySet,
  reference,
  root,
  template,
  templateRule,
  view,
  viewOf,
} from './support.js';

const word = fc.constantFrom('a', 'b', 'c');
const property = fc.record({ Property: word, Value: fc.option(word) });
const set = fc.record({ Set: fc.option(word), properties: fc.array(property, { maxLength: 3 }) });
const wall = fc.record({ Name: fc.option(word), sets: fc.array(set, { maxLength: 3 }) });

const id = fc.constantFrom('Name', 'Set', 'Property', 'Value');
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc
      .tuple(id, word)
      .map(([a, text]) => ({ text: `${a}='${text}'`, test: (row) => row[a] === text })),
    fc.tuple(id, word).map(([a, text]) => ({
      text: `${a}!='${text}'`,
      test: (row) => row[a] != null && row[a] !== text,
    })),
    fc
      .tuple(id, id)
      .map(([a, b]) => ({ text: `${a}=${b}`, test: (row) => row[a] != null && row[a] === row[b] })),
    id.map((a) => ({ text: `${a}[Exists]=FALSE`, test: (row) => row[a] == null })),
    tie('expression').map((a) => ({ text: `NOT (${a.text})`, test: (row) => !a.test(row) })),
    fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => ({
      text: `(${a.text} AND ${b.text})`,
      test: (row) => a.test(row) && b.test(row),
    })),
    fc.tuple(tie('expression'), tie('expression')).map(([a, b]) => ({
      text: `(${a.text} OR ${b.text})`,
      test: (row) => a.test(row) || b.test(row),
    })),
  ),
}));

/** The table of all combinations, which the engine never builds. */
function rowsOf({ Name, sets }) {
  const orNothing = (list) => (list.length > 0 ? list : [{}]);
  return orNothing(sets).flatMap(({ Set, properties = [] }) =>
    orNothing(properties).map((each) => ({ Name, Set, ...each })),
  );
}

function recordsOf(walls) {
  const lines: string[] = [];
  const add = (record) => `#${lines.push(`#${lines.length + 1}=${record};`)}`;
  const text = (value) => (value === null ? '$' : `'${value}'`);
  for (const { Name, sets } of walls) {
    const self = add(`IFCWALL('w',$,${text(Name)},$,$,$,$,$,$)`);
    for (const { Set, properties } of sets) {
      const members = properties.map(({ Property, Value }) =>
        add(`IFCPROPERTYSINGLEVALUE('${Property}',$,${Value ? `IFCLABEL('${Value}')` : '$'},$)`),
      );
      add(
        `IFCRELDEFINESBYPROPERTIES('r',$,$,$,(${self}),${add(`IFCPROPERTYSET('s',$,${text(Set)},$,(${members}))`)})`,
      );
    }
  }
  return lines.join('\n');
}

it('finds a path exactly where the table of all combinations has a row', async () => {
  const values = entity(
    'IfcPropertySingleValue',
    attribute('Property:Name'),
    attribute('Value:NominalValue'),
  );
  const rules = template(
    'T',
    'IfcWall',
    attribute('Name:Name'),
    propertySet(attribute('Set:Name'), attribute('HasProperties', values)),
  );
  const some = (each) => fc.array(each, { minLength: 5, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(some(wall), some(expression), async (walls, expressions) => {
      const concepts = expressions.map(({ text }, index) =>
        concept(`C${index}`, `<Template ref="t"/>${templateRule(text)}`),
      );
      const model = await modelOf(recordsOf(walls));
      const check = viewOf(
        model,
        catalogOf(mvdXml([rules], [view('V', [root('IfcWall', concepts)])])),
      );
      const ids = model.idsOf('IfcWall');
      const expected = walls.map((each) => expressions.map(({ test }) => rowsOf(each).some(test)));
      expect(ids.map((each) => check.findingsOf(each).map(({ holds }) => holds))).toEqual(expected);
      expect(
        ids.map((each) => expressions.map((_, index) => check.explain(each, index).rules[0].holds)),
      ).toEqual(expected);
      model.close();
    }),
    { numRuns: 60 },
  );
});

describe('branches that share rule ids', () => {
  const records = `
    #1=IFCWALL('a',$,$,$,$,$,$,$,$);
    #2=IFCWALLTYPE('b',$,$,$,$,(#20),$,$,$,.SHEAR.);
    #3=IFCRELDEFINESBYTYPE('c',$,$,$,(#1),#2);
    #4=IFCRELDEFINESBYPROPERTIES('d',$,$,$,(#1),#10);
    #10=IFCPROPERTYSET('e',$,'Common',$,(#11,#12));
    #11=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.F.),$);
    #12=IFCPROPERTYSINGLEVALUE('Rating',$,$,$);
    #20=IFCPROPERTYSET('f',$,'Other',$,(#21));
    #21=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.T.),$);`;
  const single = (...types) =>
    entity(
      'IfcPropertySingleValue',
      attribute('Property:Name'),
      attribute('Value:NominalValue', ...types),
    );
  const sets = (...rules) =>
    template('Sets', 'IfcPropertySet', attribute('Set:Name'), attribute('HasProperties', ...rules));
  const own = propertySet(reference('sets'));
  const ofType = attribute(
    'IsTypedBy',
    entity(
      'IfcRelDefinesByType',
      attribute(
        'RelatingType',
        entity(
          'IfcTypeObject',
          attribute('HasPropertySets', entity('IfcPropertySet', reference('sets'))),
        ),
      ),
    ),
  );
  const both = template('T', 'IfcWall', own, ofType);
  const layouts = [
    [[both, sets(single())], ['t']],
    [
      [template('A', 'IfcWall', own), template('B', 'IfcWall', ofType), sets(single())],
      ['a', 'b'],
    ],
    [[both, sets(single('IfcLabel'), single('IfcBoolean'))], ['t']],
  ];

  it.each([
    ["Set='Common' AND Property='IsExternal' AND Value=FALSE", true],
    ["Set='Other' AND Property='LoadBearing' AND Value=TRUE", true],
    ["Property='Rating' AND Value[Exists]=FALSE", true],
    ["Set='Common' AND Property='IsExternal' AND Value=TRUE", false],
    ["Set='Common' AND Property='LoadBearing'", false],
    ["Property='Rating' AND Value[Exists]=TRUE", false],
    ["Property='IsExternal' AND Value[Exists]=FALSE", false],
  ])('give all their values from one of them: %s', async (parameters, expected) => {
    const model = await modelOf(records);
    for (const [templates, uuids] of layouts) {
      const uses = uuids.map((uuid) => `<Template ref="${uuid}"/>`).join('');
      const roots = [root('IfcWall', [concept('C', uses + templateRule(parameters))])];
      const check = viewOf(model, catalogOf(mvdXml(templates, [view('V', roots)])));
      expect(check.findingsOf(1)[0].holds).toBe(expected);
    }
    model.close();
  });
});
