import { elementChangesOf } from '../../resolvers/comparison.js';
import { elementChangeOf } from '../../resolvers/record-changes.js';
import { CheckComparison } from '../../service/check-comparison.js';
import { Comparison, type ComparisonCounts } from '../../service/comparison.js';
import { chosenRevision, type RevisionChoice } from '../../service/revisions.js';
import { RULES_ARGS } from '../checks/findings.js';
import {
  addFields,
  addQueries,
  field,
  input,
  inputType,
  objectType,
  optional,
  required,
  type ResolvedField,
} from '../fields.js';
import { PAGE_ARGS } from '../paging.js';
import { ModelRef } from '../refs.js';
import { ElementFilterInput } from '../selection/filter.js';
import { ElementChangeConnectionRef, ElementChangeKindEnum, ElementChangeRef } from './elements.js';
import { CheckComparisonRef } from './findings.js';
import { CheckSinceRef } from './since.js';

const RevisionChoiceInput = inputType<RevisionChoice>('RevisionChoice', {
  description: 'A model, or a stored revision of one.',
  fields: () => ({
    model: required('ID', 'The model’s id.'),
    revision: input('String', 'The id of one of its `revisions`; the current one if left out.'),
  }),
});

const countOf = (name: keyof ComparisonCounts, description: string): ResolvedField<Comparison> =>
  field('Int', description).from(
    async (comparison: Comparison) => (await comparison.counts())[name],
  );

const ComparisonRef = objectType<Comparison>(
  'Comparison',
  'The products of two models, or of two revisions of one. Only what is asked for is worked out.',
);
addFields(ComparisonRef, {
  from: field(ModelRef, 'The earlier side.').from(({ models }) => models.before),
  to: field(ModelRef, 'The later side.').from(({ models }) => models.after),
  added: countOf('added', 'How many elements only the later side has.'),
  removed: countOf('removed', 'How many only the earlier side has.'),
  changed: countOf('changed', 'How many have differences.'),
  unchanged: countOf('unchanged', 'How many have none.'),
  matchedByContent: countOf(
    'matchedByContent',
    'How many of the changed and the unchanged were not matched by their GlobalId.',
  ),
  ambiguous: countOf(
    'ambiguous',
    'How many of the added and the removed could be matched in more than one way.',
  ),
  warnings: field(['String'], 'What a reader must know to trust the counts.').from((comparison) =>
    comparison.warnings(),
  ),
  elements: field(
    ElementChangeConnectionRef,
    'In the order of the later side, and then the removed.',
    {
      kinds: input([ElementChangeKindEnum], 'Only these; all but the unchanged if left out.'),
      ...PAGE_ARGS,
    },
  ).from(elementChangesOf),
  element: optional(
    ElementChangeRef,
    'One element, without comparing the others. Null if no product has that number.',
    {
      before: input('StepId', 'Its record number on the earlier side.'),
      after: input('StepId', 'Its record number on the later side.'),
    },
  ).from(elementChangeOf),
  check: field(
    CheckComparisonRef,
    'What started failing and what was fixed. With neither `rules` nor `draft`, by the built-in Model Basics.',
    {
      ...RULES_ARGS,
      where: input(ElementFilterInput, 'Which records, on each side; all if left out.'),
    },
  ).from((comparison, args) => CheckComparison.of(comparison, args)),
});

addFields(CheckSinceRef, {
  comparisons: field([ComparisonRef], 'One for each model that has an earlier side.').from(
    (since) => since.check.scope.models.flatMap((each) => since.comparedIn(each)?.comparison ?? []),
  ),
});

addQueries({
  compare: field(ComparisonRef, 'Compares two models, or two revisions of one.', {
    from: required(RevisionChoiceInput, 'The earlier side.'),
    to: required(RevisionChoiceInput, 'The later side.'),
  }).from(async (_root, { from, to }, context) => {
    const [before, after] = await Promise.all([
      chosenRevision(context, from),
      chosenRevision(context, to),
    ]);
    return new Comparison(context, { before, after });
  }),
});
