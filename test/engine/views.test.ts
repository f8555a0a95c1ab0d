import { describe, expect, it, vi } from 'vitest';

import { tallyOf, totalOf } from '../../src/engine/checks/tally.js';
import { CONCEPT_STATUS } from '../../src/service/concepts.js';
import { modelOf } from '../support/models.js';
import {
  attribute,
  catalogOf,
  concept,
  constraint,
  entity,
  group,
  mvdXml,
  propertySet,
  root,
  template,
  templateRule,
  view,
  viewOf,
} from './support.js';

const model = await modelOf(`
#1=IFCWALL('a',$,'North',$,$,$,$,'A1',.SHEAR.);
#2=IFCWALLSTANDARDCASE('b',$,'A1',$,$,$,$,'A1',$);
#3=IFCWALL('c',$,$,$,$,$,$,'${'a'.repeat(60)}!',$);
#10=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
#11=IFCPROPERTYSINGLEVALUE('Height',$,IFCLENGTHMEASURE(2800.004),$);
#12=IFCPROPERTYSINGLEVALUE('Mark',$,IFCLABEL('7'),$);
#13=IFCPROPERTYSET('d',$,'Common',$,(#10,#11,#12));
#14=IFCRELDEFINESBYPROPERTIES('e',$,$,$,(#1),#13);
#15=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.F.),$);
#16=IFCPROPERTYSINGLEVALUE('Height',$,IFCLENGTHMEASURE(2.8),#33);
#17=IFCPROPERTYSINGLEVALUE('Phase',$,IFCLABEL('7'),$);
#18=IFCPROPERTYSINGLEVALUE('Mark',$,$,$);
#19=IFCPROPERTYSET('f',$,'Common',$,(#15,#16,#17,#18));
#20=IFCRELDEFINESBYPROPERTIES('g',$,$,$,(#2),#19);
#21=IFCPROPERTYSET('h',$,'Other',$,(#10));
#22=IFCRELDEFINESBYPROPERTIES('i',$,$,$,(#2),#21);
#23=IFCWALLTYPE('j',$,'Brick',$,$,$,$,$,$,.SHEAR.);
#24=IFCRELDEFINESBYTYPE('k',$,$,$,(#1),#23);
#30=IFCPROJECT('l',$,$,$,$,$,$,(#34),#31);
#31=IFCUNITASSIGNMENT((#32));
#32=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#33=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#34=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.01,$,$);
`);
const properties = attribute(
  'Properties:HasProperties',
  entity('IfcPropertySingleValue', attribute('Property:Name'), attribute('Value:NominalValue')),
);
const TEMPLATES = [
  template(
    'T',
    'IfcObject',
    attribute('Name:Name'),
    attribute('Tag:Tag'),
    attribute('Kind:PredefinedType'),
    propertySet(attribute('Set:Name'), properties),
    attribute(
      'IsTypedBy',
      entity('IfcRelDefinesByType', attribute('Type:RelatingType', 'IfcTypeObject')),
    ),
  ),
  template('Named', 'IfcRoot', attribute('Name:Name', 'IfcLabel')),
  template(
    'Common',
    'IfcWall',
    propertySet(attribute('Name', constraint("[Value]='Common'")), properties),
  ),
];
const using = (uuid, ...rest) => `<Template ref="${uuid}"/>${rest.join('')}`;
const ruled = (name, parameters, attributes = '') =>
  concept(name, using('t', templateRule(parameters)), attributes);

function checkViews(views, settings = '', exchange?) {
  return viewOf(model, catalogOf(mvdXml(TEMPLATES, views, settings)), 'V', exchange);
}
const checkRoots = (...roots) => checkViews([view('V', roots)]);
const checkConcept = (content, settings) =>
  checkViews([view('V', [root('IfcWall', [concept('C', content)])])], settings);

/** One letter for each wall: holds, does not hold, undecided. */
function letters(check) {
  return [1, 2, 3]
    .map((id) => {
      const [{ holds }] = check.findingsOf(id);
      const [outermost] = check.explain(id, 0).rules;
      if (holds !== null && outermost) expect(outermost.holds).toBe(holds);
      return holds === null ? '?' : holds ? 'y' : 'n';
    })
    .join('');
}

