import { describe, expect, it } from 'vitest';
import { modelOf } from '../support/models.js';
import {
  attribute,
  catalogOf,
  constraint,
  entity,
  explained,
  mvdXml,
  outcomes,
  propertySet,
  reference,
  template,
} from './support.js';

const model = await modelOf(`
#1=IFCWALL('a',$,'North',$,$,#30,$,'A1',.SHEAR.);
#2=IFCWALL('b',$,$,$,$,#32,$,'A1',$);
#3=IFCWALL('c',$,'South',$,$,#999,$,'A3',$);
#4=IFCSLAB('d',$,'Floor',$,$,$,$,'A3',$);
#10=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
#11=IFCPROPERTYSINGLEVALUE('Rating',$,IFCLABEL('F30'),$);
#12=IFCPROPERTYLISTVALUE('Colours',$,(IFCLABEL('red'),IFCLABEL('blue')),$);
#13=IFCPROPERTYSET('e',$,'Common',$,(#10,#11,#12));
#14=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#1),#13);
#15=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.F.),$);
#16=IFCPROPERTYSET('g',$,'Common',$,(#15,#11));
#17=IFCPROPERTYSET('h',$,'Other',$,(#10));
#18=IFCRELDEFINESBYPROPERTIES('i',$,$,$,(#2),IFCPROPERTYSETDEFINITIONSET((#17,#16)));
#20=IFCWALLTYPE('j',$,'Brick',$,$,$,$,$,$,.SHEAR.);
#21=IFCRELDEFINESBYTYPE('k',$,$,$,(#1),#20);
#30=IFCLOCALPLACEMENT(#31,#40);
#31=IFCLOCALPLACEMENT(#30,#40);
#32=IFCLOCALPLACEMENT(#33,#40);
#33=IFCLOCALPLACEMENT($,$);
#40=IFCAXIS2PLACEMENT3D(#41,$,$);
#41=IFCCARTESIANPOINT((0.,0.,0.));
#50=IFCDOOR('l',$,$,$,$,$,$,$,2.1,0.9,$,$,$);
#51=IFCDOOR('m',$,$,$,$,$,$,$,2.1,2.4,$,$,$);
`);
const onWalls = (...rules) => template('T', 'IfcWall', ...rules);
const named = (value) => attribute('Name', entity('IfcLabel', constraint(`[Value]='${value}'`)));
const properties = (...rules) =>
  onWalls(propertySet(named('Common'), attribute('HasProperties', ...rules)));
const single = (name, ...values) =>
  entity('IfcPropertySingleValue', named(name), attribute('NominalValue', ...values));

describe('entity rules', () => {
  it('match a defined type or a select that holds it, but no other type in a select', () => {
    expect(outcomes(model, properties(single('Rating', 'IfcLabel')), 1)).toEqual(['PASS']);
    expect(outcomes(model, properties(single('Rating', 'IfcValue')), 1)).toEqual(['PASS']);
    expect(outcomes(model, properties(single('Rating', 'IfcText')), 1)).toEqual(['INVALID']);
    expect(outcomes(model, properties(single('Rating', 'IfcMeasureValue')), 1)).toEqual([
      'INVALID',
    ]);
  });

  it('match a declared simple type of the same kind only', () => {
    expect(outcomes(model, onWalls(attribute('Tag', 'IfcLabel')), 1)).toEqual(['PASS']);
    expect(outcomes(model, onWalls(attribute('Tag', 'IfcReal')), 1)).toEqual(['MISSING']);
  });

  it('let the most specific decide, and any one of those', () => {
    const placed = (...rules) => onWalls(attribute('ObjectPlacement', ...rules));
    const strict = entity(
      'IfcLocalPlacement',
      attribute('RelativePlacement', 'IfcAxis2Placement2D'),
    );
    expect(outcomes(model, placed('IfcObjectPlacement', strict), 1)).toEqual(['INVALID']);
    expect(outcomes(model, placed(strict, 'IFCLOCALPLACEMENT'), 1)).toEqual(['PASS']);
  });

  it('match no reference to a record that does not exist', () => {
    const source = onWalls(
      attribute('Name', 'IfcLabel'),
      attribute('ObjectPlacement', 'IfcLocalPlacement'),
    );
    expect(explained(model, source, 3).violations).toMatchObject([
      {
        code: 'BROKEN_REFERENCE',
        message:
          "IfcWall #3 'South' has object placement #999, which is not in the file; expected IfcLocalPlacement.",
      },
    ]);
  });
});

