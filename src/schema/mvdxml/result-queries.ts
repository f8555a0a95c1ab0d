import type { CheckPlan, FindingFilter } from '../../engine/checks/plan.js';
import { findingsOfElement } from '../../resolvers/findings.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { Optional } from '../../selection/input.js';
import { Check } from '../../service/check.js';
import {
  conceptCounts,
  conceptFilter,
  occurrencesIn,
  viewChoice,
  type ConceptFilter,
  type ViewChoice,
} from '../../service/concepts.js';
import type { Context } from '../../service/context.js';
import { FindingList } from '../../service/finding-list.js';
import { planOf } from '../../service/plans.js';
import { addFields, addQueries, field, input, required } from '../fields.js';
import { findingConnection, PAGE_ARGS } from '../paging.js';
import { ElementRef } from '../refs.js';
import { ElementFilterInput } from '../selection/filter.js';
import { EXCHANGE, MODELS, SeverityEnum, TEMPLATE_REF } from '../verdict.js';
import {
  ConceptResultRef,
  ConceptStatusEnum,
  ConceptSummaryRef,
  OccurrenceResultRef,
} from './results.js';

const VIEW_ARGS = {
  view: required('String', `The model view. ${TEMPLATE_REF}`),
  draft: input('String', 'mvdXML text in which to look for the view. Nothing is stored.'),
};
const CONCEPT_ARGS = {
  ...VIEW_ARGS,
  exchange: EXCHANGE,
  concepts: input(['String'], 'Only the concepts with these names or uuids.'),
  severity: input([SeverityEnum], 'Only the concepts with these severities.'),
};
const RESULT_ARGS = {
  ...CONCEPT_ARGS,
  holds: input('Boolean', 'Only the results that hold, or only those that do not.'),
  status: input([ConceptStatusEnum], 'Only the results with these statuses.'),
};
const SELECTION_ARGS = {
  models: MODELS,
  where: input(
    ElementFilterInput,
    'Which of the records that the view applies to, types included; all if left out.',
  ),
};

const ConnectionRef = findingConnection(
  'ConceptResultConnection',
  ConceptResultRef,
  'concept results',
);

async function viewCheck(
  context: Context,
  args: ViewChoice & ConceptFilter & Optional<{ models: string[]; where: ElementFilter }>,
): Promise<Check> {
  const check = await Check.of(context, context.scope(args.models), {
    ...viewChoice(args),
    where: args.where,
  });
  return check.narrowed(conceptFilter(check.plan, args));
}

addQueries({
  conceptResults: field(
    ConnectionRef,
    'The results of a model view: by model, then by record number, then in the order of its concepts.',
    { ...RESULT_ARGS, ...SELECTION_ARGS, ...PAGE_ARGS },
  ).from(async (_root, args, context) => FindingList.of(await viewCheck(context, args), args)),
  conceptSummary: field(
    [ConceptSummaryRef],
    'One row for each concept of a model view, over all the models together.',
    { ...CONCEPT_ARGS, ...SELECTION_ARGS },
  ).from(async (_root, args, context) => {
    const check = await viewCheck(context, args);
    return (await check.requirements()).map((each) => ({
      ...conceptCounts(each),
      check,
      requirement: each.index,
    }));
  }),
  occurrenceResults: field(
    [OccurrenceResultRef],
    'One row for each model and each concept root with a minOccurrence or maxOccurrence.',
    { ...VIEW_ARGS, models: MODELS },
  ).from(async (_root, args, context) => {
    const check = await viewCheck(context, args);
    return (await context.across(check.scope, (model) => occurrencesIn(check, model))).flat();
  }),
});

function resolveConcepts(
  context: Context,
  args: ViewChoice & ConceptFilter,
): [CheckPlan, FindingFilter] {
  const plan = planOf(context, viewChoice(args));
  return [plan, conceptFilter(plan, args)];
}

addFields(ElementRef, {
  conceptResults: field(
    [ConceptResultRef],
    'Its results for the concepts of a model view that apply to it.',
    RESULT_ARGS,
  ).from(
    (element, args, context) =>
      findingsOfElement(context, element, ...resolveConcepts(context, args)),
    resolveConcepts,
  ),
});