/** For each wall, its results as `Concept:holds`. */
const results = (check) =>
  [1, 2, 3].map((id) =>
    check
      .findingsOf(id)
      .map((cell) => `${check.plan.requirement(cell.requirement).name}:${cell.holds}`)
      .join(' '),
  );

describe('a template rule', () => {
  it.each([
    ["Set='Common' AND Property='IsExternal' AND Value=TRUE", 'ynn'],
    ["Set='Other' AND Property='IsExternal' AND Value[Value]='true'", 'nyn'],
    ["Property='Mark' AND Value[Exists]=FALSE", 'nyn'],
    ['Set[Exists]=FALSE', 'nny'],
    ["Name[Exists]=FALSE OR Set='Other'", 'nyy'],
    ["Name='north'", 'nnn'],
    ["Name!='North'", 'nyn'],
    ["NOT Name='North'", 'nyy'],
    ["Name>='N'", 'ynn'],
    ['Kind=shear', 'ynn'],
    ['Name[Size]=5', 'ynn'],
    ['Properties[Size]>3', 'nyn'],
    ['Properties[Size]=0', 'nny'],
    ["Property='Mark' AND Value=7", 'ynn'],
    ["Property='Mark' AND Value[Type]='IFCLABEL'", 'ynn'],
    ["Property='Mark' AND Value>=10", 'nnn'],
    ["Property='Mark' AND Value<10", 'ynn'],
    ["Value[Type]>='IfcMeasureValue'", 'yyn'],
    ["Type[Type]='IfcTypeObject'", 'nnn'],
    ["Type[Type]>='IfcTypeObject'", 'ynn'],
    ['Type=IfcTypeObject;', 'ynn'],
    ['Set=Common;Property=Phase;', 'nyn'],
    ["SELF[Type]='IfcWall'", 'yny'],
    ["SELF[Type]>'IfcWall'", 'nyn'],
    ["SELF[Type]<'IfcWallStandardCase'", 'yny'],
    ['Name[Value]=Tag[Value]', 'nyn'],
    ['Name=Tag', 'nyn'],
    ['Name=Tag;', 'nnn'],
    ['Name[Size]>Tag[Size]', 'ynn'],
    ["Tag=reg'[[:upper:]]\\d'", 'yyn'],
    ["Tag=reg'A\\\\d'", 'yyn'],
    ["Tag!=reg'A'", 'yyy'],
    ["Tag=reg'(a+)+b'", 'nnn'],
    ['Tag[Unique]=TRUE', 'nny'],
    ['Tag[Unique]=FALSE', 'yyn'],
    ["Property='Mark' AND Value[Unique]=TRUE", 'ynn'],
    ["Name='North' XOR Tag='A1'", 'nyn'],
    ["Nome='North'", '???'],
    ['Name=', '???'],
  ])('%s: %s', (parameters, expected) => {
    expect(letters(checkConcept(using('t', templateRule(parameters))))).toBe(expected);
  });

  it("takes only paths that keep the template's constraints", () => {
    expect(
      letters(checkConcept(using('common', templateRule("Property='IsExternal' AND Value=TRUE")))),
    ).toBe('ynn');
  });

  const units = (unit, attributes = '') =>
    `<DefaultSettings ${attributes}><Units>${unit}</Units></DefaultSettings>`;
  const METRES = '<IfcSIUnit UnitType="lengthunit" Name="metre"/>';
  it.each([
    ['Value=2800', '', '', 'ynn'],
    ['Value>2800', '', '', 'nnn'],
    ['Value=2800', 'precision="0"', '', 'nnn'],
    ['Value=2.8', '', units(METRES), 'yyn'],
    ['Value=280', '', units(METRES.replace('/>', ' Prefix="centi"/>')), 'yyn'],
    ['Value=2.82', '', units(METRES), 'nnn'],
    ['Value=2.82', '', units(METRES, 'precision="0.01"'), 'yyn'],
    [
      'Value=2.82',
      'Precision="0.01" RelativePrecision="false"',
      units(METRES, 'precision="1"'),
      'nnn',
    ],
    ['Value=9', '', units('<IfcConversionBasedUnit UnitType="lengthunit" Name="foot"/>'), '??n'],
  ])('compares numbers: %s %s %s', (parameters, attributes, settings, expected) => {
    const rule = templateRule(`Property='Height' AND ${parameters}`, attributes);
    expect(letters(checkConcept(using('t', rule), settings))).toBe(expected);
  });

  it('says what was found where the closest path goes wrong', () => {
    const parameters = "Set='Common' AND Property='IsExternal' AND Value=TRUE";
    const check = checkConcept(using('t', templateRule(parameters)));
    expect(check.explain(2, 0)).toMatchObject({
      message: `${parameters} does not hold: Set is 'Common'; Property is 'IsExternal'; Value is FALSE.`,
      rules: [
        {
          found: [
            { ruleId: 'Set', value: 'Common', expressId: 19 },
            { ruleId: 'Property', value: 'IsExternal', expressId: 15 },
            { ruleId: 'Value', value: false, expressId: 15 },
          ],
        },
      ],
    });
    expect(check.explain(3, 0).message).toBe("The wall has no property set 'Common'.");
    expect(checkConcept(using('t', templateRule('Set=Fire;'))).explain(2, 0).message).toBe(
      "The wall has no property set 'Fire'.",
    );
  });
});