describe('attributes', () => {
  it('do not match a missing record, with no entity rule and in any order', () => {
    const rules = [attribute('Name'), attribute('ObjectPlacement')];
    expect(outcomes(model, onWalls(...rules), 1, 3)).toEqual(['PASS', 'INVALID']);
    expect(outcomes(model, onWalls(...rules.toReversed()), 1, 3)).toEqual(['PASS', 'INVALID']);
  });

  it('are unset where a number is not one', async () => {
    const values = await modelOf(`
      #1=IFCPROPERTYSINGLEVALUE('U',$,IFCREAL(0.3),$);
      #2=IFCPROPERTYSINGLEVALUE('U',$,IFCREAL(1.#QNAN),$);`);
    const valued = (expression) =>
      template('T', 'IfcProperty', attribute('NominalValue', constraint(expression)));
    expect(outcomes(values, valued('[Exists]=TRUE'), 1, 2)).toEqual(['PASS', 'MISSING']);
    expect(outcomes(values, valued('[Value]!=0'), 1, 2)).toEqual(['PASS', 'MISSING']);
  });

  it('are required by a constraint that is false when they are unset', () => {
    const withName = (expression) =>
      onWalls(attribute('Tag', 'IfcLabel'), attribute('Name', constraint(expression)));
    expect(outcomes(model, withName("[Value]!='South'"), 1, 2, 3)).toEqual([
      'PASS',
      'INVALID',
      'INVALID',
    ]);
    expect(outcomes(model, withName("NOT [Value]='South'"), 1, 2, 3)).toEqual([
      'PASS',
      'PASS',
      'INVALID',
    ]);
    expect(outcomes(model, withName('[Exists]=FALSE'), 1, 2)).toEqual(['INVALID', 'PASS']);
  });

  it('never fail as an inverse, unless a constraint lies beneath', () => {
    const typed = (rule) =>
      onWalls(
        attribute('Tag', 'IfcLabel'),
        attribute('IsTypedBy', entity('IfcRelDefinesByType', attribute('RelatingType', rule))),
      );
    expect(outcomes(model, typed('IfcSlabType'), 1, 2)).toEqual(['PASS', 'PASS']);
    expect(outcomes(model, typed(entity('IfcWallType', named('Brick'))), 1, 2)).toEqual([
      'PASS',
      'MISSING',
    ]);
  });

  it('do not pass by being absent', () => {
    expect(outcomes(model, onWalls(attribute('Name')), 1, 2)).toEqual(['PASS', 'MISSING']);
    const source = onWalls(attribute('Tag'), attribute('IsTypedBy', 'IfcRelDefinesByType'));
    expect(explained(model, source, 2)).toMatchObject({
      reason: 'MISSING',
      violations: [{ message: 'The wall has no type.' }],
    });
  });

  it('explain an inverse whose only values do not match', () => {
    const source = onWalls(
      attribute(
        'IsTypedBy',
        entity('IfcRelDefinesByType', attribute('RelatingType', 'IfcSlabType')),
      ),
    );
    expect(explained(model, source, 1)).toMatchObject({
      reason: 'INVALID',
      violations: [
        {
          message:
            'IfcRelDefinesByType #21 has relating type IfcWallType #20; expected IfcSlabType.',
        },
      ],
    });
  });

  it('may belong to a subtype, and compare enumerations in any case', () => {
    const source = template(
      'T',
      'IfcElement',
      attribute('PredefinedType', constraint("[Value]='shear'")),
    );
    expect(outcomes(model, source, 1, 2, 41)).toEqual(['PASS', 'MISSING', 'NOT_APPLICABLE']);
  });

  it.each(['IsTypedBy', 'IsDefinedBy'])(
    'find the type through %s in every schema',
    async (name) => {
      const old = await modelOf(
        `#1=IFCWALL('a',$,$,$,$,$,$,$);#2=IFCWALL('b',$,$,$,$,$,$,$);
       #20=IFCWALLTYPE('j',$,$,$,$,$,$,$,$,.SHEAR.);#21=IFCRELDEFINESBYTYPE('k',$,$,$,(#1),#20);`,
        'IFC2X3',
      );
      const source = onWalls(attribute(name, 'IfcRelDefinesByType'));
      expect(outcomes(old, source, 1, 2)).toEqual(['PASS', 'MISSING']);
      expect(outcomes(model, source, 1, 2)).toEqual(['PASS', 'MISSING']);
      expect(explained(old, onWalls(attribute('PredefinedType')), 1).notes).toEqual([
        'In IFC2X3, IfcWall has no PredefinedType, so it counts as unset.',
      ]);
    },
  );
});

