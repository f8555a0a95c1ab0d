import { reword, type Correction } from './compare.js';

const NO_RATING = {
  code: 'MISSING_VALUE',
  message: 'Pset_WallCommon has no FireRating.',
  path: 'IsTypedBy.RelatingType.HasPropertySets.HasProperties',
  expected: "'FireRating'",
  found: "'IsExternal'",
  line: 29,
};

const garageRow = (expressId: number, name: string, ifcType: string) => ({
  model: 'garage',
  expressId,
  globalId: String(expressId).padStart(22, '0'),
  name,
  ifcType,
});
const NO_MATCHES = { representations: null, aspects: null };
const byRecord = (a, b) => a.model.localeCompare(b.model) || a.expressId - b.expressId;

/** Edits every object in an answer, however deep. */
const editing = (edit: (object) => void) =>
  function visit(value) {
    if (typeof value !== 'object' || value === null) return;
    edit(value);
    Object.values(value).forEach(visit);
  };

/**
 * Where the release was wrong. The recordings are never made again from newer code, so every
 * answer that differs on purpose is listed here, with its reason:
 *
 *     { cases: [/^graphql\//, 'cli/view text'], reason: '…', correct: reword('old', 'new') }
 *     { cases: ['cli/view csv'], reason: '…', correct(answer) { answer.rows[0].status = 'MET'; } }
 *
 * `reword` is in compare.ts. A table's rows are objects here; in CSV, a cell is text or null.
 */
