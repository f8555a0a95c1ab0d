import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { packagePath } from '../../src/common/package-path.js';
import { aspectsOfElement } from '../../src/ifc/elements/shapes.js';
import { ifcSchema } from '../../src/ifc/schema/schema.js';
import { entitiesOf } from '../../src/engine/mvdxml/type-names.js';
import { modelOf } from '../support/models.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import {
  attribute,
  catalogOf,
  checkOf,
  entity,
  explained,
  outcomeOf,
  template,
} from './support.js';

const CONTEXT = "#9=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,$,$);";
const POINT = '#7=IFCCARTESIANPOINT((0.,0.));';
const itemOf = (name) =>
  `${name.toUpperCase()}(${/^IfcGeometric(Curve)?Set$/.test(name) ? '(#7)' : '$'})`;
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The wall `id`, whose only representation is `id + 2`. */
const wall = (id, identifier, type, items) => `
#${id}=IFCWALL('w${id}',$,$,$,$,$,#${id + 1},$,$);
#${id + 1}=IFCPRODUCTDEFINITIONSHAPE($,$,(#${id + 2}));
#${id + 2}=IFCSHAPEREPRESENTATION(#9,'${identifier}','${type}',(${items}));`;
const mapped = (id, target) =>
  `#${id}=IFCMAPPEDITEM(#${id + 1},$);#${id + 1}=IFCREPRESENTATIONMAP($,#${target});`;

describe('followMappedItems', async () => {
  const body = (id, items) => wall(id, 'Body', 'MappedRepresentation', items);
  const model = await modelOf(`${CONTEXT}
#1=IFCEXTRUDEDAREASOLID($,$,$,1.);#2=IFCSHAPEREPRESENTATION(#9,'Body','SweptSolid',(#1));
#3=IFCFACETEDBREP($);#4=IFCSHAPEREPRESENTATION(#9,'Body','Brep',(#3));
${mapped(10, 2)}${mapped(12, 4)}${mapped(14, 102)}${mapped(16, 999)}${mapped(18, 152)}
${body(100, '#10')}${body(110, '#12')}${body(120, '#14,#10')}${body(130, '#10,#12')}${body(140, '#16')}${body(150, '#18')}`);
  const check = (name, followMappedItems) => checkOf(model, name, { followMappedItems });

  it.each([
    ['a swept solid', 100, 'PASS', 'INVALID'],
    ['a brep', 110, 'INVALID', 'PASS'],
    ['another mapping', 120, 'PASS', 'INVALID'],
    ['one of each', 130, 'INVALID', 'INVALID'],
    ['nothing', 140, 'INVALID', 'INVALID'],
    ['itself', 150, 'INDETERMINATE', 'INDETERMINATE'],
  ])('judges a body that maps to %s', (_, id, swept, brep) => {
    expect(outcomeOf(check('Body SweptSolid Geometry', true).verdict(id))).toBe(swept);
    expect(outcomeOf(check('Body Brep Geometry', true).verdict(id))).toBe(brep);
    expect(outcomeOf(check('Body SweptSolid Geometry', false).verdict(id))).toBe('INVALID');
    expect(outcomeOf(check('Mapped Geometry', false).verdict(id))).toBe('PASS');
  });

  it("gives the element's own representation, and notes its source", () => {
    expect(check('Body SweptSolid Geometry', true).explain(100)).toMatchObject({
      representations: [102],
      notes: ['Body representation #102 is judged by what it maps to: #2.'],
    });
  });
});

