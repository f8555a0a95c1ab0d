import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Elements } from '../../src/ifc/elements/elements.js';
import { selectElements } from '../../src/selection/select.js';
import { mergeSummaries, summarize } from '../../src/selection/summary.js';
import { mergeTotals, subtotals } from '../../src/selection/totals.js';
import { FEET, MILLIMETRES, records, SCHEMAS } from '../ifc/elements/fixtures.js';
import { modelOf } from '../support/models.js';
import { subjectOver, VERDICTS } from './subjects.js';

// Buildings are drawn as plain facts and written out as IFC, and the facts are the oracle.
const word = fc.constantFrom('Brick', 'brick wall', 'Steel', 'Level 1');
const metres = fc.integer({ min: 1, max: 5 }).map((tenths) => tenths / 10);
const entity = fc.constantFrom('IfcWall', 'IfcWallStandardCase', 'IfcSlab');
const element = fc.record({
  entity,
  name: fc.option(word),
  storey: fc.option(word),
  materials: fc.uniqueArray(word, { maxLength: 3 }),
  codes: fc.uniqueArray(word, { maxLength: 2 }),
  ownWidth: fc.option(metres, { freq: 2 }),
  typeWidth: fc.option(metres, { freq: 2 }),
  verdict: fc.constantFrom(...Object.values(VERDICTS)),
});
const building = fc.record({
  schema: fc.constantFrom(...SCHEMAS),
  imperial: fc.boolean(),
  elements: fc.array(element, { minLength: 1, maxLength: 12 }),
});

const widthOf = ({ ownWidth, typeWidth }) => ownWidth ?? typeWidth;
const idOf = (index: number) => 1000 + index * 100;

function write({ schema, imperial, elements }) {
  const lines = [imperial ? FEET : MILLIMETRES];
  elements.forEach((each, index) => {
    const id = idOf(index);
    let last = id;
    const add = (record: string) => (lines.push(`#${++last}=${record}`), `#${last}`);
    const relate = (relationship: string, end: string) =>
      add(`${relationship} RelatedObjects:(#${id}) | ${end}`);
    const widthSet = (width: number) => {
      const length = (width / (imperial ? 0.3048 : 0.001)).toFixed(12);
      const property = add(
        `IfcPropertySingleValue Name:'Width' | NominalValue:IFCLENGTHMEASURE(${length})`,
      );
      return add(`IfcPropertySet Name:'Data' | HasProperties:(${property})`);
    };
    lines.push(`#${id}=${each.entity} Name:${each.name ? `'${each.name}'` : '$'}`);
    if (each.storey) {
      const storey = add(`IfcBuildingStorey Name:'${each.storey}' | Elevation:${index}.`);
      add(
        `IfcRelContainedInSpatialStructure RelatedElements:(#${id}) | RelatingStructure:${storey}`,
      );
    }
    for (const name of each.materials) {
      relate('IfcRelAssociatesMaterial', `RelatingMaterial:${add(`IfcMaterial Name:'${name}'`)}`);
    }
    for (const code of each.codes) {
      const reference = add(
        `IFCCLASSIFICATIONREFERENCE($,'${code}',$,$${schema === 'IFC2X3' ? '' : ',$,$'});`,
      );
      relate('IfcRelAssociatesClassification', `RelatingClassification:${reference}`);
    }
    if (each.ownWidth)
      relate('IfcRelDefinesByProperties', `RelatingPropertyDefinition:${widthSet(each.ownWidth)}`);
    if (each.typeWidth) {
      const type = add(
        `IfcTypeProduct Name:'${each.typeWidth}' | HasPropertySets:(${widthSet(each.typeWidth)})`,
      );
      relate('IfcRelDefinesByType', `RelatingType:${type}`);
    }
  });
  return records(lines.join('\n'), schema);
}

async function using<T>(facts, modelId: string, use: (subject) => T) {
  const model = await modelOf(write(facts), facts.schema);
  try {
    return use(
      subjectOver(new Elements(model), (id) => facts.elements[(id - 1000) / 100].verdict, modelId),
    );
  } finally {
    model.close();
  }
}

/** A filter with its meaning: 1 holds, 0 does not, and 0.5 cannot be told. */
const meaning = (where, holds) => ({ where, truth: (facts) => Number(holds(facts)) });

