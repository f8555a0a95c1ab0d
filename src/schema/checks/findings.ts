import { validateKeys, type FindingFilter } from '../../engine/checks/plan.js';
import {
  countOfCause,
  findingsOfElement,
  loadCause,
  loadGrounds,
  type CauseNode,
  type FindingNode,
} from '../../resolvers/findings.js';
import type { Context } from '../../service/context.js';
import { locateAll } from '../../service/located.js';
import { planOf, type RulesChoice } from '../../service/plans.js';
import { builder } from '../builder.js';
import { ViolationRef } from '../conformance.js';
import { optional, type Args } from '../fields.js';
import { findingConnection } from '../paging.js';
import { AspectRef, ElementRef, ModelRef, RepresentationRef } from '../refs.js';
import {
  EXCHANGE,
  FOLLOW_MAPPED_ITEMS,
  NARROWING,
  READING,
  ReasonEnum,
  RULES,
  SeverityEnum,
  StatusEnum,
} from '../verdict.js';
import { RequirementRef } from './rule-sets.js';

export const CauseRef = builder.objectRef<CauseNode>('Cause').implement({
  description:
    'What is wrong with some records: a requirement, and the kind of thing that was found.',
  fields: (t) => ({
    key: t.exposeID('key', { description: 'The same in every model and every export of it.' }),
    title: t.exposeString('title', {
      description: 'In a modeller’s words, with no record number or element name.',
    }),
    advice: t.exposeString('advice', optional('What to do about it, where that is known.')),
    reason: t.expose('reason', { type: ReasonEnum, description: 'In which way the records fail.' }),
    count: t.int({
      description:
        'How many findings of the check have it; under `Element.findings`, of the model.',
      resolve: countOfCause,
    }),
  }),
});

const FindingRef = builder.objectRef<FindingNode>('Finding').implement({
  description: 'One record against one requirement.',
  fields: (t) => ({
    model: t.expose('model', { type: ModelRef, description: 'The model.' }),
    expressId: t.field({
      type: 'StepId',
      ...optional('The record; null if the finding is about the model as a whole.'),
      resolve: ({ element }) => element?.expressId,
    }),
    element: t.expose('element', { type: ElementRef, ...optional('That record.') }),
    status: t.expose('status', {
      type: StatusEnum,
      description: 'Whether the record is as the requirement wants it.',
    }),
    reason: t.field({
      type: ReasonEnum,
      ...optional('In which way it fails; null unless it does.'),
      resolve: async (node, _args, context) => (await loadCause(context, node))?.reason,
    }),
    cause: t.field({
      type: CauseRef,
      ...optional('What is wrong; null unless it fails.'),
      resolve: (node, _args, context) => loadCause(context, node),
    }),
    message: t.string({
      ...optional('What is wrong with this record, or why that is undecided; null if it passes.'),
      resolve: async (node, _args, context) =>
        node.status === 'PASS' ? null : (await loadGrounds(context, node)).message,
    }),
    violations: t.field({
      type: [ViolationRef],
      description: 'The details, with their records and lines. A long list is capped.',
      resolve: async (node, _args, context) =>
        node.status === 'PASS' ? [] : (await loadGrounds(context, node)).violations,
    }),
    violationCount: t.int({
      description: 'How many violations there are, listed or not.',
      resolve: async (node, _args, context) =>
        node.status === 'PASS' ? 0 : (await loadGrounds(context, node)).violationCount,
    }),
    notes: t.stringList({
      description: 'What else bears on it, such as an entity that the model’s schema lacks.',
      resolve: async (node, _args, context) => (await loadGrounds(context, node)).notes,
    }),
    representations: t.field({
      type: [RepresentationRef],
      description: 'The shape representations that matched.',
      resolve: async (node, _args, context) =>
        locateAll(node.model, (await loadGrounds(context, node)).representations),
    }),
    aspects: t.field({
      type: [AspectRef],
      description: 'The shape aspects that matched.',
      resolve: async (node, _args, context) =>
        locateAll(node.model, (await loadGrounds(context, node)).aspects),
    }),
  }),
});

for (const ref of [CauseRef, FindingRef]) {
  builder.objectFields(ref, (t) => ({
    requirement: t.field({
      type: RequirementRef,
      description: 'The requirement.',
      resolve: ({ check, requirement }) => check.plan.requirement(requirement),
    }),
    severity: t.field({
      type: SeverityEnum,
      description: 'How much a failure matters, in the chosen exchange.',
      resolve: ({ check, requirement }) => check.plan.requirement(requirement).severity,
    }),
  }));
}

export const FindingConnectionRef = findingConnection('FindingConnection', FindingRef, 'findings');

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function checkArgs(arg: Args) {
  const narrowing = {
    severity: arg(NARROWING.severity),
    requirements: arg(NARROWING.requirements),
    causes: arg(NARROWING.causes),
  };
  return {
    rules: {
      rules: arg.string(RULES),
      draft: arg.string({
        description:
          'mvdXML text that holds the rule set. With no `rules`, its one view or else its one template. Nothing is stored.',
      }),
      exchange: arg.string(EXCHANGE),
      reading: arg(READING),
      followMappedItems: arg.boolean(FOLLOW_MAPPED_ITEMS),
    },
    narrowing,
    filter: {
      status: arg({ type: [StatusEnum], description: 'Only the findings with these statuses.' }),
      reason: arg({ type: [ReasonEnum], description: 'Only the failures of these kinds.' }),
      ...narrowing,
    },
  };
}

export function findingFilter({
  status,
  reason,
  severity,
  requirements,
  causes,
  about,
}: FindingFilter): FindingFilter {
  return { status, reason, severity, requirements, causes, about };
}

builder.objectField(ElementRef, 'findings', (t) =>
  t.field({
    type: [FindingRef],
    description: 'Its findings under any rule set, one for each requirement that applies to it.',
    args: { ...checkArgs(t.arg).rules, ...checkArgs(t.arg).filter },
    extensions: {
      precheck: (context: Context, args: RulesChoice & FindingFilter) =>
        validateKeys([planOf(context, args)], args),
    },
    resolve: (element, args, context) =>
      findingsOfElement(context, element, planOf(context, args), findingFilter(args)),
  }),
);
