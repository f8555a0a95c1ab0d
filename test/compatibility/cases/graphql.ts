import { readdirSync, readFileSync } from 'node:fs';
import {
  BODY,
  FIRE,
  FOR_TYPES,
  input,
  mapTexts,
  mapValues,
  POLY_CURVE,
  SURFACE,
  type Answer,
  type Cases,
  type Target,
} from './case.js';

/** The release's manual and GraphiQL tabs, by page and place. */
export const documented = Object.fromEntries(
  readdirSync(input('queries')).map((file) => [
    `documented ${file.replace('.graphql', '')}`,
    readFileSync(input('queries', file), 'utf8'),
  ]),
);

const draftOf = (name: string) =>
  JSON.stringify(readFileSync(input('templates', `${name}.mvdxml`), 'utf8'));

const VIOLATIONS = 'violations { code message path expected found expressId line }';
const VERDICT = `conforms status reason ${VIOLATIONS} violationCount notes`;
const CONFORMANCE = `${VERDICT} bindingCount bindings { ruleId value expressId }
  template { uuid name library ref reading }
  representations { expressId identifier type items { expressId ifcType } }
  aspects { expressId name description representations { identifier } }
  subTemplates { template { name } status reason }`;
const COUNTS = 'passed failed missing invalid notApplicable indeterminate passRate';
const RESULT = `element { id } concept { name } holds requirement severity status message notes
  ${VIOLATIONS}
  rules {
    path operator parameters negated description holds message
    ruleMessages { state lang text } found { ruleId value expressId }
  }`;
const ROOT = 'uuid name applicableEntity applicability minOccurrence maxOccurrence';
const DIAGNOSTICS = 'diagnostics { severity code message line suggestions }';
const TALLY = `concept { uuid name root { name } templates { name } }
  requirement severity total holds doesNotHold undecided met unmet`;
const OCCURRENCE = `model { id } root { ${ROOT} } count holds message`;

const garage = (fields: string, entities = '"IfcWall"') =>
  `{ elements(models: "garage", where: { ifcTypes: [${entities}] }) { nodes { name ${fields} } } }`;
const building = (args: string, fields = '') =>
  `{ elements(models: "building", ${args}) { totalCount nodes { expressId ${fields} } } }`;
const invalid = (template: string, more = '') =>
  building(
    `first: 12, where: { conformance: { template: "${template}", reason: INVALID ${more} } }`,
    `conformsTo(template: "${template}" ${more}) { ${VERDICT} }`,
  );
const summary = (template: string, args = '', fields = '') =>
  `{ conformanceSummary(template: "${template}" ${args}) { ${fields} ${COUNTS} } }`;