describe('the type and the items of a body', async () => {
  const body = (id, type, items) => wall(id, 'Body', type, items);
  const model = await modelOf(`${CONTEXT}
#1=IFCEXTRUDEDAREASOLID($,$,$,1.);#2=IFCTRIANGULATEDFACESET($,$,$,$,$);#3=IFCEXTRUDEDAREASOLIDTAPERED($,$,$,1.,$);
${body(100, 'SweptSolid', '#1')}${body(110, 'Tessellation', '#2')}${body(120, 'Tessellation', '#2,#1')}
${body(130, 'SweptSolid', '#3')}${body(140, 'MappedRepresentation', '#1')}${body(150, 'Brep', '#1')}
${mapped(10, 102)}${mapped(12, 112)}${mapped(14, 122)}
${body(160, 'MappedRepresentation', '#10,#12')}${body(170, 'MappedRepresentation', '#10,#14')}${body(180, 'SweptSolid', '#10')}`);
  const check = (options = {}) => checkOf(model, 'Body Geometry General', options);

  it.each([
    [
      120,
      "Body representation #122 has item IfcExtrudedAreaSolid #1; expected type 'SweptSolid' with it.",
    ],
    [
      130,
      'Body representation #132 has item IfcExtrudedAreaSolidTapered #3; expected IfcExtrudedAreaSolid.',
    ],
    [
      140,
      "Body representation #142 has item IfcExtrudedAreaSolid #1; expected type 'SweptSolid' with it.",
    ],
    [
      150,
      "Body representation #152 has type 'Brep'; expected 'Tessellation', 'SweptSolid' or 'MappedRepresentation'.",
    ],
    [
      180,
      "Body representation #182 has item IfcMappedItem #10; expected type 'MappedRepresentation' with it.",
    ],
  ])('must go together: %i', (id, message) => {
    expect(check().explain(id)).toMatchObject({ reason: 'INVALID', violations: [{ message }] });
    expect(check().cause(id)?.title).not.toContain('#');
    expect(check({ reading: 'PUBLISHED' }).verdict(id).status).toBe('PASS');
  });

  it('must go together in each representation that is mapped to', () => {
    const following = check({ followMappedItems: true });
    expect([160, 170].map((id) => outcomeOf(following.verdict(id)))).toEqual(['PASS', 'INVALID']);
  });
});

describe('the aspects of a mapped element', async () => {
  const aspect = (id, name, of) => `#${id}=IFCSHAPEASPECT((#2),'${name}',$,.T.,#${of});`;
  const model = await modelOf(`${CONTEXT}
#1=IFCEXTRUDEDAREASOLID($,$,$,1.);#2=IFCSHAPEREPRESENTATION(#9,'Body','SweptSolid',(#1));
#3=IFCSHAPEREPRESENTATION(#9,'Body','MappedRepresentation',(#10));
${mapped(10, 2)}${mapped(12, 3)}${mapped(14, 2)}${mapped(16, 112)}
${wall(100, 'Body', 'MappedRepresentation', '#10,#12')}${wall(110, 'Body', 'MappedRepresentation', '#16')}
${aspect(20, 'Own', 101)}${aspect(21, 'Glazing', 11)}${aspect(22, 'Frame', 13)}${aspect(23, 'Unused', 15)}${aspect(24, 'Loop', 17)}`);

  it('are its own and those of every map that it uses, each once', () => {
    const names = (id) => aspectsOfElement(model, id).map(({ name }) => name);
    expect([names(100), names(110)]).toEqual([['Own', 'Glazing', 'Frame'], ['Loop']]);
  });

  it.each([
    ['Body Geometry General', true, [20, 21, 22]],
    ['Body SweptSolid Geometry', true, [20, 21, 22]],
    ['Body Geometry General', false, [20]],
  ])('are in the result of %s if it follows mapped items: %s', (name, followMappedItems, ids) => {
    expect(checkOf(model, name, { followMappedItems }).explain(100).aspects).toEqual(ids);
  });
});

describe('items', () => {
  it('must be there', async () => {
    const model = await modelOf(
      CONTEXT + wall(100, 'Surface', 'Surface3D', '') + wall(110, 'Surface', 'Surface3D', '#5'),
    );
    const messages = (id) =>
      checkOf(model, 'Surface Geometry')
        .explain(id)
        .violations.map((each) => each.message);
    expect(messages(100)).toEqual(['Surface representation #102 has no items.']);
    expect(messages(110)).toEqual([
      'Surface representation #112 has item #5, which is not in the file; expected IfcRepresentationItem.',
    ]);
  });

  it('give capped lists, with their counts', async () => {
    const planes = many(5000, (index) => `#${1000 + index}`);
    const model = await modelOf(
      CONTEXT +
        planes.map((id) => `${id}=IFCPLANE($);`).join('\n') +
        wall(100, 'Surface', 'Surface3D', planes),
    );
    const failing = checkOf(model, 'Surface 3D Geometry').explain(100);
    expect([failing.violations.length, failing.violationCount]).toEqual([100, 5000]);
    const passing = checkOf(model, 'Surface Geometry').explain(100);
    expect([passing.bindings.length, passing.bindingCount]).toEqual([1000, 5002]);
  });
});