describe('lists', () => {
  const external = properties(
    single('IsExternal', entity('IfcBoolean', constraint("[Value]='True'"))),
  );

  it('need all conditions on one member, and blame the closest', () => {
    expect(outcomes(model, external, 1, 2, 3)).toEqual(['PASS', 'INVALID', 'MISSING']);
    expect(explained(model, external, 2).violations).toMatchObject([
      { expressId: 15, found: 'FALSE' },
    ]);
  });

  it('have a size', () => {
    const source = onWalls(
      propertySet(named('Common'), attribute('HasProperties', constraint('Size>2'))),
    );
    expect(outcomes(model, source, 1, 2)).toEqual(['PASS', 'INVALID']);
  });
});

describe('constraints', () => {
  it('count the members of a defined type that is a list', async () => {
    const sites = await modelOf(`
      #1=IFCSITE('a',$,$,$,$,$,$,$,$,(49,6,1,566000),$,$,$,$);
      #2=IFCSITE('b',$,$,$,$,$,$,$,$,(49,6,1),$,$,$,$);`);
    const source = template('T', 'IfcSite', attribute('RefLatitude', constraint('[Size]=4')));
    expect(outcomes(sites, source, 1, 2)).toEqual(['PASS', 'INVALID']);
  });

  it.each([
    ['EnumerationValues', 10, 0.5],
    ['DefiningValues', 12, 0.5],
    ['DefinedValues', 12, 0.007],
    ['ValueComponent', 13, 0.5],
  ])('convert %s from the unit that goes with them', async (name, id, metres) => {
    const lengths = await modelOf(`
      #1=IFCPROJECT('a',$,$,$,$,$,$,$,#2);
      #2=IFCUNITASSIGNMENT((#3));
      #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
      #4=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
      #10=IFCPROPERTYENUMERATEDVALUE('Size',$,(IFCLENGTHMEASURE(50.)),#11);
      #11=IFCPROPERTYENUMERATION('Sizes',(IFCLENGTHMEASURE(50.)),#4);
      #12=IFCPROPERTYTABLEVALUE('Sag',$,(IFCLENGTHMEASURE(50.)),(IFCLENGTHMEASURE(7.)),$,#4,$,$);
      #13=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(50.),#4);`);
    const source = mvdXml(
      [template('T', '', attribute(name, constraint(`[Value]=${metres}`)))],
      [],
      '<DefaultSettings><Units><IfcSIUnit UnitType="lengthunit" Name="metre"/></Units></DefaultSettings>',
    );
    expect(outcomes(lengths, source, id)).toEqual(['PASS']);
  });

  it('compare with a sibling', () => {
    const source = template(
      'T',
      'IfcDoor',
      attribute('Height:OverallHeight'),
      attribute('Width:OverallWidth', constraint('Width[Value] < Height[Value]')),
    );
    expect(outcomes(model, source, 50, 51)).toEqual(['PASS', 'INVALID']);
  });

  it('see the rules around and beneath them, on their own path', () => {
    const property = (...parts) =>
      attribute(
        'HasProperties',
        entity(
          'IfcPropertySingleValue',
          attribute('P:Name'),
          attribute('V:NominalValue', ...parts),
        ),
      );
    const expression = constraint("S='Common' AND P='IsExternal' AND V=TRUE");
    const around = onWalls(propertySet(attribute('S:Name'), property(expression)));
    const beneath = onWalls(propertySet(attribute('S:Name'), property(), expression));
    expect(outcomes(model, around, 1, 2)).toEqual(['PASS', 'INVALID']);
    expect(outcomes(model, beneath, 1, 2)).toEqual(['PASS', 'INVALID']);
  });

  it('find repeated values among the records that the template applies to', () => {
    const source = onWalls(attribute('Tag', constraint('[Unique]=TRUE')));
    expect(outcomes(model, source, 1, 2, 3)).toEqual(['INVALID', 'INVALID', 'PASS']);
  });

  it("lead with their author's message", () => {
    const message =
      '<RuleMessage lang="de" state="failure">Falsch</RuleMessage><RuleMessage state="failure">Tags begin with B</RuleMessage>';
    const source = onWalls(
      attribute('Tag', `<Constraint Expression="[Value]=reg'B.*'">${message}</Constraint>`),
    );
    expect(explained(model, source, 1).violations[0].message).toBe(
      "Tags begin with B. IfcWall #1 'North' has tag 'A1'; expected [Value]=reg'B.*'.",
    );
  });
});

