import type { RuleMessage } from '../../engine/mvdxml/concept-template.js';
import { statusOf } from '../../engine/mvdxml/view/requirement.js';
import type { RuleResult } from '../../engine/mvdxml/view/results.js';
import type { ConceptTally } from '../../engine/mvdxml/view/selection.js';
import type { ConceptResultNode, OccurrenceNode } from '../../service/concepts.js';
import { builder } from '../builder.js';
import { BindingRef, ViolationRef } from '../conformance.js';
import { ElementRef, ModelRef } from '../refs.js';
import { SeverityEnum } from './diagnostics.js';
import { ConceptRef, ConceptRootRef, RequirementEnum } from './views.js';

const HOLDS = 'Null if it could not be decided.';
const REQUIREMENT = 'What the chosen exchange asks of the concept; null if nothing.';
const SEVERITY = 'How much it matters if the requirement is not met.';

export const ConceptStatusEnum = builder.enumType('ConceptStatus', {
  description: 'Whether an element is as the chosen exchange wants it.',
  values: {
    MET: { description: 'The concept holds or, if it is excluded or not recommended, does not.' },
    UNMET: { description: 'The opposite. `severity` says how much that matters.' },
    UNDECIDED: { description: 'It could not be decided. `message` says why.' },
  } as const,
});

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
    operator: t.exposeString('operator', {
      nullable: true,
      description: 'For a group: AND, OR, XOR, NAND, NOR or NXOR.',
    }),
    parameters: t.exposeString('parameters', {
      nullable: true,
      description: 'For a rule: its expression, as written.',
    }),
    negated: t.exposeBoolean('negated', {
      description: 'Whether the rule holds where its expression does not.',
    }),
    description: t.exposeString('description', {
      nullable: true,
      description: 'What its author says about it.',
    }),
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

export const ConceptResultRef = builder.objectRef<ConceptResultNode>('ConceptResult').implement({
  description: 'One concept on one element that its root applies to.',
  fields: (t) => ({
    element: t.expose('element', { type: ElementRef, description: 'The element.' }),
    concept: t.expose('concept', { type: ConceptRef, description: 'The concept.' }),
    holds: t.exposeBoolean('holds', {
      nullable: true,
      description: `Whether its rules hold, whatever the exchange. ${HOLDS}`,
    }),
    requirement: t.field({
      type: RequirementEnum,
      nullable: true,
      description: REQUIREMENT,
      resolve: ({ concept }) => concept.requirement,
    }),
    severity: t.field({
      type: SeverityEnum,
      description: SEVERITY,
      resolve: ({ concept }) => concept.severity,
    }),
    status: t.field({
      type: ConceptStatusEnum,
      description: 'Whether the requirement is met.',
      resolve: ({ holds, concept }) => statusOf(holds, concept),
    }),
    message: t.string({
      description: 'The rules that decide the result, and what was found.',
      resolve: async ({ explain }) => (await explain()).message,
    }),
    rules: t.field({
      type: [RuleResultRef],
      description: 'Every rule’s own result, each group before its members.',
      resolve: async ({ explain }) => (await explain()).rules,
    }),
    violations: t.field({
      type: [ViolationRef],
      description: 'For a concept with no rules: why its template does not pass.',
      resolve: async ({ explain }) => (await explain()).violations,
    }),
    notes: t.stringList({
      description:
        'What else bears on the result, such as an entity that the model’s schema lacks.',
      resolve: async ({ explain }) => (await explain()).notes,
    }),
  }),
});

export const ConceptSummaryRef = builder.objectRef<ConceptTally>('ConceptSummary').implement({
  description: 'The results of one concept, counted.',
  fields: (t) => ({
    concept: t.expose('concept', { type: ConceptRef, description: 'The concept.' }),
    requirement: t.field({
      type: RequirementEnum,
      nullable: true,
      description: REQUIREMENT,
      resolve: ({ concept }) => concept.requirement,
    }),
    severity: t.field({
      type: SeverityEnum,
      description: SEVERITY,
      resolve: ({ concept }) => concept.severity,
    }),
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

export const OccurrenceResultRef = builder.objectRef<OccurrenceNode>('OccurrenceResult').implement({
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