describe('a concept', () => {
  const [named, tagged] = [templateRule("Name='North'"), templateRule("Tag='A1'")];

  it.each(
    Object.entries({
      and: 'ynn',
      or: 'yyn',
      nand: 'nyy',
      nor: 'nny',
      xor: 'nyn',
      nxor: 'yny',
      not: 'nny',
    }),
  )('combines rules with %s', (operator, expected) => {
    expect(letters(checkConcept(using('t', group(operator, named, tagged))))).toBe(expected);
  });

  it("shows each rule's own result, and its author's message", () => {
    const negated = templateRule(
      "Set='Other'",
      'negation="true"',
      '<RuleMessage state="failure">No other sets</RuleMessage>',
    );
    const { message, rules } = checkConcept(
      using('t', group('and', group('or', named, tagged), negated)),
    ).explain(2, 0);
    expect(rules.map(({ path, holds }) => `${path} ${holds}`)).toEqual([
      '1 false',
      '1.1 true',
      '1.1.1 false',
      '1.1.2 true',
      '1.2 false',
    ]);
    expect(message).toBe("No other sets. NOT (Set='Other') does not hold: Set is 'Other'.");
  });

  it('with no rules holds if its template passes', () => {
    const check = checkConcept(using('named', group('and')));
    expect(letters(check)).toBe('yyn');
    expect(check.explain(3, 0)).toMatchObject({
      message: 'The element has no name.',
      violations: [{ code: 'MISSING_VALUE' }],
    });
  });

  it('combines templates, one of them at a rule of another', () => {
    const grafted =
      '<Template ref="named" IdPrefix="Type" applicableEntityRuleID="Type" baseTemplate="t"/>';
    const prefixed = '<Template ref="common" IdPrefix="C"/>';
    expect(
      letters(
        checkConcept(
          using('t', grafted, prefixed, templateRule("TypeName='Brick' AND CProperty='Mark'")),
        ),
      ),
    ).toBe('ynn');
  });

  it.each([
    [
      using('t', group('or', named, templateRule("Tag='A1'", '', '<Applicability/>'))),
      'Applicability inside a TemplateRule (mvdXML 1.2) is not evaluated.',
    ],
    [
      using('t', `<TemplateRules negation="true">${named}${tagged}</TemplateRules>`),
      'TemplateRules has no attribute "negation".',
    ],
    [using('t', '<TemplateRule>Name=North</TemplateRule>'), 'TemplateRule has no Parameters.'],
    [
      using('t', group('or', named).replace('operator', 'operater')),
      'TemplateRules has no attribute "operater". Did you mean "operator"?',
    ],
    [using('gone', named), 'The referenced template "gone" is not loaded.'],
    [
      using('t', group('either', named)),
      'operator is "either"; expected one of and, or, xor, nand, nor, nxor.',
    ],
    ['', 'Neither the concept nor its template has any rules, so there is nothing to check.'],
  ])('is undecided, and says why: case %#', (content, message) => {
    const check = checkConcept(content);
    expect(letters(check)).toBe('???');
    expect(check.explain(1, 0).message).toBe(`mine, line 1: ${message}`);
  });
});

