import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';

import { Checker } from '../../src/engine/checker.js';
import { Lens } from '../../src/engine/mvdxml/likeness/lens.js';
import { Elements } from '../../src/ifc/elements/elements.js';
import { modelOf } from '../support/models.js';
import {
  attribute,
  catalogOf,
  concept,
  constraint,
  entity,
  mvdXml,
  outcomes,
  propertySet,
  reference,
  root,
  template,
  templateRule,
  view,
} from './support.js';

// One wall and all that it has. `@n` is a record of its own, and `{a|b}` is a, or else b in a variant.
const WALL = `
@1=IFC{WALL|SLAB}({'0000000000000000000000'|'short'|$|1.5},$,{'W'|'Other'|$|1.5},$,$,{@40|$},{@2|$|#99|#4},$,{.SOLIDWALL.|.SHEAR.|.UNKNOWN.|$});
@2=IFCPRODUCTDEFINITIONSHAPE($,$,{(@3,@4)|(@4,@3)|(@4)|(@3)|(@3,@3)|()|(@6)});
@3=IFCSHAPEREPRESENTATION({#1|#2|$|#99|#4},{'Body'|'Axis'|$|.BODY.},{'MappedRepresentation'|'SweptSolid'|'Tessellation'|$},{(@5)|(@5,@5)|(@8)|(@5,@8)|(@5,@9)|(@10)|(@5,@10)|(@5,@10,@10)|(#99)|(#4)|()});
@4=IFCSHAPEREPRESENTATION(#1,{'Axis'|'Body'},{'Curve2D'|'Brep'},(@9));
@5=IFCMAPPEDITEM({@7|$},$);
@6=IFCSHAPEREPRESENTATION(#1,'Body',{'SweptSolid'|'Brep'|'Tessellation'|$},{(@8)|(@8,@10)|(@10)|(@5)|(@9)});
@7=IFCREPRESENTATIONMAP($,@6);
@8=IFCEXTRUDEDAREASOLID($,$,$,{1.|$|'deep'});
@9=IFCPOLYLINE((@11,@11));
@10=IFCTRIANGULATEDFACESET(@12,$,$,{((1,2,3))|()},$);
@11=IFCCARTESIANPOINT({(0.,0.)|$});
@12=IFCCARTESIANPOINTLIST3D(((0.,0.,0.)));
@20=IFCRELDEFINESBYPROPERTIES('0000000000000000000001',$,$,$,(@1),{@22|@23|@24|IFCPROPERTYSETDEFINITIONSET((@22,@23))});
@21=IFCRELDEFINESBYPROPERTIES('0000000000000000000002',$,$,$,(@1),{@23|@22});
@22=IFCPROPERTYSET('0000000000000000000003',$,{'A'|'B'|$},$,{(@25,@26)|(@26,@25)|(@25)|(@26)|(@25,@27)});
@23=IFCPROPERTYSET('0000000000000000000004',$,{'B'|'A'},$,{(@26)|(@25)|(@27)});
@24=IFCPROPERTYSET('0000000000000000000005',$,'A',$,{(@25,@26)|(@25)|(@27)});
@25=IFCPROPERTYSINGLEVALUE({'P'|'Q'},$,{IFCLABEL('a')|IFCLABEL('b')|IFCTEXT('a')|IFCBOOLEAN(.T.)|IFCBOOLEAN(.F.)|IFCLENGTHMEASURE(2.)|IFCLENGTHMEASURE(9.)|$},$);
@26=IFCPROPERTYSINGLEVALUE({'Q'|'P'},$,{IFCLABEL('b')|IFCLABEL('a')|IFCLABEL('only')|$},$);
@27=IFCCOMPLEXPROPERTY('C',$,'u',{(@25)|(@26)|(@27)});
@30=IFCRELDEFINESBYTYPE('0000000000000000000006',$,$,$,{(@1)|(@31)},@31);
@31=IFCWALLTYPE('0000000000000000000007',$,'T',$,$,{(@24)|(@22)|$},$,$,$,.SOLIDWALL.);
@40=IFCLOCALPLACEMENT({$|@40},$);`;

const CHOICE = /\{([^}]*)\}/g;
const choices = [...WALL.matchAll(CHOICE)].map(([, all]) => all.split('|'));
const changes = choices.flatMap((all, place) => all.slice(1).map((text) => [place, text] as const));
type Change = (typeof changes)[number];
const changesTo = (text: string) => changes.filter((change) => change[1] === text);

/** These bring into view the records that the wall as it is does not reach. */
const second = ['(@3)', '(@25,@27)']
  .map((text) => changesTo(text)[0])
  .concat(changesTo('(@10)').slice(0, 1));

