import { totalOf } from '../../engine/checks/tally.js';
import { Check, type GroupResult } from '../../service/check.js';
import { FindingList } from '../../service/finding-list.js';
import { builder } from '../builder.js';
import { enumOf, optional } from '../fields.js';
import { ExchangeRef } from '../mvdxml/views.js';
import { pageArgs } from '../paging.js';
import { ElementFilterInput } from '../selection/filter.js';
import { groupingArgs, groupingFrom } from '../selection/groups.js';
import { SummaryRef } from '../selection/totals.js';
import { MODELS, NARROWING } from '../verdict.js';
import { CauseRef, checkArgs, FindingConnectionRef, findingFilter } from './findings.js';
import { RuleSetRef } from './rule-sets.js';

const OutcomeEnum = enumOf('Outcome', 'What a check comes to. Nothing checked is not a pass.', {
  PASS: 'Every requirement of severity ERROR holds wherever it applies, and one does apply.',
  FAIL: 'A requirement of severity ERROR fails.',
  INDETERMINATE:
    'None fails, but one could not be decided, or a model or a part of the rule set could not be read.',
  NOTHING_CHECKED: 'No requirement that could fail the check applied to anything.',
});

const SubjectEnum = enumOf('FindingSubject', 'What a finding is about.', {
  RECORD: 'An element, a type or another record.',
  MODEL: 'A model as a whole.',
});

const GroupResultRef = builder.objectRef<GroupResult>('GroupResult').implement({
  description:
    'One group of requirements. The counts are of records: one fails if it fails any of them, of any severity.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'The name of the group.' }),
    outcome: t.expose('outcome', {
      type: OutcomeEnum,
      description: 'The outcome of this group alone.',
    }),
    applicable: t.int({ description: 'How many records it applies to.', resolve: totalOf }),
    passed: t.exposeInt('passed', { description: 'How many pass.' }),
    failed: t.exposeInt('failed', { description: 'How many fail.' }),
    indeterminate: t.exposeInt('indeterminate', { description: 'How many could not be decided.' }),
  }),
});

const CheckRef = builder.objectRef<Check>('Check').implement({
  description: 'Some models against one rule set. Only what is asked for is worked out.',
  fields: (t) => ({
    ruleSet: t.field({
      type: RuleSetRef,
      description: 'The rule set.',
      resolve: ({ plan, catalog }) => catalog.ruleSet(plan.query.rules),
    }),
    exchange: t.field({
      type: ExchangeRef,
      ...optional('The exchange requirement that gives the severities.'),
      resolve: ({ plan }) => plan.exchange,
    }),
    outcome: t.field({
      type: OutcomeEnum,
      description: 'What it comes to.',
      resolve: async (check) => (await check.result()).outcome,
    }),
    warnings: t.stringList({
      description: 'What was not checked, and why.',
      resolve: async (check) => (await check.result()).warnings,
    }),
    groups: t.field({
      type: [GroupResultRef],
      description: 'The counts of each group of requirements.',
      resolve: async (check) => (await check.result()).groups,
    }),
    causes: t.field({
      type: [CauseRef],
      description: 'The failures, grouped by what is wrong: errors first, then the commonest.',
      args: { severity: t.arg(NARROWING.severity) },
      resolve: async (whole, { severity }) => {
        const check = severity ? whole.narrowed({ severity }) : whole;
        return (await check.causes()).map((cause) => ({ ...cause, check }));
      },
    }),
    findings: t.field({
      type: FindingConnectionRef,
      description: 'By model, then by record number, then in the order of the requirements.',
      args: {
        ...checkArgs(t.arg).filter,
        about: t.arg({ type: SubjectEnum, description: 'Only the findings about this.' }),
        ...pageArgs(t.arg),
      },
      resolve: (check, args) => FindingList.of(check.narrowed(findingFilter(args)), args),
    }),
    counts: t.field({
      type: [SummaryRef],
      description:
        'Counts the records by their worst finding, one flat row for each group of elements.',
      args: { ...groupingArgs(t.arg), ...checkArgs(t.arg).narrowing },
      resolve: (check, args) => check.narrowed(findingFilter(args)).counts(groupingFrom(args)),
    }),
  }),
});

builder.queryField('check', (t) =>
  t.field({
    type: CheckRef,
    description: 'Checks models against any rule set: a template or a model view.',
    args: {
      ...checkArgs(t.arg).rules,
      models: t.arg.idList(MODELS),
      where: t.arg({
        type: ElementFilterInput,
        description: 'Which of the records that the rule set applies to; all if left out.',
      }),
    },
    resolve: (_root, args, context) => Check.of(context, context.scope(args.models), args),
  }),
);
