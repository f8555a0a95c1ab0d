// mvdXML as IfcDoc and others write it.
import { describe, expect, it } from 'vitest';
import { modelOf } from '../support/models.js';
import {
  attribute,
  catalogOf,
  concept,
  constraint,
  entity,
  group,
  mvdXml,
  outcomes,
  propertySet,
  reference,
  root,
  template,
  templateRule,
  view,
  viewOf,
} from './support.js';

// Wall 1 has both sizes in one set, wall 2 has them in two sets, and wall 3 has only a type.
const model = await modelOf(`
#1=IFCWALL('a',$,'North',$,$,$,$,'Name',$);#2=IFCWALL('b',$,'South',$,$,$,$,$,$);#3=IFCWALL('c',$,$,$,$,$,$,$,$);
#10=IFCPROPERTYSINGLEVALUE('Height',$,IFCLENGTHMEASURE(3.),$);
#11=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(0.),$);
#12=IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW')),$);
#13=IFCPROPERTYSET('d',$,'Sizes',$,(#10,#11,#12));#14=IFCRELDEFINESBYPROPERTIES('e',$,$,$,(#1),#13);
#15=IFCPROPERTYSET('f',$,'Sizes',$,(#11));#16=IFCRELDEFINESBYPROPERTIES('g',$,$,$,(#2),#15);
#17=IFCPROPERTYSET('h',$,'Other',$,(#10));#18=IFCRELDEFINESBYPROPERTIES('i',$,$,$,(#2),#17);
#20=IFCWALLTYPE('j',$,'Brick',$,$,$,$,$,$,.SHEAR.);#21=IFCRELDEFINESBYTYPE('k',$,$,$,(#3),#20);
`);
const single = (...rules) =>
  entity(
    'IfcPropertySingleValue',
    attribute('Property:Name'),
    attribute('Value:NominalValue'),
    ...rules,
  );
const sets = (...members) =>
  propertySet(attribute('Set:Name'), attribute('Members:HasProperties', ...members));
const SETS = sets(single(), 'IfcPropertyEnumeratedValue');
const PARTIALS = [
  template(
    'Single',
    'IfcPropertySingleValue',
    attribute('Called:Name'),
    attribute('Value:NominalValue'),
  ),
  template('Listed', 'IfcPropertyEnumeratedValue', attribute('Called:Name')),
  template('Heading', 'IfcRoot'),
];
const EXCHANGE =
  '<ExchangeRequirements><ExchangeRequirement uuid="e" name="E"/></ExchangeRequirements>';

function run(content, rules = [attribute('Name:Name'), SETS], uses = 't') {
  const walls = root('IfcWall', [concept('C', `<Template ref="${uses}"/>${content}`)]);
  const catalog = catalogOf(
    mvdXml([template('T', 'IfcObject', ...rules), ...PARTIALS], [view('V', [walls], EXCHANGE)]),
  );
  const check = viewOf(model, catalog);
  const findings = [1, 2, 3].map((id) => check.findingsOf(id)[0]);
  const diagnostics = catalog.libraryDiagnostics(catalog.libraries[1]);
  return {
    letters: findings.map(({ holds }) => (holds === null ? '?' : holds ? 'y' : 'n')).join(''),
    codes: [...new Set(diagnostics.map(({ severity, code }) => `${severity} ${code}`))],
    severity: check.plan.requirement(0).severity,
    titles: findings.map((finding, index) => check.causeOf(index + 1, finding)?.title),
    messages: [1, 2, 3].map((id) => check.explain(id, 0).message),
  };
}
const WARNED = ['WARNING NONSTANDARD_FORM'];

describe('an expression', () => {
  it.each([
    ["Property='Height' AND Value<>0", 'yyn'],
    ["Property='Width' AND Value[Value] <> 0", 'nnn'],
    ["Name=='North'", 'ynn'],
    ['Name', 'yyn'],
    ['Name;', 'yyn'],
    ['NOT Name', 'nny'],
    ["(Name) AND Set='Other'", 'nyn'],
    ['Name[Exists] AND Value', 'yyn'],
    ['Name[Unique]', 'yyn'],
  ])('%s is read with a warning', (parameters, letters) => {
    expect(run(templateRule(parameters))).toMatchObject({ letters, codes: WARNED });
  });

  it.each(['Nome', "Name='North' OR South", 'Name[Value]', 'Name North', 'SELF', 'Name<>'])(
    '%s stays undecided',
    (parameters) => {
      expect(run(templateRule(parameters)).letters).toBe('???');
    },
  );
});