export const CORRECTIONS: readonly Correction[] = [
  {
    cases: [
      /^graphql\/conformsTo(Draft)? fire rating/,
      'tables/conformance fire rating',
      'cli/template csv, fire rating',
    ],
    reason:
      'A wall whose set has no FireRating is MISSING; its other properties are not wrong fire ratings.',
    correct: editing((result) => {
      if (
        !(result.violations?.[0] ?? result).message?.includes("has name 'IsExternal'") ||
        !result.reason
      )
        return;
      result.reason = 'MISSING';
      if (result.violations) result.violations = [{ ...NO_RATING, expressId: 32 }];
      else result.message = NO_RATING.message;
      result.violationCount = typeof result.violationCount === 'string' ? '1' : 1;
    }),
  },
  {
    cases: ['tables/violations fire rating'],
    reason: 'The same wall has one violation, which names the absent property.',
    correct({ rows }) {
      const first = rows.findIndex(({ expressId }) => expressId === 30);
      rows.splice(first, 2, {
        ...rows[first],
        ...NO_RATING,
        reason: 'MISSING',
        recordId: 32,
        violationCount: 1,
      });
    },
  },
  {
    cases: ['tables/conformance fire rating, missing'],
    reason: 'The same wall is among the missing ones.',
    correct({ rows }) {
      const unrated = {
        ...garageRow(30, 'Unrated wall', 'IfcWall'),
        expressId: '30',
        storey: 'Cellar',
      };
      rows.splice(2, 0, { ...rows[0], ...unrated, message: NO_RATING.message });
    },
  },
  {
    cases: ['graphql/conformanceSummary fire rating', 'tables/summary fire rating'],
    reason: 'The same wall counts as missing.',
    correct: editing(
      (row) => row.model === 'garage' && Object.assign(row, { missing: 2, invalid: 1 }),
    ),
  },
  {
    cases: ['bcf/fire rating', 'cli/template bcf, fire rating'],
    reason: 'The same wall had a topic for a wrong name, and has one for the absent property.',
    correct: editing(
      (topic) =>
        topic.guid === 'bc7a04c3-1cd7-5102-a3c4-4f6adf1ac070' &&
        Object.assign(topic, {
          guid: 'b4807469-18b5-530e-aee9-e56d7869be57',
          labels: ['Wall Fire Rating', 'MISSING'],
          priority: 'Normal',
        }),
    ),
  },
  {
    cases: [/fire rating/],
    reason: 'A message says what is absent in a modeller’s words.',
    correct: reword('No IfcRelDefinesByType in IsTypedBy.', 'The wall has no type.'),
  },
  {
    cases: [/concept/, /^cli\/view/],
    reason: 'A message names the absent set, and not the rule id that stands for it.',
    correct: reword(
      "Set='Qto_WallBaseQuantities' AND Quantity='NetSideArea' AND Area>0 does not hold: Set is not set.",
      'The wall has no Qto_WallBaseQuantities.',
    ),
  },
  {
    cases: [/concept/, /^cli\//],
    reason: 'The same for an attribute.',
    correct: reword('Tag is not set.', 'there is no tag.'),
  },
  {
    cases: [/^graphql\//, /^cli\/view/],
    reason: 'A count of elements is given in a modeller’s words, and not in mvdXML’s.',
    correct: reword(/The root selects (\d+) IfcSpace/g, 'The model has $1 spaces'),
  },
  {
    cases: [/^graphql\//, /^cli\/view/],
    reason: 'The same for types.',
    correct: reword('The root selects 3 IfcWallType', 'The model has 3 wall types'),
  },
  {
    cases: [/unknown (template|view)/, 'cli/template unknown'],
    reason: 'An unknown name says where more can be loaded from.',
    correct: reword(
      /(Unknown (?:template|model view) .*\?)$/g,
      '$1 More are loaded with --templates PATH, and "ifc-graphql rules" lists them.',
    ),
  },
  {
    cases: [/^cli\/view .*no exchange/],
    reason: 'GraphQL gives the same warning, so it names no flag.',
    correct: reword(
      'Without --exchange, no concept is required. The view has',
      'With no exchange chosen, no concept is required. The view "Handover" has',
    ),
  },
  {
    cases: [/^cli\/view csv/],
    reason: 'conceptIndex was left empty.',
    correct({ rows }) {
      const indexes = {
        'Net side area': '0',
        'Analysis surface': '1',
        'Type name': '0',
        Provisional: '1',
      };
      for (const row of rows) row.conceptIndex = indexes[row.concept] ?? null;
    },
  },
  {
    cases: ['graphql/conformanceSummary for types', 'tables/summary for types'],
    reason: 'A template for types counted no type, so a failing one went unseen.',
    correct: editing(
      (row) =>
        'passed' in row &&
        Object.assign(row, { passed: 2, failed: 1, invalid: 1, passRate: 2 / 3 }),
    ),
  },
  {
    cases: [/^tables\/summary every template/],
    reason: 'The same for the sample’s two wall types.',
    correct: editing(
      (row) =>
        row.template === 'Wall Type Name' &&
        Object.assign(row, { failed: 2, invalid: 2, passRate: 0 }),
    ),
  },
  {
    cases: ['graphql/filter for types'],
    reason: 'The failing type is listed.',
    correct: ({ data }) => void data.model.elements.nodes.push({ name: 'Generic' }),
  },
  {
    cases: ['tables/conformance for types'],
    reason: 'The types have rows.',
    correct({ rows }) {
      const passing = {
        storey: null,
        template: 'Wall Type Name',
        status: 'PASS',
        reason: null,
        message: null,
        violationCount: 0,
        ...NO_MATCHES,
      };
      const message =
        "IfcWallType #31 'Generic' has name 'Generic'; expected Name[Value] = reg'WT-[0-9]+'.";
      rows.push(
        { ...garageRow(11, 'WT-1', 'IfcWallType'), ...passing },
        { ...garageRow(21, 'WT-2', 'IfcWallType'), ...passing },
        {
          ...garageRow(31, 'Generic', 'IfcWallType'),
          ...passing,
          status: 'FAIL',
          reason: 'INVALID',
          message,
          violationCount: 1,
        },
      );
      rows.sort(byRecord);
    },
  },
  {
    cases: ['odata/count for types'],
    reason: 'OData counts those rows.',
    correct: (answer) => ({ ...answer, count: '8' }),
  },
  {
    cases: ['tables/violations for types'],
    reason: 'The failing type has a violation.',
    correct: (answer) => ({
      ...answer,
      columns: ['model', 'expressId'],
      rows: [{ model: 'garage', expressId: 31 }],
    }),
  },
  {
    cases: ['bcf/for types'],
    reason: 'The failing type has a topic.',
    correct: ({ topics }) =>
      void topics.push({
        guid: 'c2a17b77-b675-583b-84d5-6844021697ac',
        fileName: 'garage.ifc',
        labels: ['Wall Type Name', 'INVALID'],
        priority: 'High',
        globalIds: ['0000000000000000000031'],
      }),
  },
  {
    cases: ['bcf/broken'],
    reason: 'A template with a typo gave a file with no topics, which reads as no failures.',
    correct: () => ({
      status: 422,
      type: 'application/json; charset=utf-8',
      code: 'NOTHING_CHECKED',
    }),
  },
  {
    cases: ['graphql/conformsTo mapped'],
    reason: 'A result that follows mapped items has the aspects of the representation map.',
    correct({ data }) {
      const aspect = (expressId: number, name: string) => ({
        expressId,
        name,
        description: null,
        representations: [{ identifier: 'Body' }],
      });
      for (const [index, lining] of [173, 204].entries())
        data.elements.nodes[index].conformsTo.aspects = [
          aspect(lining, 'Lining'),
          aspect(lining + 1, 'Panel'),
        ];
    },
  },
  {
    cases: ['tables/conformance reading'],
    reason: 'The same in a table.',
    correct: editing(
      (row) =>
        row.ifcType === 'IfcDoor' && row.status === 'PASS' && (row.aspects = 'Lining; Panel'),
    ),
  },
  {
    cases: ['cli/template junit, unreadable', 'cli/view junit'],
    reason:
      'An error or a failure with no details has its message as text, which is all that GitLab shows.',
    correct: editing(({ error, failure }) => {
      for (const outcome of [error, failure]) if (outcome) outcome['#text'] ??= outcome.message;
    }),
  },
];