describe('references', () => {
  it('use the closest sub-template, with a prefix, and pass over other entities', () => {
    const partial = template(
      'Simple',
      'IfcSimpleProperty',
      attribute('Name:Name'),
      template('Tie', 'IfcSimpleProperty', attribute('Tie:Name')),
      template('Single', 'IfcPropertySingleValue', attribute('Value:NominalValue')),
    );
    const other = template('Complex', 'IfcComplexProperty', named('never'));
    const rules = entity('IfcProperty', reference('simple', 'P_'), reference('complex'));
    expect(explained(model, properties(rules) + partial + other, 1).bindings).toEqual([
      { ruleId: 'P_Value', value: true, expressId: 10 },
      { ruleId: 'P_Value', value: 'F30', expressId: 11 },
      { ruleId: 'P_Name', value: 'Colours', expressId: 12 },
    ]);
  });

  const chain =
    onWalls(attribute('ObjectPlacement', entity('IfcLocalPlacement', reference('chain')))) +
    template(
      'Chain',
      'IfcLocalPlacement',
      attribute('Axes:RelativePlacement', 'IfcAxis2Placement3D'),
      attribute('PlacementRelTo', entity('IfcLocalPlacement', reference('chain', 'Up'))),
    );

  it('may be cyclic, over cyclic data too', () => {
    expect(explained(model, chain, 1).bindings.map(({ ruleId }) => ruleId)).toEqual([
      'Axes',
      'UpAxes',
    ]);
    expect(explained(model, chain, 2).violations).toMatchObject([
      {
        code: 'UNSET_ATTRIBUTE',
        expressId: 33,
        path: 'ObjectPlacement.PlacementRelTo.RelativePlacement',
      },
    ]);
  });

  it('stop at a depth limit, undecided', async () => {
    const links = Array.from(
      { length: 300 },
      (_, i) => `#${i + 10}=IFCLOCALPLACEMENT(#${i + 11},#2);`,
    );
    const deep = await modelOf(
      `#1=IFCWALL('a',$,$,$,$,#10,$,$,$);#2=IFCAXIS2PLACEMENT3D($,$,$);${links.join('\n')}`,
    );
    expect(explained(deep, chain, 1)).toMatchObject({
      status: 'INDETERMINATE',
      notes: ['The check stopped at its limit of 200 nested records.'],
    });
  });

  it('leave the result undecided if they are not loaded', () => {
    const source = onWalls(
      attribute('ObjectPlacement', entity('IfcLocalPlacement', reference('gone'))),
    );
    expect(outcomes(model, source, 1, 4)).toEqual(['INDETERMINATE', 'NOT_APPLICABLE']);
    expect(explained(model, source, 1).notes).toEqual([
      'Template "T" (mine, line 1): The referenced template "gone" is not loaded.',
    ]);
  });
});

describe('a broken template', () => {
  it.each([
    attribute('Nmae'),
    attribute('Name', 'IfcLable'),
    attribute('Name', constraint('[Value] =')),
    attribute('Name', constraint("Other[Value]='x'")),
    '<AttributeRule AttributeName="Name"><Constraint Expression="[Value]=\'x\'"/></AttributeRule>',
  ])('neither passes nor fails: %s', (rule) => {
    expect(outcomes(model, onWalls(rule), 1, 2)).toEqual(['INDETERMINATE', 'INDETERMINATE']);
  });

  it('rules nothing out if its entity is misspelt', () => {
    expect(outcomes(model, template('T', 'IfcWal', attribute('Name')), 1)).toEqual([
      'INDETERMINATE',
    ]);
  });

  it('harms neither its parent nor its neighbours', () => {
    const broken = (name) => template(name, 'IfcWall', attribute('Nmae'));
    expect(outcomes(model, broken('A') + onWalls(attribute('Name'), broken('B')), 1)).toEqual([
      'PASS',
    ]);
  });
});

it('refuses to check a heading, and lists its sub-templates', () => {
  const catalog = catalogOf(template('Head', '', template('Sub', 'IfcWall', attribute('Name'))));
  expect(() => catalog.plan({ rules: 'head' })).toThrow(
    '"Head" is a heading: it has no rules. Check one of its sub-templates: "Sub".',
  );
});
