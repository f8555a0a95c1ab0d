import type { RuleMessage, RuleResult } from '../../engine/checks/verdict.js';
import type { RequirementLevel } from '../../engine/mvdxml/model-view.js';
import { loadGrounds, type FindingNode } from '../../resolvers/findings.js';
import {
  CONCEPT_STATUS,
  conceptOf,
  type ConceptCounts,
  type Occurrences,
} from '../../service/concepts.js';
import type { ElementNode } from '../../service/located.js';
import { builder } from '../builder.js';
import { BindingRef, ViolationRef } from '../conformance.js';
import { enumOf, optional } from '../fields.js';
import { ElementRef, ModelRef } from '../refs.js';
import { SeverityEnum } from '../verdict.js';
import { ConceptRef, ConceptRootRef, RequirementEnum } from './views.js';

const HOLDS = 'Null if it could not be decided.';

export const ConceptStatusEnum = enumOf(
  'ConceptStatus',
  'Whether an element is as the chosen exchange wants it.',
  {
    MET: 'The concept holds or, if it is excluded or not recommended, does not.',
    UNMET: 'The opposite. `severity` says how much that matters.',
    UNDECIDED: 'It could not be decided. `message` says why.',
  },
);

const RuleMessageRef = builder.objectRef<RuleMessage>('RuleMessage').implement({
  description: 'What the author of a rule wants to tell those who read its result.',
  fields: (t) => ({
    state: t.exposeString('state', {
      description: 'What it is for: success, failure, warning or comment.',
    }),
    lang: t.exposeString('lang', { description: 'Its language, such as en or de.' }),
    text: t.exposeString('text', { description: 'The message.' }),
  }),
});

const RuleResultRef = builder.objectRef<RuleResult>('RuleResult').implement({
  description: 'The own result of one rule of a concept, or of a group of rules.',
  fields: (t) => ({
    path: t.exposeString('path', {
      description: 'Its place in the tree: 1.2 is the second member of group 1.',
    }),
    operator: t.exposeString('operator', optional('For a group: AND, OR, XOR, NAND, NOR or NXOR.')),
    parameters: t.exposeString('parameters', optional('For a rule: its expression, as written.')),
    negated: t.exposeBoolean('negated', {
      description: 'Whether the rule holds where its expression does not.',
    }),
    description: t.exposeString('description', optional('What its author says about it.')),
    holds: t.exposeBoolean('holds', { nullable: true, description: HOLDS }),
    message: t.exposeString('message', {
      description: 'Its author’s message, if there is one, and what was found.',
    }),
    ruleMessages: t.expose('messages', {
      type: [RuleMessageRef],
      description: 'All its author’s messages, for every state and language.',
    }),
    found: t.expose('found', {
      type: [BindingRef],
      description: 'The values that satisfy the expression, or else those that come closest.',
    }),
  }),
});

/** A requirement of a view, which a result and a summary both show as a concept. */
type OfConcept = Pick<FindingNode, 'check' | 'requirement'>;

export const ConceptResultRef = builder.objectRef<FindingNode>('ConceptResult').implement({
  description: 'One concept on one element that its root applies to.',
  fields: (t) => ({
    element: t.field({
      type: ElementRef,
      description: 'The element.',
      resolve: ({ element }) => element as ElementNode,
    }),
    holds: t.exposeBoolean('holds', {
      nullable: true,
      description: `Whether its rules hold, whatever the exchange. ${HOLDS}`,
    }),
    status: t.field({
      type: ConceptStatusEnum,
      description: 'Whether the requirement is met.',
      resolve: ({ status }) => CONCEPT_STATUS[status],
    }),
    message: t.string({
      description: 'The rules that decide the result, and what was found.',
      resolve: async (node, _args, context) => (await loadGrounds(context, node)).message ?? '',
    }),
    rules: t.field({
      type: [RuleResultRef],
      description: 'Every rule’s own result, each group before its members.',
      resolve: async (node, _args, context) => (await loadGrounds(context, node)).rules,
    }),
    violations: t.field({
      type: [ViolationRef],
      description: 'For a concept with no rules: why its template does not pass.',
      resolve: async (node, _args, context) => (await loadGrounds(context, node)).violations,
    }),
    notes: t.stringList({
      description:
        'What else bears on the result, such as an entity that the model’s schema lacks.',
      resolve: async (node, _args, context) => (await loadGrounds(context, node)).notes,
    }),
  }),
});

export const ConceptSummaryRef = builder
  .objectRef<OfConcept & ConceptCounts>('ConceptSummary')
  .implement({
    description: 'The results of one concept, counted.',
    fields: (t) => ({
      total: t.exposeInt('total', { description: 'The elements that it applies to.' }),
      holds: t.exposeInt('holds', { description: 'Those for which it holds.' }),
      doesNotHold: t.exposeInt('doesNotHold', { description: 'Those for which it does not.' }),
      undecided: t.exposeInt('undecided', {
        description: 'Those for which it could not be decided.',
      }),
      met: t.exposeInt('met', { description: 'Those that meet the requirement.' }),
      unmet: t.exposeInt('unmet', { description: 'Those that do not.' }),
    }),
  });

for (const ref of [ConceptResultRef, ConceptSummaryRef]) {
  builder.objectFields(ref, (t) => ({
    concept: t.field({
      type: ConceptRef,
      description: 'The concept.',
      resolve: ({ check, requirement }) => conceptOf(check.plan, requirement),
    }),
    requirement: t.field({
      type: RequirementEnum,
      ...optional('What the chosen exchange asks of the concept; null if nothing.'),
      resolve: ({ check, requirement }) =>
        check.plan.requirement(requirement).level as RequirementLevel | null,
    }),
    severity: t.field({
      type: SeverityEnum,
      description: 'How much it matters if the requirement is not met.',
      resolve: ({ check, requirement }) => check.plan.requirement(requirement).severity,
    }),
  }));
}

export const OccurrenceResultRef = builder.objectRef<Occurrences>('OccurrenceResult').implement({
  description: 'Whether a model has as many elements as a concept root allows.',
  fields: (t) => ({
    model: t.expose('model', { type: ModelRef, description: 'The model.' }),
    root: t.expose('root', { type: ConceptRootRef, description: 'The root, with its bounds.' }),
    count: t.exposeInt('count', { description: 'How many elements it selects.' }),
    holds: t.exposeBoolean('holds', {
      nullable: true,
      description: `Whether that is within the bounds. ${HOLDS}`,
    }),
    message: t.exposeString('message', {
      description: 'Its author’s message, if there is one, and what was found.',
    }),
  }),
});
