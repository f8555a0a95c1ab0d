import { UserError } from '../../common/errors.js';
import { templateQuery } from '../../selection/input.js';
import type { SummaryRow } from '../../selection/summary.js';
import type { TotalRow } from '../../selection/totals.js';
import { attributeValue } from '../../selection/values.js';
import { Check } from '../../service/check.js';
import { totals } from '../../service/totals.js';
import { builder } from '../builder.js';
import { addFields, addQueries, field, input, optional } from '../fields.js';
import { ATTRIBUTE_NAME, TEMPLATE_ARGS } from '../verdict.js';
import { PropertyNameInput } from './conditions.js';
import { WHERE } from './filter.js';
import { GroupedRowRef, GROUPING_ARGS, groupingFrom } from './groups.js';

export const SummaryRef = builder.objectRef<SummaryRow>('ConformanceSummary').implement({
  description: 'The verdicts of one group of elements.',
  interfaces: [GroupedRowRef],
});
addFields(SummaryRef, {
  passed: field('Int', 'How many pass.'),
  failed: field('Int', 'How many fail: `missing` and `invalid` together.'),
  missing: field('Int', 'How many have nothing of the kind.'),
  invalid: field('Int', 'How many have such a thing, and it breaks a rule.'),
  notApplicable: field('Int', 'How many it is not meant for.'),
  indeterminate: field('Int', 'How many could not be decided.'),
  passRate: optional('Float', 'passed / (passed + failed); null if both are 0.'),
});

const TotalRef = builder.objectRef<TotalRow>('Total').implement({
  description:
    'The totals of one group of elements. A group whose numbers are of different dimensions or currencies has a row for each.',
  interfaces: [GroupedRowRef],
});
addFields(TotalRef, {
  count: field('Int', 'How many elements: `withValue` and `withoutValue` together.'),
  withValue: field('Int', 'How many have a number that went into the sum.'),
  withoutValue: field('Int', 'How many have none. They are not taken as 0.'),
  unusable: field(
    'Int',
    'How many of `withoutValue` do have the property, but as text, as several values, or in a unit that is not known.',
  ),
  unit: optional('String', 'The SI unit or currency of the four figures; null for plain numbers.'),
  sum: optional('Float', 'The sum; null if no element has a value.'),
  min: optional('Float', 'The least value.'),
  max: optional('Float', 'The greatest value.'),
  mean: optional('Float', 'The mean over the elements that have a value.'),
});

const SELECTION_ARGS = {
  models: input(['ID'], 'The ids of the models; all readable ones if left out.'),
  where: WHERE,
  ...GROUPING_ARGS,
};

addQueries({
  conformanceSummary: field(
    [SummaryRef],
    'Counts the verdicts of a template, one flat row for each group.',
    { ...TEMPLATE_ARGS, ...SELECTION_ARGS },
  ).from(async (_root, args, context) => {
    const choice = { ...templateQuery(args.template, args), where: args.where };
    return (await Check.of(context, context.scope(args.models), choice)).counts(groupingFrom(args));
  }),
  totals: field(
    [TotalRef],
    'Counts elements and adds up a property, a quantity or an attribute in SI, in flat rows.',
    {
      of: input(PropertyNameInput, 'What to add up. Leave it out only to count.'),
      ofAttribute: input('String', `What to add up, in place of \`of\`. ${ATTRIBUTE_NAME}`),
      ...SELECTION_ARGS,
    },
  ).from((_root, args, context) => {
    const { of = null, ofAttribute, where = null } = args;
    if (of && ofAttribute != null)
      throw new UserError('BAD_USER_INPUT', 'Give "of" or "ofAttribute", not both.');
    const name = ofAttribute == null ? of : attributeValue(ofAttribute);
    return totals(context, context.scope(args.models), where, groupingFrom(args), name);
  }),
});