describe('what is empty', () => {
  const named = (...parts) => [attribute('Name:Name', entity('IfcLabel', ...parts))];

  it.each(['<TemplateRule/>', '<TemplateRule Description="Any" Parameters=" "/>'])(
    '%s asks for the template',
    (rule) => {
      expect(run(rule, named())).toMatchObject({ letters: 'yyn', codes: WARNED });
    },
  );

  it.each(['<Constraint/>', '<Constraint Expression=""/>'])('%s asks for nothing', (empty) => {
    expect(run('', named(empty))).toMatchObject({ letters: 'yyn', codes: WARNED });
  });

  it('is no pass where something may have been lost, or where nothing is left to check', () => {
    const results = [
      run('<TemplateRule Condition="Name=South"/>'),
      run('', named('<Constraint Formula="[Value]=South"/>')),
      run('', named('<Constraint>South</Constraint>')),
      run('<TemplateRule/>', named(), 'heading'),
    ];
    expect(results.map(({ letters }) => letters)).toEqual(['???', '???', '???', '???']);
  });
});

describe('a constraint that is written as a rule', () => {
  it.each([
    ['Value=North', 'PASS INVALID MISSING'],
    ["Value = 'North'", 'PASS INVALID MISSING'],
    ['Value!=North', 'INVALID PASS MISSING'],
    ['Value<>Süd West', 'PASS PASS MISSING'],
    ['Value==North', 'PASS INVALID MISSING'],
    ['Value=North OR Value=South', 'PASS PASS MISSING'],
    ['Size=5', 'PASS PASS MISSING'],
    ['Value=', 'INDETERMINATE INDETERMINATE INDETERMINATE'],
    ['Colour=Red', 'INDETERMINATE INDETERMINATE INDETERMINATE'],
  ])('%s', (name, expected) => {
    for (const rule of [entity('IfcLabel', attribute(name)), entity(name)])
      expect(
        outcomes(model, template('T', 'IfcWall', attribute('Name', rule)), 1, 2, 3).join(' '),
      ).toBe(expected);
  });

  it('takes no word for a rule id', () => {
    const rules = [
      attribute('Name:Name'),
      attribute('Value:GlobalId'),
      attribute('Tag', entity('IfcLabel', attribute('Value=Name'))),
    ];
    expect(run('', rules)).toMatchObject({ letters: 'ynn', codes: WARNED });
  });
});

describe('requirements', () => {
  const level = (name) =>
    name === null
      ? ''
      : `<Requirements><Requirement exchangeRequirement="e" requirement="${name}"/></Requirements>`;
  it.each([
    ['mandatory', 'mandatory', 'ynn', 'ERROR'],
    ['excluded', 'excluded', 'ynn', 'ERROR'],
    ['mandatory', 'recommended', 'ynn', 'ERROR'],
    ['recommended', 'mandatory', 'ynn', 'ERROR'],
    [null, 'recommended', 'ynn', 'WARNING'],
    ['', null, 'ynn', 'INFO'],
    ['mandatory', '', 'ynn', 'ERROR'],
    ['mandatory', 'excluded', '???', 'ERROR'],
    [null, 'excluded', '???', 'ERROR'],
    ['mandatroy', null, '???', 'INFO'],
  ])('%s on the concept and %s on its rule', (ofConcept, ofRule, letters, severity) => {
    const result = run(level(ofConcept) + templateRule("Name='North'", '', level(ofRule)));
    expect(result).toMatchObject({
      letters,
      severity,
      ...(letters !== '???' && { codes: WARNED }),
    });
  });
});

