import type { CheckPlan } from '../../engine/checks/plan.js';
import { templateOutline } from '../../engine/mvdxml/outline.js';
import { chooseTemplates } from '../../engine/template-choice.js';
import { conformanceOf } from '../../resolvers/conformance.js';
import type { Context } from '../../service/context.js';
import { planOf, type RulesChoice } from '../../service/plans.js';
import { addFields, field, input, optional, required } from '../fields.js';
import { ConformanceRef, ElementRef, TemplateRef } from '../refs.js';
import { ReadingEnum, TEMPLATE_OPTIONS, TEMPLATE_REF } from '../verdict.js';
import { MvdDiagnosticRef } from './diagnostics.js';

addFields(TemplateRef, {
  partial: field('Boolean', 'Whether it is meant to be used inside other templates only.').from(
    ({ isPartial }) => isPartial,
  ),
  reading: optional(
    ReadingEnum,
    'Which of its two forms this is; null if one form serves both readings.',
  ),
  applicableSchemas: field(
    ['String'],
    'The IFC schemas that it was written for. It is checked on models of any schema.',
  ),
  outline: field(['String'], 'Its whole rule tree, as indented lines.').from(
    (template, _args, context) => templateOutline(template, context.drafts.catalogOf(template)),
  ),
  diagnostics: field(
    [MvdDiagnosticRef],
    'The problems in its own rules. With an ERROR, its verdicts are INDETERMINATE.',
  ).from((template, _args, context) =>
    context.drafts.catalogOf(template).templateDiagnostics(template),
  ),
});

function draftPlan(
  context: Context,
  args: RulesChoice & { readonly template?: string | null },
): CheckPlan {
  return planOf(context, { ...args, rules: args.template, kind: 'TEMPLATE' });
}

addFields(ElementRef, {
  passedTemplates: field(
    [TemplateRef],
    'The templates that it passes, which tell its kind of body, axis or footprint. Partial templates are left out.',
    {
      under: input(
        'String',
        `Only the sub-templates of this template, such as "Body Geometry". ${TEMPLATE_REF}`,
      ),
      library: input('String', 'Only the templates of this library.'),
      ...TEMPLATE_OPTIONS,
    },
  ).from(
    async ({ model, expressId }, choice, context) => {
      const refs = await context.load(model, 'passedTemplates', expressId, choice);
      return refs.map((ref) => context.catalog.template(ref, choice.reading));
    },
    ({ catalog }, choice) => chooseTemplates(catalog, choice),
  ),
  conformsToDraft: field(
    ConformanceRef,
    'Checks it against a template that is given as text. Nothing is stored.',
    {
      draft: required('String', 'An mvdXML document, or a bare ConceptTemplate.'),
      template: input(
        'String',
        'The name or uuid of a template in the draft; its first with rules if left out.',
      ),
      followMappedItems: TEMPLATE_OPTIONS.followMappedItems,
    },
  ).from(
    (element, args, context, info) =>
      conformanceOf(context, element, draftPlan(context, args), info),
    draftPlan,
  ),
});