describe('meshes', async () => {
  const ids = many(200, (index) => 1000 + index * 10);
  const model = await modelOf(`${CONTEXT}
#1=IFCCARTESIANPOINTLIST3D((${many(100, (x) => `(${x}.,0.,0.)`)}));
#2=IFCPRESENTATIONLAYERASSIGNMENT('All',$,(${ids.map((id) => `#${id + 3}`)}),$);
#3=IFCCARTESIANPOINTLIST3D($);#4=IFCTRIANGULATEDFACESET(#3,$,$,((1,2,3)),$);
${wall(100, 'Surface', 'Tessellation', '#4')}
${ids.map((id) => `${wall(id, 'Surface', 'Tessellation', `#${id + 3}`)}#${id + 3}=IFCTRIANGULATEDFACESET(#1,$,$,((1,2,3)),$);`).join('')}`);

  it('are judged without reading their coordinates, or their layer for each of them', () => {
    const read = vi.spyOn(model, 'attribute');
    const check = checkOf(model, 'Surface Tessellation Geometry');
    expect(new Set(ids.map((id) => check.explain(id).status))).toEqual(new Set(['PASS']));
    expect(read.mock.calls.filter(([id]) => id === 1)).toEqual([]);
    expect(read.mock.calls.filter(([, name]) => name === 'AssignedItems')).toHaveLength(1);
    expect(check.explain(100).violations).toMatchObject([
      { code: 'UNSET_ATTRIBUTE', expressId: 3 },
    ]);
  });

  it('bind only the start of a coordinate list', () => {
    const points = entity(
      'IfcCartesianPointList3D',
      attribute('Points:CoordList', 'IfcLengthMeasure'),
    );
    const { bindings } = explained(
      model,
      template('T', 'IfcTriangulatedFaceSet', attribute('Coordinates', points)),
      1003,
    );
    expect(bindings).toEqual([
      { ruleId: 'Points', expressId: 1, value: [...many(20, (x) => [x, 0, 0]), '… 80 more'] },
    ]);
  });
});

it('ships no template with a problem', () => {
  const catalog = catalogOf();
  const forms = catalog.templates.flatMap((each) => [
    each,
    catalog.template(each.uuid, 'PUBLISHED'),
  ]);
  expect(catalog.templates).toHaveLength(36);
  forms.push(...forms.flatMap((each) => each.schemaForms ?? []));
  expect(forms.flatMap((each) => catalog.templateDiagnostics(each))).toEqual([]);
});

describeWithReferenceData('the template files', () => {
  it('are valid mvdXML 1.1', async () => {
    const xml = readdirSync(packagePath('templates'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.mvdxml'))
      .map((file, index) => ({
        fileName: `${index}.xml`,
        contents: readFileSync(packagePath(`templates/${file}`), 'utf8'),
      }));
    const schema = readFileSync(referencePath('spec/mvdxml/mvdXML_V1.1.xsd'), 'utf8');
    const { errors } = await validateXML({ xml, schema });
    // A reference to a template of another file is the one thing that the XSD does not foresee.
    expect(errors.filter(({ message }) => !/keyref|validate/.test(message))).toEqual([]);
    expect(xml).toHaveLength(7);
  });
});

describeWithReferenceData('the geometry family', () => {
  const table = readFileSync(referencePath('spec/concept-templates/geometry-family.tsv'), 'utf8');
  const rows = table
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split('\t'));
  const catalog = catalogOf();

  it.each(rows)('%s', async (name, uuid, parent, applicable, identifier, type, items) => {
    const shipped = catalog.template(name);
    const holder = catalog.templates.find(({ subTemplates }) => subTemplates.includes(shipped));
    expect([shipped.uuid, holder?.name ?? '', shipped.applicableEntities]).toEqual([
      uuid,
      parent,
      [applicable],
    ]);
    const kinds = (items || 'IfcPlane')
      .split(' ')
      .map((each, index) => `#${20 + index}=${itemOf(each)};`);
    const good = kinds.map((_, index) => `#${20 + index}`);
    const model = await modelOf(
      `${CONTEXT}${POINT}#8=IFCDIRECTION((1.,0.));${kinds.join('')}` +
        wall(100, identifier, type, good) +
        wall(110, 'Other', type, good) +
        wall(120, identifier, 'Other', good) +
        wall(130, identifier, type, '#8'),
    );
    const check = checkOf(model, name, { catalog });
    expect([100, 110, 120, 130].map((id) => outcomeOf(check.verdict(id)))).toEqual([
      'PASS',
      identifier ? 'MISSING' : 'PASS',
      type ? 'INVALID' : 'PASS',
      items ? 'INVALID' : 'PASS',
    ]);
  });
});

describeWithReferenceData('IfcShapeRepresentationTypes', () => {
  const catalog = catalogOf();
  const family = readFileSync(referencePath('spec/concept-templates/geometry-family.tsv'), 'utf8');
  /** Each template with each type that it names. The family allows all that the function does. */
  const typed = catalog.templates.flatMap(({ name, rules }) => {
    const named = (id) =>
      [...JSON.stringify(rules).matchAll(new RegExp(`${id}\\[Value\\] = '(\\w+)'`, 'g'))].map(
        ([, value]) => value,
      );
    const [identifier = 'Body'] = named('Identifier');
    return [...new Set(named('Type'))].map((type) => ({
      name,
      identifier,
      type,
      isExact: family.includes(`\n${name}\t`),
    }));
  });

  it.each([
    ['IFC2X3', 'IFC2X3_TC1', 14],
    ['IFC4', 'IFC4_ADD2_TC1', 25],
    ['IFC4X3', 'IFC4X3_ADD2', 26],
  ] as const)('of %s allows what the templates do', async (schemaName, file, compared) => {
    const express = readFileSync(referencePath(`spec/express/${file}.exp`), 'utf8');
    const [source] = /^FUNCTION IfcShapeRepresentationTypes.*?END_FUNCTION/ms.exec(express)!;
    const schema = ifcSchema(schemaName);
    const items = entitiesOf('IfcRepresentationItem', schema);
    const allowedBy = (type) => {
      const [, counted] = new RegExp(`'${type}' :\\s*BEGIN(.*?);`, 's').exec(source) ?? [];
      // Only 'SweptSolid' goes on to rule entities out.
      const [wanted, unwanted = ''] = counted?.split(/AND \(SIZEOF/) ?? [];
      const isIn = (text, item) =>
        [...item.lineage].some((name) => text.includes(`.${name.toUpperCase()}'`));
      return counted && items.filter((item) => isIn(wanted, item) && !isIn(unwanted, item));
    };
    const known = typed.filter(({ type }) => allowedBy(type));
    const idOf = (row, item) => 1000 + (row * items.length + item) * 3;
    const model = await modelOf(
      CONTEXT +
        POINT +
        items.map(({ name }, index) => `#${100 + index}=${itemOf(name)};`).join('\n') +
        known
          .flatMap(({ identifier, type }, row) =>
            items.map((_, item) => wall(idOf(row, item), identifier, type, `#${100 + item}`)),
          )
          .join(''),
      schemaName,
    );
    expect(known).toHaveLength(compared);
    for (const [row, { name, type, isExact }] of known.entries()) {
      const check = checkOf(model, name, { catalog });
      const passing = items.filter((_, item) => check.verdict(idOf(row, item)).status === 'PASS');
      const allowed = allowedBy(type).filter((item) => isExact || passing.includes(item));
      expect(
        passing.map((item) => item.name),
        `${name}, ${type}`,
      ).toEqual(allowed.map((item) => item.name));
    }
  });
});

it('allows one box, and no surface in a set of curves', async () => {
  const model = await modelOf(`${CONTEXT}${POINT}
#1=IFCBOUNDINGBOX(#7,1.,1.,1.);#2=IFCBOUNDINGBOX(#7,2.,2.,2.);#3=IFCPLANE($);#4=IFCGEOMETRICSET((#7,#3));
${wall(100, 'Box', 'BoundingBox', '#1,#2')}${wall(110, 'FootPrint', 'GeometricCurveSet', '#4')}`);
  expect(checkOf(model, 'Box Geometry').verdict(100).reason).toBe('INVALID');
  expect(checkOf(model, 'FootPrint GeomSet Geometry').verdict(110).reason).toBe('INVALID');
});

it.each([
  ['Body SurfaceModel Geometry', 'SurfaceModel', 'IfcFacetedBrep', 'PASS INVALID INVALID'],
  [
    'Body SweptSolid Geometry',
    'SweptSolid',
    'IfcSurfaceCurveSweptAreaSolid',
    'PASS INVALID INVALID',
  ],
  ['Body CSG Geometry', 'CSG', 'IfcBooleanResult', 'PASS PASS PASS'],
  ['Body CSG Geometry', 'CSG', 'IfcCsgSolid', 'INVALID PASS PASS'],
  [
    'Body AdvancedSweptSolid Geometry',
    'AdvancedSweptSolid',
    'IfcSectionedSolidHorizontal',
    'INVALID INVALID PASS',
  ],
])("judges %s by the model's schema: %s of %s", async (name, type, item, expected) => {
  const outcomes = [];
  for (const schema of ['IFC2X3', 'IFC4', 'IFC4X3']) {
    const model = await modelOf(
      `${CONTEXT}#1=${itemOf(item)};${wall(100, 'Body', type, '#1')}`,
      schema,
    );
    outcomes.push(outcomeOf(checkOf(model, name).verdict(100)));
  }
  expect(outcomes.join(' ')).toBe(expected);
});