describe('concept roots', () => {
  const base = root('IfcWall', [ruled('Base', "Name='North'")]);
  const applicability = (parameters, attributes = '', more = '') =>
    `<Applicability ${attributes}>${using('t', templateRule(parameters), more)}</Applicability>`;

  it('select by applicability, and leave a doubtful element undecided', () => {
    const selecting = (parameters) =>
      results(checkRoots(root('IfcWall', [ruled('C', "Name='North'")], applicability(parameters))));
    expect(selecting("Tag='A1'")).toEqual(['C:true', 'C:false', '']);
    expect(selecting("Tog='A1'")).toEqual(['C:null', 'C:null', 'C:null']);
  });

  it('select only what a template with no rules passes, and leave its concept undecided elsewhere', () => {
    const plain = template('Plain', 'IfcWallStandardCase', attribute('Tag'));
    const run = (walls) =>
      results(viewOf(model, catalogOf(mvdXml([...TEMPLATES, plain], [view('V', [walls])]))));
    const selecting = `<Applicability>${using('plain')}</Applicability>`;
    expect(run(root('IfcWall', [ruled('C', 'Tag=A1')], selecting))).toEqual(['', 'C:true', '']);
    expect(run(root('IfcWall', [concept('C', using('plain'))]))).toEqual([
      'C:null',
      'C:true',
      'C:null',
    ]);
  });

  it.each([
    [
      'minOccurrence="2"',
      true,
      'The model has 2 walls that count as "IfcWall"; expected at least 2.',
    ],
    [
      'minOccurrence="3" maxOccurrence="4"',
      false,
      'Count them. The model has 2 walls that count as "IfcWall"; expected 3 to 4.',
    ],
    [
      'maxOccurrence="1"',
      false,
      'Count them. The model has 2 walls that count as "IfcWall"; expected at most 1.',
    ],
  ])('count their elements against %s', (bounds, holds, message) => {
    const check = checkRoots(
      root(
        'IfcWall',
        [],
        applicability("Tag='A1'", bounds, '<RuleMessage state="failure">Count them</RuleMessage>'),
      ),
    );
    expect(check.findingsOf(null)).toMatchObject([{ requirement: 0, holds }]);
    expect(check.explain(null, 0)).toMatchObject({ count: 2, message });
  });

  it.each([
    ['IfcElementAssembly', 'element assemblies'],
    ['IfcBuildingStorey', 'building storeys'],
    ['IfcJunctionBox', 'junction boxes'],
  ])('say in plain words that a model lacks %s', (entity, words) => {
    const check = checkRoots(root(entity, [], '<Applicability minOccurrence="1"/>'));
    expect(check.causeOf(null, check.findingsOf(null)[0])?.title).toBe(
      `The model has too few ${words}; expected at least 1`,
    );
  });

  it.each([
    ['reuse', concept('Sub', using('t'), 'baseConcept="base"'), 'Base:false Sub:false'],
    ['extend', ruled('Sub', "Tag='A1'", 'baseConcept="base"'), 'Base:false Sub:false'],
    [
      'replace',
      concept('Sub', templateRule("Tag='A1'"), 'baseConcept="base" override="true"'),
      'Sub:true',
    ],
    ['switch off', concept('Sub', using('t'), 'baseConcept="base" override="true"'), ''],
    ['miss', ruled('Sub', "Tag='A1'", 'baseConcept="gone"'), 'Base:false Sub:null'],
    ['loop to', ruled('Sub', "Tag='A1'", 'baseConcept="sub"'), 'Base:false Sub:null'],
  ])('%s a base concept', (_, sub, expected) => {
    expect(results(checkRoots(base, root('IfcWallStandardCase', [sub])))).toEqual([
      'Base:true',
      expected,
      'Base:false',
    ]);
  });

  it('reuse or switch off the concepts of other roots', () => {
    const of = (uuid, override) =>
      `<Specializations><Specialization override="${override}"><ConceptRoot uuid="${uuid}"/></Specialization></Specializations>`;
    const slabs = root('IfcSlab', [ruled('Slab', "Tag='A1'")]);
    expect(results(checkRoots(base, root('IfcWallStandardCase', [], of('ifcwall', true))))[1]).toBe(
      '',
    );
    expect(
      results(checkRoots(slabs, root('IfcWallStandardCase', [], of('ifcslab', false)))),
    ).toEqual(['', 'Slab:true', '']);
  });

  it('come from nested views and base views too', () => {
    const inner = view('Inner', [root('IfcElement', [ruled('Nested', "Tag='A1'")])]);
    const content = `<BaseView ref="b"/><Views>${inner}</Views>`;
    expect(results(checkViews([view('B', [base]), view('V', [], content)]))[0]).toBe(
      'Base:true Nested:true',
    );
    expect(
      checkViews([
        view('V', [root('IfcWal', [ruled('C', 'Name=a')])], content),
      ]).plan.ruleSet.omissions.map(({ code }) => code),
    ).toEqual(['UNRESOLVED_REFERENCE', 'UNKNOWN_ENTITY']);
  });
});