const queries: Record<string, string> = {
  'conformsTo surface': garage(`conformsTo(template: "${SURFACE}") { ${CONFORMANCE} }`),
  'conformsTo sub-templates': garage(`conformsTo(template: "Surface Geometry") { ${CONFORMANCE} }`),
  'conformsTo fire rating': garage(`conformsTo(template: "${FIRE}") { ${CONFORMANCE} }`),
  'conformsTo broken': garage(`conformsTo(template: "Broken") { ${VERDICT} }`),
  'conformsTo for types': garage(
    `conformsTo(template: "${FOR_TYPES}") { ${VERDICT} }`,
    '"IfcWall", "IfcWallType"',
  ),
  'conformsTo by uuid and library': garage(`
    uuid: conformsTo(template: "bd82983d-39d5-41b2-9ee8-f3bd8777d315") { status }
    library: conformsTo(template: "office:wall name") { status }`),
  'conformsTo body': building(
    `first: 3, where: { passing: "${BODY}", ifcTypes: ["IfcWall"] }`,
    `conformsTo(template: "${BODY}") { ${CONFORMANCE} }`,
  ),
  'conformsTo aspects': building(
    'where: { ifcTypes: ["IfcWall", "IfcDoor", "IfcWindow", "IfcColumn", "IfcFurniture"] }',
    `conformsTo(template: "${BODY}") { status aspects { name } }`,
  ),
  'conformsTo mapped': building(
    'first: 2, where: { ifcTypes: ["IfcDoor"] }',
    `conformsTo(template: "Body SweptSolid Geometry", followMappedItems: true) { ${CONFORMANCE} }`,
  ),
  'conformsTo invalid body': invalid(BODY),
  'conformsTo invalid body, published': invalid(BODY, 'reading: PUBLISHED'),
  'conformsTo invalid poly curve, mapped': invalid(POLY_CURVE, 'followMappedItems: true'),
  'conformsToDraft fire rating': garage(
    `conformsToDraft(draft: ${draftOf('fire-rating')}) { ${CONFORMANCE} }`,
  ),
  'conformsToDraft one of several': garage(
    `conformsToDraft(draft: ${draftOf('office')}, template: "Wall Name", followMappedItems: true) {
      ${VERDICT}
    }`,
  ),
  'conformsToDraft broken': garage(`conformsToDraft(draft: ${draftOf('broken')}) { ${VERDICT} }`),
  passedTemplates: building('first: 200', 'passedTemplates { name }'),
  'passedTemplates narrowed': building(
    'first: 3, where: { ifcTypes: ["IfcWall"] }',
    `library: passedTemplates(library: "office") { uuid ref library applicableEntities partial }
    under: passedTemplates(under: "Surface Geometry") { name checkable }
    published: passedTemplates(reading: PUBLISHED, followMappedItems: true) { name reading }`,
  ),

  'conformanceSummary total': summary(SURFACE),
  'conformanceSummary by model and entity': summary(
    SURFACE,
    'groupBy: [MODEL, IFC_TYPE]',
    'model ifcType',
  ),
  'conformanceSummary by storey': summary(
    BODY,
    'reading: PUBLISHED, followMappedItems: true, models: "building", groupBy: STOREY',
    'storey storeyElevation',
  ),
  'conformanceSummary by associations': summary(
    SURFACE,
    'where: { ifcTypes: ["IfcWall"] }, groupBy: [TYPE_NAME, PREDEFINED_TYPE, MATERIAL, CLASSIFICATION]',
    'typeName predefinedType material classification',
  ),
  'conformanceSummary by property': summary(
    SURFACE,
    'groupBy: PROPERTY, groupByProperty: { set: "Qto_WallBaseQuantities", name: "Width" }',
    'propertyValue propertyUnit',
  ),
  'conformanceSummary fire rating': summary(FIRE, 'groupBy: MODEL', 'model'),
  'conformanceSummary broken': summary('Broken'),
  'conformanceSummary for types': summary(FOR_TYPES, 'models: "garage"'),
  'conformanceSummary for types, named': summary(
    FOR_TYPES,
    'models: "garage", where: { ifcTypes: ["IfcWallType"] }',
  ),

  'filter passing': building(`where: { passing: "${SURFACE}" }`),
  'filter status': building(
    `where: { conformance: { template: "${BODY}", status: [FAIL, NOT_APPLICABLE] } }`,
  ),
  'filter combined': building(`where: {
    not: { failing: "${BODY}" }
    or: [{ failing: "${FIRE}" }, { and: [{ passing: "${SURFACE}" }, { ifcTypes: ["IfcSlab"] }] }]
  }`),
  'filter undecided': `{
    failing: elements(where: { failing: "Broken" }) { totalCount }
    notFailing: elements(where: { not: { failing: "Broken" } }) { totalCount }
    undecided: elements(where: { conformance: { template: "Broken", status: INDETERMINATE } }) {
      totalCount
    }
  }`,
  'filter for types': `{ model(id: "garage") {
    elements(where: { failing: "${FOR_TYPES}" }) { nodes { name } }
  } }`,
  'order by conformance': building(`first: 200, orderBy: [
    { by: CONFORMANCE, template: "${POLY_CURVE}", reading: PUBLISHED, followMappedItems: true, direction: DESC }
    { by: NAME }
  ]`),

  'conceptResults handover': `{
    conceptResults(view: "Handover", exchange: "Energy analysis", models: "garage") {
      totalCount nodes { ${RESULT} }
    }
  }`,
  'conceptResults office': `{
    conceptResults(view: "Office", models: "garage") { totalCount nodes { ${RESULT} } }
  }`,
  'conceptResults undecided': `{
    conceptResults(view: "Undecided", status: UNDECIDED, first: 1) { totalCount nodes { ${RESULT} } }
  }`,
  'conceptResults filtered': `{
    concepts: conceptResults(view: "Handover", concepts: "Analysis surface", holds: false) { ...ids }
    severity: conceptResults(view: "Handover", exchange: "Design", severity: ERROR) { ...ids }
    where: conceptResults(view: "Handover", where: { storey: { equals: "Cellar" } }) { ...ids }
    draft: conceptResults(view: "Office", draft: ${draftOf('office')}, status: UNMET) { ...ids }
  }
  fragment ids on ConceptResultConnection { totalCount nodes { element { id } status severity } }`,
  'Element.conceptResults': garage(
    `conceptResults(view: "Office") { ${RESULT} }
    filtered: conceptResults(
      view: "Handover", draft: ${draftOf('handover')}, exchange: "Design"
      concepts: "Net side area", severity: WARNING, holds: false, status: UNMET
    ) { concept { name } message }`,
    '"IfcWall", "IfcWallType"',
  ),
  conceptSummary: `{
    bare: conceptSummary(view: "Handover") { ${TALLY} }
    design: conceptSummary(view: "Handover", exchange: "Design", severity: [WARNING]) { ${TALLY} }
    office: conceptSummary(view: "Office", models: "garage") { ${TALLY} }
    undecided: conceptSummary(view: "Undecided") { ${TALLY} }
    draft: conceptSummary(
      view: "Office", draft: ${draftOf('office')}, concepts: "Provisional"
      where: { storey: { equals: "Cellar" } }
    ) { ${TALLY} }
  }`,
  occurrenceResults: `{
    occurrenceResults(view: "Handover") { ${OCCURRENCE} }
    draft: occurrenceResults(view: "Office", draft: ${draftOf('office')}, models: "garage") {
      ${OCCURRENCE}
    }
  }`,
  modelViews: `{ modelViews {
    uuid name library ref applicableSchemas exchanges { uuid name } roots { ${ROOT} }
    concepts { uuid name outline ${DIAGNOSTICS} } ${DIAGNOSTICS}
  } }`,
  templates: '{ templates { uuid ref checkable partial subTemplates { name } } }',

  'error unknown model': '{ elements(models: "garag") { totalCount } }',
  'error unreadable model': '{ elements(models: "unreadable") { totalCount } }',
  'error unknown template': summary('Surface 3D Geometri'),
  'error unknown template in a filter': building('where: { failing: "Wall Fire Ratin" }'),
  'error unknown template of an element': garage('conformsTo(template: "Brokn") { status }'),
  'error unknown library': garage('passedTemplates(library: "ofice") { name }'),
  'error unknown entity': building('where: { ifcTypes: ["IfcWal"] }'),
  'error unknown property': '{ totals(of: { name: "NetSideAre" }) { sum } }',
  'error unknown view': '{ conceptSummary(view: "Handovr") { met } }',
  'error unknown exchange': '{ conceptSummary(view: "Handover", exchange: "Desing") { met } }',
  'error unknown concept': '{ conceptSummary(view: "Office", concepts: "Type nam") { met } }',
  'error malformed draft': garage('conformsToDraft(draft: "<ConceptTemplate") { status }'),
  'error bad cursor': building('after: "nonsense"'),
  'error page size': building('first: -1'),
  'error unknown field': '{ zzzzzz }',
  'error syntax': '{',
};

