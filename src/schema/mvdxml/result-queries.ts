import type { ArgBuilder } from '@pothos/core';
import { ConceptList } from '../../service/concept-list.js';
import { ViewQuestion } from '../../service/concepts.js';
import { builder, type Types } from '../builder.js';
import { pageArgs, PageInfoRef } from '../paging.js';
import { ElementRef } from '../refs.js';
import { ElementFilterInput } from '../selection/filter.js';
import { TEMPLATE_REF } from '../verdict.js';
import { SeverityEnum } from './diagnostics.js';
import {
  ConceptResultRef,
  ConceptStatusEnum,
  ConceptSummaryRef,
  OccurrenceResultRef,
} from './results.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
function conceptArgs(arg: ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<Types>>) {
  const view = {
    view: arg.string({ required: true, description: `The model view. ${TEMPLATE_REF}` }),
    draft: arg.string({
      description: 'mvdXML text in which to look for the view. Nothing is stored.',
    }),
  };
  const concepts = {
    ...view,
    exchange: arg.string({
      description:
        'The name or uuid of the exchange requirement that gives the severities. A view’s only one needs no naming.',
    }),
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
    models: arg.idList({ description: 'The ids of the models; all if left out.' }),
    where: arg({
      type: ElementFilterInput,
      description:
        'Only these elements. If left out, all that the view applies to, types included.',
    }),
  };
}

const ConnectionRef = builder.objectRef<ConceptList>('ConceptResultConnection').implement({
  description: 'A page of concept results.',
  fields: (t) => ({
    totalCount: t.int({
      description: 'How many results match, on all pages.',
      resolve: (list) => list.count(),
    }),
    nodes: t.field({
      type: [ConceptResultRef],
      description: 'The results of this page.',
      resolve: async (list) => (await list.page()).nodes,
    }),
    pageInfo: t.field({
      type: PageInfoRef,
      description: 'How to get the next page.',
      resolve: (list) => list.page(),
    }),
  }),
});

builder.queryFields((t) => {
  const { view, concepts, results, models, where } = conceptArgs(t.arg);
  return {
    conceptResults: t.field({
      type: ConnectionRef,
      description:
        'The results of a model view: by model, then by record number, then in the order of its concepts.',
      args: { ...results, models, where, ...pageArgs(t.arg) },
      resolve: (_root, args, context) => ConceptList.of(context, context.scope(args.models), args),
    }),
    conceptSummary: t.field({
      type: [ConceptSummaryRef],
      description: 'One row for each concept of a model view, over all the models together.',
      args: { ...concepts, models, where },
      resolve: async (_root, args, context) =>
        (await ViewQuestion.of(context, args)).summary(context.scope(args.models)),
    }),
    occurrenceResults: t.field({
      type: [OccurrenceResultRef],
      description:
        'One row for each model and each concept root with a minOccurrence or maxOccurrence.',
      args: { ...view, models },
      resolve: async (_root, args, context) => {
        const question = new ViewQuestion(context, args);
        const scope = context.scope(args.models);
        return (await context.across(scope, (model) => question.occurrencesIn(model))).flat();
      },
    }),
  };
});

builder.objectField(ElementRef, 'conceptResults', (t) =>
  t.field({
    type: [ConceptResultRef],
    description: 'Its results for the concepts of a model view that apply to it.',
    args: conceptArgs(t.arg).results,
    resolve: (element, args, context) => ViewQuestion.shared(context, args).resultsOf(element),
  }),
);