it('keeps the results so far when a check is interrupted, and evaluates few elements on their own', () => {
  const check = checkRoots(root('IfcWall', [ruled('C', "Name='North'")]));
  const evaluated = vi.spyOn(check.table.bound, 'resultsOf');
  const count = (ids, checkpoint = () => undefined) =>
    totalOf(tallyOf(check, ids, false, checkpoint).requirements[0][1]);
  expect(count([3])).toBe(1);
  const stopping = vi
    .fn()
    .mockImplementationOnce(() => undefined)
    .mockImplementation(() => {
      throw new Error('stop');
    });
  expect(() => count([1, 2, 3], stopping)).toThrow('stop');
  expect(count([1, 2, 3])).toBe(3);
  expect(evaluated.mock.calls.flat()).toEqual([3, 1, 2]);
});

describe('exchange requirements', () => {
  const exchanges = (...names) =>
    `<ExchangeRequirements>${names.map((name) => `<ExchangeRequirement uuid="${name}" name="${name} stage"/>`).join('')}</ExchangeRequirements>`;
  const checkOf = (level, names, exchange?) => {
    const requirements = `<Requirements><Requirement exchangeRequirement="design" applicability="import" requirement="excluded"/>
      <Requirement exchangeRequirement="design" applicability="export" requirement="${level}"/></Requirements>`;
    return checkViews(
      [
        view(
          'V',
          [root('IfcWall', [concept('C', using('named', requirements))])],
          exchanges(...names),
        ),
      ],
      '',
      exchange,
    );
  };
  const weigh = (names, exchange?) => checkOf('mandatory', names, exchange).plan.requirement(0);

  it.each([
    ['mandatory', 'ERROR', 'MET'],
    ['recommended', 'WARNING', 'MET'],
    ['not relevant', 'INFO', 'MET'],
    ['not-recommended', 'WARNING', 'UNMET'],
    ['excluded', 'ERROR', 'UNMET'],
  ])('%s is %s', (level, severity, status) => {
    const check = checkOf(level, ['design', 'build'], 'DESIGN stage');
    const [holding, failing] = [1, 3].map((id) => CONCEPT_STATUS[check.findingsOf(id)[0].status]);
    expect([check.plan.requirement(0).severity, holding]).toEqual([severity, status]);
    expect(failing).toBe(status === 'MET' ? 'UNMET' : 'MET');
  });

  it('are information unless the chosen or only exchange has one', () => {
    const names = ['design', 'build'];
    expect([weigh(names, 'build'), weigh(names), weigh(['design'])].map((w) => w.severity)).toEqual(
      ['INFO', 'INFO', 'ERROR'],
    );
    expect(() => weigh(names, 'handover')).toThrow(
      'Unknown exchange requirement "handover". The view "V" has "design stage", "build stage".',
    );
  });
});

it('checks a renamed entity against a template that has its other name', () => {
  const built = template('Built', 'IfcBuiltElement', attribute('Name', 'IfcLabel'));
  const views = [view('V', [root('IfcBuiltElement', [concept('C', using('built'))])])];
  expect(letters(viewOf(model, catalogOf(mvdXml([built], views))))).toBe('yyn');
});
