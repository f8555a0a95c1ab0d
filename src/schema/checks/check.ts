import { totalOf } from '../../engine/checks/tally.js';
import { Check, type GroupResult } from '../../service/check.js';
import { FindingList } from '../../service/finding-list.js';
import { addFields, addQueries, enumOf, field, input, objectType, optional } from '../fields.js';
import { ExchangeRef } from '../mvdxml/views.js';
import { PAGE_ARGS } from '../paging.js';
import { ElementFilterInput } from '../selection/filter.js';
import { GROUPING_ARGS, groupingFrom } from '../selection/groups.js';
import { SummaryRef } from '../selection/totals.js';
import { MODELS, NARROWING } from '../verdict.js';
import {
  CauseRef,
  FILTER_ARGS,
  FindingConnectionRef,
  findingFilter,
  RULES_ARGS,
} from './findings.js';
import { RuleSetRef } from './rule-sets.js';

export const OutcomeEnum = enumOf(
  'Outcome',
  'What a check comes to. Nothing checked is not a pass.',
  {
    PASS: 'Every requirement of severity ERROR holds wherever it applies, and one does apply.',
    FAIL: 'A requirement of severity ERROR fails.',
    INDETERMINATE:
      'None fails, but one could not be decided, or a model or a part of the rule set could not be read.',
    NOTHING_CHECKED: 'No requirement that could fail the check applied to anything.',
  },
);

const SubjectEnum = enumOf('FindingSubject', 'What a finding is about.', {
  RECORD: 'An element, a type or another record.',
  MODEL: 'A model as a whole.',
});

const GroupResultRef = objectType<GroupResult>(
  'GroupResult',
  'One group of requirements. The counts are of records: one fails if it fails any of them, of any severity.',
);
addFields(GroupResultRef, {
  name: field('String', 'The name of the group.'),
  outcome: field(OutcomeEnum, 'The outcome of this group alone.'),
  applicable: field('Int', 'How many records it applies to.').from(totalOf),
  passed: field('Int', 'How many pass.'),
  failed: field('Int', 'How many fail.'),
  indeterminate: field('Int', 'How many could not be decided.'),
});

export const CheckRef = objectType<Check>(
  'Check',
  'Some models against one rule set. Only what is asked for is worked out.',
);
addFields(CheckRef, {
  ruleSet: field(RuleSetRef, 'The rule set.').from(({ plan, catalog }) =>
    catalog.ruleSet(plan.query.rules),
  ),
  exchange: optional(ExchangeRef, 'The exchange requirement that gives the severities.').from(
    ({ plan }) => plan.exchange,
  ),
  outcome: field(OutcomeEnum, 'What it comes to.').from(
    async (check) => (await check.result()).outcome,
  ),
  warnings: field(['String'], 'What was not checked, and why.').from(
    async (check) => (await check.result()).warnings,
  ),
  groups: field([GroupResultRef], 'The counts of each group of requirements.').from(
    async (check) => (await check.result()).groups,
  ),
  causes: field(
    [CauseRef],
    'The failures, grouped by what is wrong: errors first, then the commonest.',
    { severity: NARROWING.severity },
  ).from(async (whole, { severity }) => {
    const check = severity ? whole.narrowed({ severity }) : whole;
    return (await check.causes()).map((cause) => ({ ...cause, check }));
  }),
  findings: field(
    FindingConnectionRef,
    'By model, then by record number, then in the order of the requirements.',
    { ...FILTER_ARGS, about: input(SubjectEnum, 'Only the findings about this.'), ...PAGE_ARGS },
  ).from((check, args) => FindingList.of(check.narrowed(findingFilter(args)), args)),
  counts: field(
    [SummaryRef],
    'Counts the records by their worst finding, one flat row for each group of elements.',
    { ...GROUPING_ARGS, ...NARROWING },
  ).from((check, args) => check.narrowed(findingFilter(args)).counts(groupingFrom(args))),
});

addQueries({
  check: field(
    CheckRef,
    'Checks models against any rule set. With neither `rules` nor `draft`, the built-in Model Basics.',
    {
      ...RULES_ARGS,
      models: MODELS,
      where: input(
        ElementFilterInput,
        'Which of the records that the rule set applies to; all if left out.',
      ),
    },
  ).from((_root, args, context) => Check.of(context, context.scope(args.models), args)),
});