const { filter } = fc.letrec<Record<'filter', ReturnType<typeof meaning>>>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 4 },
    entity.map((name) => meaning({ ifcTypes: [name] }, (e) => e.entity.startsWith(name))),
    word.map((text) =>
      meaning({ name: { startsWith: text, ignoreCase: true } }, (e) =>
        (e.name ?? '').toLowerCase().startsWith(text.toLowerCase()),
      ),
    ),
    word.map((text) => meaning({ storey: { equals: text } }, (e) => e.storey === text)),
    word.map((text) => meaning({ within: { name: { equals: text } } }, (e) => e.storey === text)),
    word.map((text) =>
      meaning({ material: { matches: `^${text}$` } }, (e) => e.materials.includes(text)),
    ),
    word.map((text) =>
      meaning({ classification: { code: { in: [text] } } }, (e) => e.codes.includes(text)),
    ),
    metres.map((gte) => meaning({ property: { name: 'Width', gte } }, (e) => widthOf(e) >= gte)),
    metres.map((equals) =>
      meaning({ property: { set: 'Data', name: 'Width', equals } }, (e) => widthOf(e) === equals),
    ),
    fc.constant(
      meaning({ failing: 'T' }, ({ verdict }) =>
        verdict.status === 'INDETERMINATE' ? 0.5 : verdict.status === 'FAIL',
      ),
    ),
    {
      weight: 3,
      arbitrary: tie('filter').map(({ where, truth }) =>
        meaning({ not: where }, (e) => 1 - truth(e)),
      ),
    },
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.boolean(), fc.array(tie('filter'), { maxLength: 3 }))
        .map(([all, parts]) =>
          meaning({ [all ? 'and' : 'or']: parts.map(({ where }) => where) }, (e) => {
            const truths = parts.map(({ truth }) => truth(e));
            return all ? Math.min(1, ...truths) : Math.max(0, ...truths);
          }),
        ),
    },
  ),
}));

const ELEMENTS = { ifcTypes: ['IfcElement'] };

it('selects what filtering the full list would', async () => {
  await fc.assert(
    fc.asyncProperty(
      building,
      fc.array(filter, { minLength: 20, maxLength: 20 }),
      (facts, filters) =>
        using(facts, 'model', (subject) => {
          for (const { where, truth } of filters) {
            const expected = facts.elements.flatMap((each, index) =>
              truth(each) === 1 ? idOf(index) : [],
            );
            expect(selectElements(subject, { ...ELEMENTS, and: [where] })).toEqual(expected);
          }
        }),
    ),
    { numRuns: 50 },
  );
});

it('has groups that add up to the total, across models and units', async () => {
  const dimensions = fc.shuffledSubarray([
    'MODEL',
    'IFC_TYPE',
    'STOREY',
    'TYPE_NAME',
    'PREDEFINED_TYPE',
    'MATERIAL',
    'CLASSIFICATION',
    'PROPERTY',
  ] as const);

  const sum = (rows, value) => rows.reduce((total, row) => total + Number(value(row)), 0);

  await fc.assert(
    fc.asyncProperty(
      fc.array(building, { minLength: 1, maxLength: 3 }),
      dimensions,
      async (buildings, by) => {
        const grouping = { by, property: { name: 'Width' } };
        const [parts, summaries] = [[], []];
        for (const [index, facts] of buildings.entries()) {
          await using(facts, `model ${index}`, (subject) => {
            const ids = selectElements(subject, ELEMENTS);
            parts.push(...subtotals(subject, ids, { name: 'Width' }, grouping));
            summaries.push(...summarize(subject, ids, subject.check({ rules: 'T' }), grouping));
          });
        }
        const all = buildings.flatMap(({ elements }) => elements);
        const totals = mergeTotals(parts, grouping);
        expect(sum(totals, (row) => row.count)).toBe(all.length);
        expect(sum(totals, (row) => row.withoutValue)).toBe(
          sum(all, (each) => widthOf(each) === null),
        );
        expect(sum(totals, (row) => row.sum)).toBeCloseTo(sum(all, widthOf), 9);
        expect(mergeTotals(parts.toReversed(), grouping).map(({ count }) => count)).toEqual(
          totals.map(({ count }) => count),
        );

        const summary = mergeSummaries(summaries, grouping);
        const counts = {
          passed: 'pass',
          missing: 'missing',
          invalid: 'invalid',
          indeterminate: 'undecided',
          notApplicable: 'exempt',
        };
        for (const [field, verdict] of Object.entries(counts)) {
          expect(sum(summary, (row) => row[field])).toBe(
            sum(all, (each) => each.verdict === VERDICTS[verdict]),
          );
        }
        expect(summary).toHaveLength(totals.length);
      },
    ),
    { numRuns: 40 },
  );
});
