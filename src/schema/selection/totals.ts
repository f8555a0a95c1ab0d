import { templateQuery } from '../../selection/input.js';
import type { SummaryRow } from '../../selection/summary.js';
import type { TotalRow } from '../../selection/totals.js';
import { Check } from '../../service/check.js';
import { totals } from '../../service/totals.js';
import { builder } from '../builder.js';
import { optional } from '../fields.js';
import { templateArgs } from '../verdict.js';
import { PropertyNameInput } from './conditions.js';
import { ElementFilterInput } from './filter.js';
import { GroupedRowRef, groupingArgs, groupingFrom } from './groups.js';

export const SummaryRef = builder.objectRef<SummaryRow>('ConformanceSummary').implement({
  description: 'The verdicts of one group of elements.',
  interfaces: [GroupedRowRef],
  fields: (t) => ({
    passed: t.exposeInt('passed', { description: 'How many pass.' }),
    failed: t.exposeInt('failed', {
      description: 'How many fail: `missing` and `invalid` together.',
    }),
    missing: t.exposeInt('missing', { description: 'How many have nothing of the kind.' }),
    invalid: t.exposeInt('invalid', {
      description: 'How many have such a thing, and it breaks a rule.',
    }),
    notApplicable: t.exposeInt('notApplicable', {
      description: 'How many it is not meant for.',
    }),
    indeterminate: t.exposeInt('indeterminate', { description: 'How many could not be decided.' }),
    passRate: t.exposeFloat(
      'passRate',
      optional('passed / (passed + failed); null if both are 0.'),
    ),
  }),
});

const TotalRef = builder.objectRef<TotalRow>('Total').implement({
  description:
    'The totals of one group of elements. A group whose numbers are of different dimensions or currencies has a row for each.',
  interfaces: [GroupedRowRef],
  fields: (t) => ({
    count: t.exposeInt('count', {
      description: 'How many elements: `withValue` and `withoutValue` together.',
    }),
    withValue: t.exposeInt('withValue', {
      description: 'How many have a number that went into the sum.',
    }),
    withoutValue: t.exposeInt('withoutValue', {
      description: 'How many have none. They are not taken as 0.',
    }),
    unusable: t.exposeInt('unusable', {
      description:
        'How many of `withoutValue` do have the property, but as text, as several values, or in a unit that is not known.',
    }),
    unit: t.exposeString(
      'unit',
      optional('The SI unit or currency of the four figures; null for plain numbers.'),
    ),
    sum: t.exposeFloat('sum', optional('The sum; null if no element has a value.')),
    min: t.exposeFloat('min', optional('The least value.')),
    max: t.exposeFloat('max', optional('The greatest value.')),
    mean: t.exposeFloat('mean', optional('The mean over the elements that have a value.')),
  }),
});

builder.queryFields((t) => {
  const selectionArgs = {
    models: t.arg.idList({ description: 'The ids of the models; all readable ones if left out.' }),
    where: t.arg({
      type: ElementFilterInput,
      description: 'Which elements; all products if left out.',
    }),
    ...groupingArgs(t.arg),
  };
  return {
    conformanceSummary: t.field({
      type: [SummaryRef],
      description: 'Counts the verdicts of a template, one flat row for each group.',
      args: { ...templateArgs(t.arg), ...selectionArgs },
      resolve: async (_root, args, context) => {
        const choice = { ...templateQuery(args.template, args), where: args.where };
        return (await Check.of(context, context.scope(args.models), choice)).counts(
          groupingFrom(args),
        );
      },
    }),
    totals: t.field({
      type: [TotalRef],
      description: 'Counts elements and adds up a property or a quantity in SI, in flat rows.',
      args: {
        of: t.arg({
          type: PropertyNameInput,
          description: 'What to add up. Leave it out only to count.',
        }),
        ...selectionArgs,
      },
      resolve: (_root, args, context) =>
        totals(
          context,
          context.scope(args.models),
          args.where ?? null,
          groupingFrom(args),
          args.of ?? null,
        ),
    }),
  };
});
