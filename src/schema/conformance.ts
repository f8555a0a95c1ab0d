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
import { oncePerField } from '../resolvers/lookahead.js';
import { templateQuery } from '../selection/input.js';
import type { Context } from '../service/context.js';
import { locateAll } from '../service/located.js';
import { planOf } from '../service/plans.js';
import { addFields, field, objectType, optional } from './fields.js';
import { AspectRef, ConformanceRef, RepresentationRef, TemplateRef } from './refs.js';
import { ReasonEnum, StatusEnum, TEMPLATE_ARGS } from './verdict.js';

export const BindingRef = objectType<Binding>(
  'Binding',
  'A value that a rule of the template matched.',
);
addFields(BindingRef, {
  ruleId: field('String', 'The rule’s id: Identifier, Type, Items.'),
  value: optional('JSON', 'The value.'),
  expressId: optional('StepId', 'The record that it came from.'),
});

export const ViolationRef = objectType<Violation>('Violation', 'One thing that breaks a rule.');
addFields(ViolationRef, {
  code: field('String', 'The kind of violation. It is stable.'),
  message: field('String', 'What is wrong, for a modeller.'),
  path: field('String', 'The way through the template to the rule.'),
  expected: optional('String', 'What the rule asks for.'),
  found: optional('String', 'What the model has instead.'),
  expressId: optional('StepId', 'The record at fault.'),
  line: optional('Int', 'That record’s line in the file.'),
});

ConformanceRef.implement({
  description: 'The verdict of one template on one record, with its grounds.',
});
addFields(ConformanceRef, {
  conforms: field('Boolean', 'True for PASS alone.').from(({ status }) => status === 'PASS'),
  status: field(StatusEnum, 'The verdict.'),
  reason: optional(ReasonEnum, 'In which way it fails; null unless it does.'),
  template: field(TemplateRef, 'The template that was checked.').from(templateOf),
  representations: field(
    [RepresentationRef],
    'The shape representations that matched. Empty unless it passes.',
  ).from((node) => locateAll(node.record.model, groundsOf(node).representations)),
  aspects: field([AspectRef], 'The shape aspects that matched. Empty unless it passes.').from(
    (node) => locateAll(node.record.model, groundsOf(node).aspects),
  ),
  bindings: field(
    [BindingRef],
    'The values of the template’s rule ids. A long list is capped.',
  ).from((node) => groundsOf(node).bindings),
  bindingCount: field('Int', 'How many bindings there are, listed or not.').from(
    (node) => groundsOf(node).bindingCount,
  ),
  violations: field(
    [ViolationRef],
    'What is wrong with the closest candidate. A long list is capped.',
  ).from((node) => groundsOf(node).violations),
  violationCount: field('Int', 'How many violations there are, listed or not.').from(
    (node) => groundsOf(node).violationCount,
  ),
  notes: field(
    ['String'],
    'What else bears on the verdict, such as an entity that the model’s schema lacks.',
  ).from((node) => groundsOf(node).notes),
  subTemplates: field(
    [ConformanceRef],
    'The verdicts of the template’s sub-templates, each on its own.',
  ).from((node, _args, context, info) => subTemplateResults(context, node, info)),
});

function planOfTemplate(context: Context, args: TemplateOptions & { template: string }): CheckPlan {
  return planOf(context, templateQuery(args.template, args));
}

const planOfField = oncePerField((_info, ...given: Parameters<typeof planOfTemplate>) =>
  planOfTemplate(...given),
);

/** Elements and the records of the typed layer share `conformsTo`. */
export const CONFORMS_TO = field(
  ConformanceRef,
  'Checks it against an mvdXML concept template.',
  TEMPLATE_ARGS,
).from<RecordNode>(
  (record, args, context, info) =>
    conformanceOf(context, record, planOfField(info, context, args), info),
  planOfTemplate,
);