describe('a nested concept', () => {
  const nested = (rules, uses = 'single', name = 'Members') =>
    concept(name, `<Template ref="${uses}"/>${rules}`);
  const within = (parameters, ...concepts) =>
    templateRule(parameters, '', `<References>${concepts.join('')}</References>`);
  const [height, width] = ['Height', 'Width'].map((name) => templateRule(`Called='${name}'`));
  const sizes = (...concepts) => within("Set='Sizes'", ...concepts);

  it.each([
    ['in the set that its rule names', sizes(nested(height)), 'ynn'],
    ['with each rule on any member', sizes(nested(group('and', height, width))), 'ynn'],
    ['with all rules in one set', within('', nested(group('and', height, width))), 'ynn'],
    ['with alternatives', sizes(nested(group('or', height, width))), 'yyn'],
    ['with a negation', sizes(nested(templateRule("Called='Height'", 'negation="true"'))), 'nyn'],
    [
      'beside another',
      sizes(nested(width), nested(templateRule("Called='Status'"), 'listed')),
      'ynn',
    ],
    ["only on its template's entity", sizes(nested(templateRule("Called='Status'"))), 'nnn'],
    ['with no rules', sizes(nested('', 'listed')), 'ynn'],
    [
      'with a type as the value',
      sizes(nested(templateRule("Called[Value]='Width' AND Value[Value]='IfcLengthMeasure'"))),
      'yyn',
    ],
    [
      'with another type',
      sizes(nested(templateRule("Called[Value]='Width' AND Value[Value]='IfcLabel'"))),
      'nnn',
    ],
  ])('holds %s', (_, rule, letters) => {
    expect(run(rule)).toMatchObject({ letters, codes: WARNED });
  });

  it('changes nothing if there is none', () => {
    expect(run(sizes())).toMatchObject({ letters: 'yyn', codes: [] });
  });

  it.each([
    ['is named after no rule id', nested(height, 'single', 'Properties')],
    ['has no template', nested(height, 'gone')],
    ['has an error', nested(templateRule("Named='Height'"))],
    ['has nothing to check', nested('', 'heading')],
  ])('is undecided if it %s', (_, inner) => {
    expect(run(sizes(inner)).letters).toBe('???');
  });

  it('names what is absent or wrong', () => {
    const { titles, messages } = run(sizes(nested(templateRule("Called='Height' AND Value>5"))));
    expect(titles).toEqual([
      'Height has the wrong value; expected more than 5',
      "The property set 'Sizes' has no Height",
      "The wall has no property set 'Sizes'",
    ]);
    expect(messages).toEqual(titles.map((title) => `${title}.`));
  });
});

describe('an error in a template', () => {
  const typing = (...rules) => attribute('IsTypedBy', entity('IfcRelDefinesByType', ...rules));
  const broken = constraint('[Value]=');

  it.each([
    ['a misspelt attribute elsewhere', [SETS, typing(attribute('Kind:RelatingTyp'))], 'yyn'],
    ['a misspelt entity elsewhere', [SETS, attribute('IsTypedBy', 'IfcRelDefinesByTyp')], 'yyn'],
    ['a misspelt attribute beside the way', [sets(single(attribute('Unti')))], 'yyn'],
    ['a misspelt entity beside the way', [sets(single(), 'IfcPropertyListValu')], 'yyn'],
    [
      'a broken constraint, for those who have a value there',
      [SETS, typing(attribute('Name', broken))],
      'yy?',
    ],
    [
      'an absent template, for those who have a value there',
      [SETS, typing(reference('gone'))],
      'yy?',
    ],
    [
      'a constraint on a misspelt attribute',
      [SETS, attribute('Nome', constraint("[Value]='North'"))],
      '???',
    ],
    ['a broken constraint beside the way', [sets(single(attribute('Description', broken)))], '???'],
    [
      'a constraint that names a misspelt attribute',
      [attribute('Other:Nome'), attribute('Tag', constraint('[Value]=Other[Value]')), SETS],
      '?yn',
    ],
    ['a misspelt entity on the way', [SETS.replace('IfcPropertySet', 'IfcPropertySat')], '???'],
    ['a misspelt attribute on the way', [SETS.replace('HasProperties', 'HasPropertys')], '???'],
  ])('%s', (_, rules, letters) => {
    const result = run(templateRule("Property='Height'"), rules);
    expect(result.letters).toBe(letters);
    if (letters.includes('?'))
      expect(result.messages[letters.indexOf('?')]).toContain('Template "T" (mine, line 1)');
    expect(run('', rules).letters).toBe('???');
  });

  it('leaves the count of a list undecided if one of its entities is misspelt', () => {
    expect(
      run(templateRule('Members[Size]<3'), [sets(single(), 'IfcPropertyEnumeratedValu')]).letters,
    ).toBe('???');
  });
});