/** Each calls its connection `list`. */
const paged: Record<string, string> = {
  'paging elements': `list: elements(where: { failing: "${SURFACE}", ifcTypes: ["IfcWall"] }, first: 4, after: $after) {
    totalCount edges { cursor node { id } }`,
  'paging in order': `list: elements(
    where: { ifcTypes: ["IfcWall"] }, first: 15, after: $after
    orderBy: [{ by: CONFORMANCE, template: "${SURFACE}" }, { by: NAME, direction: DESC }]
  ) { totalCount nodes { id }`,
  'paging conceptResults': `list: conceptResults(view: "Handover", status: UNMET, first: 7, after: $after) {
    totalCount nodes { element { id } concept { name } }`,
};

async function post({ url }: Target, query: string, variables?: object): Promise<Answer> {
  const response = await fetch(`${url}graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
  return { status: response.status, ...(await response.json()) };
}

// Cursors are opaque: what counts is the page that they lead to.
const withoutCursors = (answer: Answer) =>
  mapTexts(answer, (text, key) => (key === 'cursor' || key === 'endCursor' ? '<cursor>' : text));

// The bound ends a list whose cursor leads nowhere.
const MAX_PAGES = 10;

async function pagesOf(target: Target, list: string): Promise<Answer> {
  const query = `query ($after: String) { ${list} pageInfo { hasNextPage endCursor } } }`;
  const pages = [await post(target, query)];
  while (pages.length < MAX_PAGES && pages.at(-1).data?.list.pageInfo.hasNextPage) {
    pages.push(await post(target, query, { after: pages.at(-1).data.list.pageInfo.endCursor }));
  }
  return withoutCursors({ pages });
}

// A subscription has no answer to record; the test validates it against the schema.
const answerable = Object.entries(documented).filter(([, text]) => !/^subscription/.test(text));

export const graphql: Cases = {
  ...mapValues(
    { ...Object.fromEntries(answerable), ...queries },
    (query) => async (target: Target) => withoutCursors(await post(target, query)),
  ),
  ...mapValues(paged, (list) => (target: Target) => pagesOf(target, list)),
};
