// The model-labelled verdicts and counts, through the running server.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { startServer, type TestServer } from '../support/server.js';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const idOf = (file: string) => file.replace(/\.ifc(zip)?$/, '');

describe('the conformance cases', () => {
  const folder = packagePath('test/fixtures/conformance');
  let server: TestServer;
  beforeAll(async () => void (server = await startServer({ models: [folder] })));

  it.each(readJson(`${folder}/expected.json`))(
    '$element: $template, $reading',
    async (expected) => {
      const { elements } = await server.data(
        `query ($model: ID!, $name: String!, $template: String!, $reading: Reading) {
        elements(models: [$model], where: { name: { equals: $name } }) { nodes {
          brief: conformsTo(template: $template, reading: $reading) { status reason conforms }
          full: conformsTo(template: $template, reading: $reading) {
            status reason representations { expressId } aspects { name } violations { message }
          }
        } }
      }`,
        { ...expected, model: idOf(expected.file), name: expected.element },
      );
      const { status, reason } = expected;
      expect(elements.nodes).toHaveLength(1);
      const [{ brief, full }] = elements.nodes;
      expect(brief).toEqual({ status, reason, conforms: status === 'PASS' });
      expect(full).toMatchObject({ status, reason });
      expect(full.representations.map((each) => each.expressId)).toEqual(expected.representations);
      expect(full.aspects.map((each) => each.name)).toEqual(expected.aspects ?? []);
      expect(full.violations.length > 0).toBe(status === 'FAIL');
    },
  );
});

describe('the file cases', () => {
  const folder = packagePath('test/fixtures/files');
  let server: TestServer;
  beforeAll(async () => void (server = await startServer({ models: [folder] })));

  it.each(readJson(`${folder}/expected.json`))('$file $outcome', async (expected) => {
    const { model } = await server.data(
      `query ($id: ID!) { model(id: $id) {
        error diagnostics { code }
        elements(where: { ifcTypes: ["IfcWall"] }) { totalCount nodes {
          name conformsTo(template: "Surface 3D Geometry") { status } properties { set name value }
        } }
      } }`,
      { id: idOf(expected.file) },
    );
    const outcome = model.error
      ? 'refused'
      : model.diagnostics.length > 0
        ? 'loads-with-diagnostic'
        : 'loads';
    expect(outcome).toBe(expected.outcome);
    if (outcome === 'refused') return;
    const [wall] = model.elements.nodes;
    expect([model.elements.totalCount, wall.name, wall.conformsTo.status]).toEqual([
      expected.walls,
      expected.wallName,
      expected.surface3D,
    ]);
    expect(wall.properties).toHaveLength(expected.properties?.length ?? 0);
    expect(wall.properties).toEqual(expect.arrayContaining(expected.properties ?? []));
  });
});

describeWithReferenceData('the real models', () => {
  let server: TestServer;
  beforeAll(async () => void (server = await startServer({ models: [referencePath('models')] })));

  it.each(Object.entries(readJson(referencePath('models/expected.json'))))(
    '%s',
    async (file, expected) => {
      const id = idOf(file);
      const { model } = await server.data(
        `query ($id: ID!) { model(id: $id) {
        schema products: elements { totalCount } elements(where: { ifcTypes: ["IfcElement"] }) { totalCount }
      } }`,
        { id },
      );
      const verdicts = {};
      for (const label of Object.keys(expected.verdicts)) {
        const [template, published] = label.split(' (');
        const { conformanceSummary, elements } = await server.data(
          `query ($id: ID!, $template: String!, $reading: Reading) {
          conformanceSummary(models: [$id], template: $template, reading: $reading) {
            PASS: passed MISSING: missing INVALID: invalid NOT_APPLICABLE: notApplicable
          }
          elements(models: [$id], first: 10000) { nodes { conformsTo(template: $template, reading: $reading) { status reason } } }
        }`,
          { id, template, reading: published ? 'PUBLISHED' : 'DOCUMENTED' },
        );
        const counted = { PASS: 0, MISSING: 0, INVALID: 0, NOT_APPLICABLE: 0 };
        for (const { conformsTo } of elements.nodes)
          counted[conformsTo.reason ?? conformsTo.status]++;
        expect(conformanceSummary).toEqual([counted]);
        verdicts[label] = counted;
      }
      expect({
        schema: model.schema,
        products: model.products.totalCount,
        elements: model.elements.totalCount,
        verdicts,
      }).toEqual(expected);
    },
  );
});
