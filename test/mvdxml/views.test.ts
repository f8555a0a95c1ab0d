import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { sampleText } from '../support/files.js';
import { stepFile } from '../support/models.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { serveFiles, startServer } from '../support/server.js';

const HANDOVER = packagePath('examples/handover.mvdxml');
const server = await serveFiles(
  {
    'a.ifc': sampleText(),
    'b.ifc': stepFile("#1=IFCWALL('a',$,'Bare',$,$,$,$,$,$);"),
    'c.ifc': sampleText(),
  },
  { templates: [HANDOVER] },
);
const count = async (args) =>
  (await server.data(`{ conceptResults(view: "Handover", ${args}) { totalCount } }`)).conceptResults
    .totalCount;

describe('model views', () => {
  it('are listed with their exchanges, roots and concepts', async () => {
    const { modelViews } = await server.data(
      '{ modelViews { ref exchanges { name } roots { name minOccurrence } concepts { name root { name } templates { name } outline } diagnostics { code } } }',
    );
    expect(modelViews).toMatchObject([
      {
        ref: 'Handover',
        exchanges: [{ name: 'Design' }, { name: 'Energy analysis' }],
        roots: [
          { name: 'Walls', minOccurrence: null },
          { name: 'Spaces', minOccurrence: 1 },
        ],
        concepts: [
          { name: 'Net side area' },
          { templates: [{ name: 'Surface 3D Geometry' }], outline: [] },
          { root: { name: 'Spaces' }, outline: ['Name[Unique]=TRUE'] },
        ],
        diagnostics: [],
      },
    ]);
  });

  it('are summed up per concept', async () => {
    const { conceptSummary } = await server.data(
      '{ conceptSummary(view: "Handover", exchange: "design", models: ["a", "b"]) { requirement severity total met unmet } }',
    );
    expect(conceptSummary).toEqual([
      { requirement: 'RECOMMENDED', severity: 'WARNING', total: 39, met: 36, unmet: 3 },
      { requirement: null, severity: 'INFO', total: 39, met: 26, unmet: 13 },
      { requirement: 'MANDATORY', severity: 'ERROR', total: 8, met: 8, unmet: 0 },
    ]);
  });

  it('count the elements of a root in each model', async () => {
    const { occurrenceResults } = await server.data(
      '{ occurrenceResults(view: "Handover", models: ["a", "b"]) { model { id } count holds message } }',
    );
    expect(occurrenceResults).toMatchObject([
      { model: { id: 'a' }, count: 8, holds: true },
      {
        count: 0,
        holds: false,
        message: 'The model needs at least one space. The model has 0 spaces; expected at least 1.',
      },
    ]);
  });

  it("give one element's results", async () => {
    const { model } = await server.data(`{ model(id: "b") { element(expressId: 1) {
      conceptResults(view: "Handover", exchange: "Design", status: UNMET) { severity message violations { code } rules { path holds ruleMessages { state } } } } } }`);
    expect(model.element.conceptResults).toEqual([
      {
        severity: 'WARNING',
        message: "Export the wall's base quantities. The wall has no Qto_WallBaseQuantities.",
        violations: [],
        rules: [{ path: '1', holds: false, ruleMessages: [{ state: 'failure' }] }],
      },
      {
        severity: 'INFO',
        message: "No 'Surface' representation; it has no shape.",
        violations: [{ code: 'MISSING_REPRESENTATION' }],
        rules: [],
      },
    ]);
  });
});

