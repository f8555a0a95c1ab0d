import { describe, expect, it } from 'vitest';
import type { Grouping } from '../../src/selection/groups.js';
import { selectElements } from '../../src/selection/select.js';
import { mergeSummaries, summarize } from '../../src/selection/summary.js';
import { mergeTotals, subtotals } from '../../src/selection/totals.js';
import { FEET, MILLIMETRES, wallWith } from '../ifc/elements/fixtures.js';
import { subjectOf } from './subjects.js';

const summaryOf = (subject, grouping) =>
  mergeSummaries(
    summarize(subject, [1, 2, 3, 4, 5], subject.check({ rules: 'T' }), grouping),
    grouping,
  );

async function totals(texts: string[], name: string | null, grouping: Grouping = { by: [] }) {
  const subjects = await Promise.all(texts.map((text) => subjectOf(text)));
  const parts = subjects.flatMap((subject) =>
    subtotals(
      subject,
      selectElements(subject, { ifcTypes: ['IfcWall'] }),
      name ? { name } : null,
      grouping,
    ),
  );
  return mergeTotals(parts, grouping);
}

describe('totals', () => {
  it('adds a model in millimetres to one in feet', async () => {
    const metric = `${MILLIMETRES}${wallWith(1, { Area: 'IFCAREAMEASURE(2.E6)' })}\n#2=IfcWall`;
    const imperial = `${FEET}${wallWith(1, { Area: 'IFCAREAMEASURE(100.)' })}`;
    expect(await totals([metric, imperial], 'Area')).toMatchObject([
      {
        count: 3,
        withValue: 2,
        withoutValue: 1,
        unusable: 0,
        unit: 'm²',
        sum: 11.290304,
        min: 2,
        max: 9.290304,
        mean: 5.645152,
      },
    ]);
  });

  it('gives each unit a row of its own', async () => {
    const text = `${MILLIMETRES}
      ${wallWith(1, { Size: 'IFCLENGTHMEASURE(100.)' })}
      ${wallWith(2, { Size: 'IFCLENGTHMEASURE(200.)' })}
      ${wallWith(3, { Size: 'IFCAREAMEASURE(1.E6)' })}
      ${wallWith(4, { Size: 'IFCREAL(7.)' })}
      #5=IfcWall`;
    expect(await totals([text], 'Size')).toMatchObject([
      { unit: 'm', sum: 0.3, count: 3, withoutValue: 1 },
      { unit: 'm²', sum: 1, count: 1, withoutValue: 0 },
      { unit: null, sum: 7, count: 1, withoutValue: 0 },
    ]);
  });

  it('leaves out text, unknown units and a name whose sets disagree, and counts them', async () => {
    const alsoIn = (id: number, set: number) =>
      `#${id + 50}=IfcRelDefinesByProperties RelatedObjects:(#${id}) | RelatingPropertyDefinition:#${set}`;
    const text = `${MILLIMETRES}
      ${wallWith(1, { Size: "IFCLABEL('12')" })}
      ${wallWith(2, { Size: 'IFCVOLUMEMEASURE(1.)' })}
      ${wallWith(3, { Size: 'IFCLENGTHMEASURE(100.)' }, 'A')}
      ${wallWith(4, { Size: 'IFCLENGTHMEASURE(100.00000000001)' }, 'B')}
      ${wallWith(5, { Size: 'IFCLENGTHMEASURE(900.)' }, 'C')}
      ${wallWith(6, { Size: '$' })}
      ${alsoIn(4, 3000)}\n${alsoIn(5, 3000)}`;
    expect(await totals([text], 'Size')).toMatchObject([
      { count: 6, withValue: 2, withoutValue: 4, unusable: 3, sum: 0.2 },
    ]);
  });

  it('has no sum where there is no value', async () => {
    expect(await totals(['#1=IfcSlab'], 'Size')).toMatchObject([
      { count: 0, sum: null, mean: null },
    ]);
  });

  it('groups equal lengths together whatever their unit', async () => {
    const metric = `${MILLIMETRES}${wallWith(1, { Width: 'IFCLENGTHMEASURE(304.80000000001)' })}\n#2=IfcWall`;
    const imperial = `${FEET}${wallWith(1, { Width: 'IFCLENGTHMEASURE(1.)' })}`;
    expect(
      await totals([metric, imperial], null, { by: ['PROPERTY'], property: { name: 'Width' } }),
    ).toMatchObject([
      { propertyValue: 0.3048, propertyUnit: 'm', count: 2 },
      { propertyValue: null, propertyUnit: null, count: 1 },
    ]);
  });

  it.each([
    [['199.99999', '200.', '200.0001'], [[0.2, 3]]],
    [['333.33333', '333.3333'], [[0.3333333, 2]]],
    [
      ['1000.0016', '1000.', '1000.0008'],
      [
        [1, 2],
        [1.0000016, 1],
      ],
    ],
    [
      ['1.E10', '1.0000001E10'],
      [
        [1e7, 1],
        [1e7 + 1, 1],
      ],
    ],
  ])('groups %s mm, each in a model, by the tolerance of filters', async (widths, groups) => {
    const texts = widths.map(
      (width) => MILLIMETRES + wallWith(1, { Width: `IFCLENGTHMEASURE(${width})` }),
    );
    const rows = await totals(texts, null, { by: ['PROPERTY'], property: { name: 'Width' } });
    expect(rows.map(({ propertyValue, count }) => [propertyValue, count])).toEqual(groups);
  });

  it('does not split a group of lists for noise in their members', async () => {
    const texts = ['200.', '199.99999'].map((width) =>
      (
        MILLIMETRES +
        wallWith(1, { Bays: `(IFCLENGTHMEASURE(${width}),IFCLENGTHMEASURE(1234.5678))` })
      ).replace('SINGLEVALUE', 'LISTVALUE'),
    );
    const rows = await totals(texts, null, { by: ['PROPERTY'], property: { name: 'Bays' } });
    expect(rows).toMatchObject([{ propertyValue: '0.2 + 1.2345678', count: 2 }]);
  });

  it('counts an element with several materials once, under their combination', async () => {
    const text = `#1=IfcWall\n#2=IfcWall\n#3=IfcWall
      #4=IfcMaterial Name:'Plaster'
      #5=IfcMaterial Name:'Brick'
      #6=IFCMATERIALLIST((#4,#5,#4));
      #7=IfcRelAssociatesMaterial RelatedObjects:(#1) | RelatingMaterial:#6
      #8=IfcRelAssociatesMaterial RelatedObjects:(#2) | RelatingMaterial:#5`;
    const rows = await totals([text], null, { by: ['MATERIAL'] });
    expect(rows.map(({ material, count }) => [material, count])).toEqual([
      ['Brick', 1],
      ['Brick + Plaster', 1],
      [null, 1],
    ]);
  });
});

