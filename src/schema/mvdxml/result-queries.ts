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
import { builder } from '../builder.js';
import type { Args } from '../fields.js';
import { findingConnection, pageArgs } from '../paging.js';
import { ElementRef } from '../refs.js';
import { ElementFilterInput } from '../selection/filter.js';
import { EXCHANGE, MODELS, SeverityEnum, TEMPLATE_REF } from '../verdict.js';
import {
  ConceptResultRef,
  ConceptStatusEnum,
  ConceptSummaryRef,
  OccurrenceResultRef,
} from './results.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
function conceptArgs(arg: Args) {
  const view = {
    view: arg.string({ required: true, description: `The model view. ${TEMPLATE_REF}` }),
    draft: arg.string({
      description: 'mvdXML text in which to look for the view. Nothing is stored.',
    }),
  };
  const concepts = {
    ...view,
    exchange: arg.string(EXCHANGE),
    concepts: arg.stringList({ description: 'Only the concepts with these names or uuids.' }),
    severity: arg({
      type: [SeverityEnum],
      description: 'Only the concepts with these severities.',
    }),
  };
  return {
    view,
    concepts,
    results: {
      ...concepts,
      holds: arg.boolean({ description: 'Only the results that hold, or only those that do not.' }),
      status: arg({
        type: [ConceptStatusEnum],
        description: 'Only the results with these statuses.',
      }),
    },
    models: arg.idList(MODELS),
    where: arg({
      type: ElementFilterInput,
      description:
        'Which of the records that the view applies to, types included; all if left out.',
    }),
  };
}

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

builder.queryFields((t) => {
  const { view, concepts, results, models, where } = conceptArgs(t.arg);
  return {
    conceptResults: t.field({
      type: ConnectionRef,
      description:
        'The results of a model view: by model, then by record number, then in the order of its concepts.',
      args: { ...results, models, where, ...pageArgs(t.arg) },
      resolve: async (_root, args, context) => FindingList.of(await viewCheck(context, args), args),
    }),
    conceptSummary: t.field({
      type: [ConceptSummaryRef],
      description: 'One row for each concept of a model view, over all the models together.',
      args: { ...concepts, models, where },
      resolve: async (_root, args, context) => {
        const check = await viewCheck(context, args);

        return (await check.requirements()).map((each) => ({
          ...conceptCounts(each),
          check,
          requirement: each.index,
        }));
      },
    }),
    occurrenceResults: t.field({
      type: [OccurrenceResultRef],
      description:
        'One row for each model and each concept root with a minOccurrence or maxOccurrence.',
      args: { ...view, models },
      resolve: async (_root, args, context) => {
        const check = await viewCheck(context, args);
        return (await context.across(check.scope, (model) => occurrencesIn(check, model))).flat();
      },
    }),
  };
});

function resolveConcepts(
  context: Context,
  args: ViewChoice & ConceptFilter,
): [CheckPlan, FindingFilter] {
  const plan = planOf(context, viewChoice(args));
  return [plan, conceptFilter(plan, args)];
}

builder.objectField(ElementRef, 'conceptResults', (t) =>
  t.field({
    type: [ConceptResultRef],
    description: 'Its results for the concepts of a model view that apply to it.',
    args: conceptArgs(t.arg).results,
    extensions: { precheck: resolveConcepts },
    resolve: (element, args, context) =>
      findingsOfElement(context, element, ...resolveConcepts(context, args)),
  }),
);