describe('conceptResults', () => {
  const PAGE = `query ($first: Int, $after: String, $holds: Boolean) { conceptResults(view: "Handover", first: $first, after: $after, holds: $holds) {
    nodes { element { id } concept { name } holds } pageInfo { hasNextPage endCursor } } }`;

  it.each([
    ['first: 0', 170],
    ['models: ["a"], holds: false', 14],
    ['models: ["a"], exchange: "Design", severity: [WARNING, ERROR], status: UNMET', 2],
    ['concepts: ["unique room NUMBER"]', 16],
    ['where: { ifcTypes: ["IfcSpace"] }', 16],
    ['status: UNDECIDED', 0],
  ])('filters by %s', async (args, expected) => {
    expect(await count(args)).toBe(expected);
  });

  it.each([7, 14, 30])('pages across models, %i at a time', async (first) => {
    const whole = (await server.data(PAGE, { first: 1000, holds: false })).conceptResults.nodes;
    const paged = [];
    let pageInfo = { hasNextPage: true, endCursor: null };
    while (pageInfo.hasNextPage) {
      const page = (await server.data(PAGE, { first, after: pageInfo.endCursor, holds: false }))
        .conceptResults;
      expect(page.nodes).not.toEqual([]);
      paged.push(...page.nodes);
      pageInfo = page.pageInfo;
    }
    expect([paged.length, paged]).toEqual([30, whole]);
  });

  it('refuses the cursor of another filter', async () => {
    const { endCursor } = (await server.data(PAGE, { first: 1 })).conceptResults.pageInfo;
    expect(await server.error(PAGE, { after: endCursor, holds: true })).toMatchObject({
      code: 'STALE_CURSOR',
    });
  });

  it('explains a page, and answers a list of elements, in one batch each', async () => {
    server.calls.length = 0;
    await server.data(`{ conceptResults(view: "Handover", models: ["a"]) { nodes { message rules { holds } } }
      elements(models: ["c"]) { nodes { conceptResults(view: "Handover") { holds } } } }`);
    expect(server.calls.filter((call) => /finding|conformance/.test(call)).sort()).toEqual([
      'a conformance',
      'a findings',
      'c findingsOfRecord',
    ]);
  });

  it('takes a view from a draft', async () => {
    const draft = readFileSync(HANDOVER, 'utf8').replace('Name[Unique]=TRUE', 'Name[Unique]=FALSE');
    const query =
      'query ($draft: String) { conceptSummary(view: "Handover", draft: $draft, models: ["a"]) { holds } }';
    expect((await server.data(query, { draft })).conceptSummary[2]).toEqual({ holds: 0 });
    expect((await server.data(query)).conceptSummary[2]).toEqual({ holds: 8 });
  });

  it.each([
    ['view: "Handovr"', 'UNKNOWN_VIEW', 'Handover'],
    ['view: "Handover", exchange: "Desing"', 'UNKNOWN_EXCHANGE', 'Design'],
    ['view: "Handover", concepts: ["Net side aera"]', 'UNKNOWN_CONCEPT', 'Net side area'],
  ])('refuses %s', async (args, code, suggestion) => {
    expect(await server.error(`{ conceptResults(${args}) { totalCount } }`)).toMatchObject({
      code,
      suggestions: [suggestion],
    });
  });
});

describeWithReferenceData('published files through the server', () => {
  it('gives the published results for the seven walls', async () => {
    const walls = await startServer({
      models: [referencePath('cases/model-views/walls.ifc')],
      templates: [referencePath('cases/model-views/walls.mvdxml')],
    });
    const [{ uuid }] = (await walls.data('{ modelViews { uuid } }')).modelViews;
    const { conceptResults } = await walls.data(
      `{ conceptResults(view: "${uuid}", first: 1000) { nodes { element { expressId } concept { uuid } holds } } }`,
    );
    for (const each of JSON.parse(
      readFileSync(referencePath('cases/model-views/expected.json'), 'utf8'),
    )) {
      const own = conceptResults.nodes.filter(({ concept }) => concept.uuid === each.concept);
      expect(
        own.map(({ element, holds }) => `${element.expressId} ${holds}`).sort(),
        each.root,
      ).toEqual(
        [
          ...each.holds.map((id) => `${id} true`),
          ...each.doesNotHold.map((id) => `${id} false`),
        ].sort(),
      );
    }
  });

  it('loads a documentation page as it is, and judges by its published form', async () => {
    const page = await startServer({
      models: [referencePath('cases/conformance/ifc4.ifc')],
      templates: [referencePath('spec/concept-templates/body-geometry-general.txt')],
    });
    const { elements } = await page.data(`{ elements { nodes {
      page: conformsTo(template: "body-geometry-general:Body Geometry General") { status reason }
      published: conformsTo(template: "Body Geometry General", reading: PUBLISHED) { status reason }
      documented: conformsTo(template: "Body Geometry General") { status reason } } } }`);
    const column = (name) => elements.nodes.map((node) => node[name]);
    expect(column('page')).toEqual(column('published'));
    expect(column('page')).not.toEqual(column('documented'));
  });
});