/** The wall as it is, with each change, and with some sets of changes. */
const variants: Change[][] = [
  [],
  ...changes.map((change) => [change]),
  ...changes.map((change) => [...second, change]),
  // The same items and types, but one item lies in the representation of the other type.
  ...[['(@5,@10,@10)'], ['(@5,@10)', '(@8,@10)']].map((texts) =>
    [...texts, "'Tessellation'"].flatMap((text) => changesTo(text).slice(0, 1)),
  ),
  // The two property sets in either order, each with another fault.
  ...changesTo("IFCLABEL('b')").flatMap((fault) =>
    [[], [...changesTo('@23').slice(0, 1), ...changesTo('@22')]].map((order) => [
      ...order,
      fault,
      ...changesTo("'A'"),
      ...changesTo("'P'"),
      ...changesTo('$').filter(([place]) => choices[place].includes("IFCLABEL('only')")),
    ]),
  ),
];
const idOf = (variant: number, record = 1) => 100 * (variant + 1) + record;
const walls = variants.map((_, variant) => idOf(variant));

function recordsOf(made: Change[], variant: number) {
  let place = -1;
  return WALL.replace(CHOICE, () => new Map(made).get(++place) ?? choices[place][0]).replace(
    /@(\d+)/g,
    (_, record) => `#${idOf(variant, Number(record))}`,
  );
}

const single = (...rules: string[]) => entity('IfcPropertySingleValue', ...rules);
const named = (name: string) => attribute('Name', constraint(`[Value]='${name}'`));
const ofType = (...rules: string[]) =>
  attribute(
    'IsTypedBy',
    entity(
      'IfcRelDefinesByType',
      attribute(
        'RelatingType',
        entity('IfcTypeObject', attribute('HasPropertySets', entity('IfcPropertySet', ...rules))),
      ),
    ),
  );
const property = [attribute('Property:Name'), attribute('Value:NominalValue')];
const set = [attribute('Set:Name'), attribute('Members:HasProperties', single(...property))];
const wanted = single(named('P'), attribute('NominalValue', constraint("[Value]='a'")));
const onWalls = (name: string, ...rules: string[]) => template(name, 'IfcElement', ...rules);
const items = (...rules: string[]) =>
  attribute(
    'Representation',
    entity(
      'IfcProductDefinitionShape',
      attribute('Representations', entity('IfcShapeRepresentation', ...rules)),
    ),
  );

const TEMPLATES = {
  Named: [propertySet(named('A'), attribute('HasProperties', wanted))],
  Typed: [
    attribute('PredefinedType', 'IfcWallTypeEnum'),
    attribute('Name', 'IfcLabel'),
    attribute('GlobalId', 'IfcGloballyUniqueId'),
    attribute('Representation'),
  ],
  Kind: [attribute('PredefinedType', constraint("[Type]='IfcLabel'"))],
  Unique: [
    propertySet(
      attribute('HasProperties', single(attribute('NominalValue', constraint('[Unique]=TRUE')))),
    ),
  ],
  Recursive: [propertySet(attribute('HasProperties', entity('IfcProperty', reference('part'))))],
  Placed: [attribute('ObjectPlacement', entity('IfcLocalPlacement', reference('placement')))],
  Deep: [
    items(
      attribute(
        'ContextOfItems',
        entity(
          'IfcGeometricRepresentationContext',
          attribute('TrueNorth', constraint('[Exists]=FALSE')),
        ),
      ),
      attribute(
        'Items',
        entity('IfcExtrudedAreaSolid', attribute('Depth')),
        entity('IfcTriangulatedFaceSet', attribute('CoordIndex')),
        entity('IfcPolyline', attribute('Points', entity('IfcPoint', attribute('Coordinates')))),
      ),
    ),
  ],
};
const RULES = [
  "Set='B'",
  "Value='a'",
  'Value=TRUE',
  'Value>5',
  "Value[Type]='IfcText'",
  'Value[Size]>1',
  'Value[Unique]=TRUE',
  'Members[Size]=1',
  "Set='A' AND Property='P' AND Value='b'",
  "Set='A' AND Property[Exists]=FALSE",
  "Property='P' AND Value[Exists]=FALSE",
  "Set='A' AND Usage[Exists]=FALSE",
  'Set[Value]=Usage[Value]',
  "OwnName='W'",
];
const nested = (...rules: string[]) =>
  `<References>${rules.map((rule) => concept('Members', `<Template ref="single"/>${templateRule(rule)}`)).join('')}</References>`;
const onSets = (name: string, rule: string) => concept(name, `<Template ref="sets"/>${rule}`);
const catalog = catalogOf(
  mvdXml(
    [
      ...Object.entries(TEMPLATES).map(([name, rules]) => onWalls(name, ...rules)),
      template('Single', 'IfcPropertySingleValue', ...property),
      template(
        'Part',
        'IfcProperty',
        attribute('Name', constraint("[Value]!='Q'")),
        template(
          'Parts',
          'IfcComplexProperty',
          attribute('HasProperties', entity('IfcProperty', reference('part'))),
        ),
      ),
      template(
        'Placement',
        'IfcLocalPlacement',
        attribute(
          'PlacementRelTo',
          entity('IfcLocalPlacement', reference('placement'), attribute('RelativePlacement')),
        ),
      ),
      onWalls(
        'Sets',
        attribute('OwnName:Name'),
        propertySet(...set, attribute('Usage:GlobalId')),
        ofType(...set),
      ),
      onWalls(
        'Rivals',
        propertySet(
          attribute('Set:Name'),
          attribute('Usage:Description'),
          attribute('HasProperties', single(attribute('Property:Name'))),
        ),
        ofType(
          attribute('Set:Name'),
          attribute('Usage:GlobalId'),
          attribute('Property:Description'),
        ),
      ),
    ],
    [
      view('V', [
        root('IfcElement', [
          ...RULES.map((rule, index) => onSets(`Rule${index}`, templateRule(rule))),
          onSets(
            'Nested',
            templateRule("Set='A'", '', nested("Property='P' AND Value='a'", "Property='Q'")),
          ),
          concept(
            'Rival',
            `<Template ref="rivals"/>${templateRule("Set='A' AND Usage[Exists]=TRUE AND Property[Exists]=TRUE")}`,
          ),
          ...Object.keys(TEMPLATES).map((name) =>
            concept(name, `<Template ref="${name.toLowerCase()}"/>`),
          ),
        ]),
      ]),
    ],
  ),
);

