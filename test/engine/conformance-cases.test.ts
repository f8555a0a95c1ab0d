import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

import { openModel } from '../../src/ifc/open-model.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { catalogOf, checkOf, idNamed, outcomeOf } from './support.js';

const folder = join(import.meta.dirname, '../fixtures/conformance');
const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const cases = readJson(join(folder, 'expected.json'));
const models = {
  'ifc4.ifc': await openModel(join(folder, 'ifc4.ifc')),
  'ifc4x3.ifc': await openModel(join(folder, 'ifc4x3.ifc')),
};
const catalog = catalogOf();

function explain({ file = 'ifc4.ifc', element, template, reading }, within = catalog) {
  const model = models[file];
  return checkOf(model, template, { catalog: within, reading }).explain(idNamed(model, element));
}

describe('the conformance cases', () => {
  it.each(cases)('$element, $template, $reading: $status $reason', (each) => {
    const { status, reason, representations, aspects } = explain(each);
    expect({ status, reason, representations }).toEqual({
      status: each.status,
      reason: each.reason,
      representations: each.representations,
    });
    const names = aspects.map((id) => models[each.file].attribute(id, 'Name'));
    expect(names).toEqual(each.aspects ?? []);
  });
});

describe('messages', () => {
  const SURFACE = 'Surface 3D Geometry';
  const POLYCURVE = 'Body SweptSolid PolyCurve Geometry';
  it.each([
    ['body only', SURFACE, "No 'Surface' representation; it has 'Body'."],
    ['no shape', SURFACE, "No 'Surface' representation; it has no shape."],
    ['unset identifier', SURFACE, "No 'Surface' representation; it has one with no identifier."],
    [
      'unset representation type',
      SURFACE,
      "Surface representation #94 has no type; expected 'Surface3D'.",
    ],
    [
      'identifier and type on different representations',
      SURFACE,
      "Surface representation #100 has type 'Tessellation'; expected 'Surface3D'.",
      'Surface representation #100 has item IfcTriangulatedFaceSet #99; expected IfcBoundedSurface or IfcSweptSurface.',
    ],
    [
      'one polyline void',
      POLYCURVE,
      'IfcArbitraryProfileDefWithVoids #226 has inner curve IfcPolyline #225; expected IfcIndexedPolyCurve.',
    ],
    [
      'rectangle profile',
      POLYCURVE,
      'IfcExtrudedAreaSolid #191 has swept area IfcRectangleProfileDef #190; expected IfcArbitraryClosedProfileDef.',
    ],
  ])('%s, %s', (element, template, ...messages) => {
    expect(explain({ element, template }).violations.map(({ message }) => message)).toEqual(
      messages,
    );
  });

  it('gives the path, the record, its line, and what was expected and found', () => {
    expect(explain({ element: 'wrong representation type', template: SURFACE }).violations).toEqual(
      [
        {
          code: 'WRONG_VALUE',
          message: "Surface representation #84 has type 'Surface2D'; expected 'Surface3D'.",
          path: 'Representation.Representations.RepresentationType',
          expected: "'Surface3D'",
          found: "'Surface2D'",
          expressId: 84,
          line: 91,
        },
      ],
    );
  });

  it('binds rule ids, through references and inverses', () => {
    const element = 'triangles with style and layer';
    expect(explain({ element, template: 'Surface Tessellation Geometry' }).bindings).toEqual([
      { ruleId: 'Identifier', value: 'Surface', expressId: 148 },
      { ruleId: 'Type', value: 'Tessellation', expressId: 148 },
      { ruleId: 'Items', value: 'IfcTriangulatedFaceSet', expressId: 142 },
      { ruleId: 'LayerName', value: 'A-SURF', expressId: 147 },
    ]);
  });

  it('notes what the schema lacks, and why a template does not apply', () => {
    expect(
      explain({ element: 'bounded plane', template: 'Surface Sectioned Geometry' }).notes,
    ).toEqual(['IFC4 has no IfcSectionedSurface, so nothing in this model matches it.']);
    expect(explain({ element: 'space', template: SURFACE }).notes).toEqual([
      'The template applies to IfcElement, and not to IfcSpace.',
    ]);
  });
});

describeWithReferenceData('real models and pages', () => {
  const expected = readJson(referencePath('models/expected.json'));
  const pageFolder = referencePath('spec/concept-templates');
  const pages = readdirSync(pageFolder).filter((file) => file.endsWith('.txt'));
  const withPages = catalogOf(...pages.map((file) => readFileSync(join(pageFolder, file))));
  const fromPages = withPages.templates.filter(({ library }) => library !== 'built-in');

  it('ships the rules of the three pages', () => {
    const rulesOf = ({ rules }) =>
      JSON.stringify(rules, (key, value) => (key === 'line' ? 0 : value));
    expect(fromPages).toHaveLength(6);
    for (const page of fromPages) {
      const shipped = catalog.template(page.uuid, 'PUBLISHED');
      expect([shipped.name, shipped.applicableEntities, rulesOf(shipped)]).toEqual([
        page.name,
        page.applicableEntities,
        rulesOf(page),
      ]);
    }
  });

  it.each(Object.keys(expected))('%s', async (file) => {
    const model = await openModel(referencePath('models', file));

    const products = model.idsOf('IfcProduct');
    const count = (template, reading) => {
      const check = checkOf(model, template, { catalog: withPages, reading });
      const counts = { PASS: 0, MISSING: 0, INVALID: 0, NOT_APPLICABLE: 0 };
      for (const id of products) counts[outcomeOf(check.verdict(id))]++;
      return counts;
    };
    const { verdicts } = expected[file];
    for (const [label, counts] of Object.entries(verdicts)) {
      const name = label.replace(' (published)', '');
      expect(count(name, name === label ? 'DOCUMENTED' : 'PUBLISHED'), label).toEqual(counts);
    }
    for (const page of fromPages) {
      const counts = verdicts[`${page.name} (published)`] ?? verdicts[page.name];
      expect(count(withPages.refOf(page), 'DOCUMENTED'), page.name).toEqual(counts);
    }

    model.close();
  });
});