describe('summaries', () => {
  const MODEL = `${MILLIMETRES}
    ${[1, 2, 3, 4, 5].map((id) => `#${id}=IfcWall`).join('\n')}
    #20=IfcBuildingStorey Name:'Attic' | Elevation:6000.
    #21=IfcBuildingStorey Name:'Cellar' | Elevation:-3000.
    #22=IfcRelContainedInSpatialStructure RelatingStructure:#20 | RelatedElements:(#1,#2,#4)
    #23=IfcRelContainedInSpatialStructure RelatingStructure:#21 | RelatedElements:(#3)`;
  const verdicts = { 1: 'pass', 2: 'missing', 3: 'invalid', 4: 'undecided' } as const;

  it('keeps undecided elements out of the pass rate', async () => {
    expect(summaryOf(await subjectOf(MODEL, verdicts), { by: [] })).toMatchObject([
      {
        model: null,
        passed: 1,
        failed: 2,
        missing: 1,
        invalid: 1,
        indeterminate: 1,
        notApplicable: 1,
        passRate: 1 / 3,
      },
    ]);
  });

  it('merges models by storey name, from the lowest storey up', async () => {
    const grouping = { by: ['STOREY'] } as const;
    const subjects = [
      await subjectOf(MODEL, verdicts),
      await subjectOf(MODEL.replace('6000.', '5000.'), { 1: 'pass', 2: 'pass' }),
    ];
    const rows = subjects.flatMap((subject) => summaryOf(subject, grouping));
    expect(mergeSummaries(rows, grouping)).toMatchObject([
      { storey: 'Cellar', storeyElevation: -3, passRate: 0 },
      { storey: 'Attic', storeyElevation: 5, passed: 3, passRate: 0.75 },
      { storey: null, storeyElevation: null, notApplicable: 2, passRate: null },
    ]);
  });
});