describe('records that look alike to the rules', () => {
  let elements: Elements;
  let shared: Checker;

  beforeAll(async () => {
    const common = `
      #1=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,$,$);
      #2=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,$,$,.MODEL_VIEW.,$);
      #4=IFCNOSUCHTHING($);`;
    elements = new Elements(await modelOf(common + variants.map(recordsOf).join('')));
    shared = new Checker(elements, catalog);
  });

  const answersOf = (checker: Checker, query, id: number) => {
    const check = checker.check(query);
    return check.findingsOf(id).map((finding) => ({
      id,
      requirement: check.plan.requirement(finding.requirement).name,
      holds: finding.holds,
      reason: check.reasonOf(id, finding),
      cause: check.causeOf(id, finding)?.identity,
      doubt: finding.holds === null && check.explain(id, finding.requirement).message,
    }));
  };

  const geometry = ['Body Geometry General', 'Body SweptSolid Geometry', 'Axis Geometry', 'Deep'];
  it.each([
    ...geometry.flatMap((rules) =>
      [false, true].map((followMappedItems) => ({ rules, followMappedItems })),
    ),
    ...['Named', 'Typed', 'Kind', 'Unique', 'Recursive', 'Placed', 'V'].map((rules) => ({ rules })),
  ])('get what each gets when it is judged on its own: %j', (query) => {
    const together = walls.map((id) => answersOf(shared, query, id));
    const unlike = vi.spyOn(Lens.prototype, 'likenessOf').mockReturnValue(null);
    onTestFinished(() => unlike.mockRestore());
    const apart = new Checker(elements, catalog);
    expect(together).toEqual(walls.map((id) => answersOf(apart, query, id)));
    expect(unlike).toHaveBeenCalled();
    const kinds = new Set(
      together.map((all) => JSON.stringify(all.map(({ holds, cause }) => [holds, cause]))),
    );
    expect(kinds.size).toBeGreaterThan(1);
  });

  it('are judged once, and templates that see the same read a record once', async () => {
    const copies = Array.from({ length: 20 }, (_, copy) => recordsOf([], copy));
    const model = await modelOf(copies.join(''));
    const checker = new Checker(new Elements(model), catalog);
    const read = model.attribute.bind(model);
    let reads = 0;
    model.attribute = (id, name) => (reads++, read(id, name));
    const readsFor = (rules: string, ids: number[]) => {
      reads = 0;
      const check = checker.check({ rules });
      for (const id of ids) check.causeOf(id, check.findingsOf(id)[0]);
      return reads;
    };
    readsFor('Body Brep Geometry', walls.slice(0, 20));
    expect(readsFor('Axis 3D Geometry', walls.slice(0, 1))).toBeGreaterThan(0);
    expect(readsFor('Axis 3D Geometry', walls.slice(1, 20))).toBe(0);
  });
});

it('does not share a reason that depends on the order of two equal faults', async () => {
  const model = await modelOf(`
#1=IFCWALL('a',$,$,$,$,$,$,$,$);#2=IFCWALL('b',$,$,$,$,$,$,$,$);
#3=IFCQUANTITYLENGTH('Length',$,$,1.,$);#4=IFCQUANTITYLENGTH('Width',$,$,1.,$);
#5=IFCELEMENTQUANTITY('c',$,'Qto',$,'Base',(#4));#6=IFCELEMENTQUANTITY('d',$,'Qto',$,'Other',(#3));
#10=IFCRELDEFINESBYPROPERTIES('e',$,$,$,(#1),#5);#11=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#1,#2),#6);
#12=IFCRELDEFINESBYPROPERTIES('g',$,$,$,(#2),#5);`);
  const quantities = entity(
    'IfcElementQuantity',
    named('Qto'),
    attribute('MethodOfMeasurement', constraint("[Value]='Base'")),
    attribute('Quantities', entity('IfcQuantityLength', named('Length'))),
  );
  const definedBy = entity(
    'IfcRelDefinesByProperties',
    attribute('RelatingPropertyDefinition', quantities),
  );
  const source = mvdXml([onWalls('T', attribute('IsDefinedBy', definedBy))]);
  expect(outcomes(model, source, 1, 2)).toEqual(['MISSING', 'INVALID']);
});
