import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { packagePath } from '../../src/common/package-path.js';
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
    expect(xml).toHaveLength(5);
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
      .map((each, index) => `#${20 + index}=${each.toUpperCase()}($);`);
    const good = kinds.map((_, index) => `#${20 + index}`);
    const model = await modelOf(
      `${CONTEXT}#8=IFCDIRECTION((1.,0.));${kinds.join('')}` +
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
