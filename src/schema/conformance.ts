import type { GraphQLResolveInfo } from 'graphql';

import type { CheckPlan } from '../engine/checks/plan.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';
import type { Binding, Violation } from '../engine/checks/verdict.js';
import {
  conformanceOf,
  groundsOf,
  subTemplateResults,
  templateOf,
  type RecordNode,
} from '../resolvers/conformance.js';
import type { GraphQLContext } from '../resolvers/context.js';
import { templateQuery } from '../selection/input.js';
import type { Context } from '../service/context.js';
import { locateAll } from '../service/located.js';
import { planOf } from '../service/plans.js';
import { builder } from './builder.js';
import { optional } from './fields.js';
import { AspectRef, ConformanceRef, RepresentationRef, TemplateRef } from './refs.js';
import { ReasonEnum, StatusEnum } from './verdict.js';

export const BindingRef = builder.objectRef<Binding>('Binding').implement({
  description: 'A value that a rule of the template matched.',
  fields: (t) => ({
    ruleId: t.exposeString('ruleId', { description: 'The rule’s id: Identifier, Type, Items.' }),
    value: t.expose('value', { type: 'JSON', nullable: true, description: 'The value.' }),
    expressId: t.expose('expressId', {
      type: 'StepId',
      nullable: true,
      description: 'The record that it came from.',
    }),
  }),
});

export const ViolationRef = builder.objectRef<Violation>('Violation').implement({
  description: 'One thing that breaks a rule.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'The kind of violation. It is stable.' }),
    message: t.exposeString('message', { description: 'What is wrong, for a modeller.' }),
    path: t.exposeString('path', { description: 'The way through the template to the rule.' }),
    expected: t.exposeString('expected', optional('What the rule asks for.')),
    found: t.exposeString('found', optional('What the model has instead.')),
    expressId: t.expose('expressId', {
      type: 'StepId',
      nullable: true,
      description: 'The record at fault.',
    }),
    line: t.exposeInt('line', optional('That record’s line in the file.')),
  }),
});

ConformanceRef.implement({
  description: 'The verdict of one template on one record, with its grounds.',
  fields: (t) => ({
    conforms: t.boolean({
      description: 'True for PASS alone.',
      resolve: ({ status }) => status === 'PASS',
    }),
    status: t.expose('status', { type: StatusEnum, description: 'The verdict.' }),
    reason: t.expose('reason', {
      type: ReasonEnum,
      nullable: true,
      description: 'In which way it fails; null unless it does.',
    }),
    template: t.field({
      type: TemplateRef,
      description: 'The template that was checked.',
      resolve: templateOf,
    }),
    representations: t.field({
      type: [RepresentationRef],
      description: 'The shape representations that matched. Empty unless it passes.',
      resolve: (node) => locateAll(node.record.model, groundsOf(node).representations),
    }),
    aspects: t.field({
      type: [AspectRef],
      description: 'The shape aspects that matched. Empty unless it passes.',
      resolve: (node) => locateAll(node.record.model, groundsOf(node).aspects),
    }),
    bindings: t.field({
      type: [BindingRef],
      description: 'The values of the template’s rule ids. A long list is capped.',
      resolve: (node) => groundsOf(node).bindings,
    }),
    bindingCount: t.int({
      description: 'How many bindings there are, listed or not.',
      resolve: (node) => groundsOf(node).bindingCount,
    }),
    violations: t.field({
      type: [ViolationRef],
      description: 'What is wrong with the closest candidate. A long list is capped.',
      resolve: (node) => groundsOf(node).violations,
    }),
    violationCount: t.int({
      description: 'How many violations there are, listed or not.',
      resolve: (node) => groundsOf(node).violationCount,
    }),
    notes: t.stringList({
      description:
        'What else bears on the verdict, such as an entity that the model’s schema lacks.',
      resolve: (node) => groundsOf(node).notes,
    }),
    subTemplates: t.field({
      type: [ConformanceRef],
      description: 'The verdicts of the template’s sub-templates, each on its own.',
      resolve: (node, _args, context, info) => subTemplateResults(context, node, info),
    }),
  }),
});

function planOfTemplate(context: Context, args: TemplateOptions & { template: string }): CheckPlan {
  return planOf(context, templateQuery(args.template, args));
}

/** The options of `conformsTo`, which elements and the records of the typed layer share. */
export const CONFORMS_TO = {
  type: ConformanceRef,
  description: 'Checks it against an mvdXML concept template.',
  extensions: { precheck: planOfTemplate },
  resolve: (
    record: RecordNode,
    args: TemplateOptions & { template: string },
    context: GraphQLContext,
    info: GraphQLResolveInfo,
  ) => conformanceOf(context, record, planOfTemplate(context, args), info),
};
