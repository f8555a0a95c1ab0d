import { describe, expect, it } from 'vitest';
import { attribute, constraint, entity, reference, template } from '../engine/support.js';
import { SAMPLE, folderWith } from '../support/files.js';
import { startServer } from '../support/server.js';

const placed = attribute(
  'ObjectPlacement',
  entity('Place:IfcLocalPlacement', reference('part', 'P_')),
);
const south = attribute('Name', constraint("[Value]=reg'South.*'"));
const folder = folderWith({
  'client a/walls.v2.mvdxml':
    template('Box Geometry', 'IfcWall', south, placed) +
    template('Part', 'IfcLocalPlacement', attribute('RelativePlacement')) +
    template('Broken', 'IfcWall', attribute('Nmae')),
  'cut.mvdxml': '<mvdXML>',
});
const server = await startServer({ models: [SAMPLE], templates: [folder] });

describe('libraries', () => {
  it('are listed with their problems, the unreadable ones too', async () => {
    const { libraries } = await server.data(
      '{ libraries { name error templates { ref } diagnostics { severity code line suggestions } } }',
    );
    expect(libraries[0]).toMatchObject({ name: 'built-in', error: null, diagnostics: [] });
    expect(libraries.slice(1)).toEqual([
      {
        name: 'client a/walls.v2',
        error: null,
        templates: [{ ref: 'client a/walls.v2:Box Geometry' }, { ref: 'Part' }, { ref: 'Broken' }],
        diagnostics: [
          { severity: 'ERROR', code: 'UNKNOWN_ATTRIBUTE', line: 1, suggestions: ['Name'] },
        ],
      },
      {
        name: 'cut',
        error:
          'Cannot read the mvdXML "cut". The mvdXML element on line 1 is never closed. Is it cut short?',
        templates: [],
        diagnostics: [],
      },
    ]);
  });

  it("show a template's rule tree", async () => {
    const { template } = await server.data(`{ template(ref: "client a/walls.v2:box geometry") {
      outline rules { attributeName constraints entityRules { entityName ruleId references { idPrefix template { name } } } } } }`);
    expect(template.outline).toEqual([
      'Name',
      "  where [Value]=reg'South.*'",
      'ObjectPlacement',
      '  IfcLocalPlacement as Place',
      '    see Part, with prefix P_',
    ]);
    expect(template.rules[1].entityRules).toEqual([
      {
        entityName: 'IfcLocalPlacement',
        ruleId: 'Place',
        references: [{ idPrefix: 'P_', template: { name: 'Part' } }],
      },
    ]);
  });
});

describe('a draft', () => {
  const CHECK = `query ($draft: String!, $name: String) { elements(where: { ifcTypes: ["IfcWall"] }) {
    nodes { name conformsToDraft(draft: $draft, template: $name) { status template { library outline } } } } }`;

  it('is checked in one batch, may refer to loaded templates, and is not kept', async () => {
    server.calls.length = 0;
    const { elements } = await server.data(CHECK, {
      draft: template('Mine', 'IfcWall', south, placed),
    });
    expect(server.calls.filter((call) => call.endsWith('conformance'))).toHaveLength(1);
    const passing = elements.nodes.filter((node) => node.conformsToDraft.status === 'PASS');
    expect(passing.length).toBeGreaterThan(0);
    expect(passing).toEqual(elements.nodes.filter(({ name }) => name.startsWith('South')));
    expect(passing[0].conformsToDraft.template.library).toBe('draft');
    expect(await server.error('{ template(ref: "Mine") { name } }')).toMatchObject({
      code: 'UNKNOWN_TEMPLATE',
    });
  });

  it('is meant even where a built-in template has its name', async () => {
    const draft = template('Other', 'IfcWall', south) + template('Body Geometry', 'IfcSlab', south);
    const { elements } = await server.data(CHECK, { draft, name: 'Body Geometry' });
    expect(elements.nodes[0].conformsToDraft.status).toBe('NOT_APPLICABLE');
  });

  it('shows its problems', async () => {
    const query =
      'query ($text: String!) { draft(text: $text) { templates { diagnostics { message } } } }';
    const { draft } = await server.data(query, { text: template('Mine', 'IfcWal', south) });
    expect(draft.templates[0].diagnostics[0].message).toMatch(
      /^No IFC schema has the entity "IfcWal". Did you mean "IfcWall"/,
    );
    expect(await server.error(query, { text: 'no XML' })).toMatchObject({ code: 'INVALID_MVDXML' });
    expect(await server.error(query, { text: ' '.repeat(1_000_001) })).toMatchObject({
      code: 'DRAFT_TOO_LARGE',
    });
  });

  it('is one of at most four in a request', async () => {
    const fields = [1, 2, 3, 4, 5].map(
      (n) => `d${n}: draft(text: "<ConceptTemplate name='${n}'/>") { name }`,
    );
    const { data, errors } = await server.graphql(`{ ${fields.join(' ')} }`);
    expect([data, errors![0].message]).toEqual([null, 'A request may hold 4 drafts.']);
  });
});

describe('passedTemplates', () => {
  const passed = async (args) => {
    const { elements } = await server.data(
      `{ elements(where: { ifcTypes: ["IfcDoor"] }) { nodes { passedTemplates(${args}) { name } } } }`,
    );
    return elements.nodes[0].passedTemplates.map(({ name }) => name);
  };

  it('tells the kind of body, in one batch', async () => {
    server.calls.length = 0;
    expect(await passed('library: "Built-In"')).toEqual([
      'Body Geometry General',
      'Body Geometry',
      'Mapped Geometry',
    ]);
    expect(server.calls.filter((call) => call.endsWith('passedTemplates'))).toHaveLength(1);
    expect(await passed('under: "Body Geometry"')).toEqual([]);
    expect(await passed('under: "Body Geometry", followMappedItems: true')).toEqual([
      'Body SweptSolid Geometry',
    ]);
  });

  it('refuses an unknown library', async () => {
    expect(
      await server.error('{ elements { nodes { passedTemplates(library: "builtin") { name } } } }'),
    ).toMatchObject({
      code: 'UNKNOWN_LIBRARY',
      suggestions: ['built-in'],
    });
  });
});
