import type { CheckPlan } from '../../engine/checks/plan.js';
import { templateOutline } from '../../engine/mvdxml/outline.js';
import { chooseTemplates, type TemplateChoice } from '../../engine/template-choice.js';
import { conformanceOf } from '../../resolvers/conformance.js';
import type { Context } from '../../service/context.js';
import { planOf, type RulesChoice } from '../../service/plans.js';
import { builder } from '../builder.js';
import { ConformanceRef, ElementRef, TemplateRef } from '../refs.js';
import { ReadingEnum, TEMPLATE_REF, templateArgs } from '../verdict.js';
import { MvdDiagnosticRef } from './diagnostics.js';

builder.objectFields(TemplateRef, (t) => ({
  partial: t.exposeBoolean('isPartial', {
    description: 'Whether it is meant to be used inside other templates only.',
  }),
  reading: t.expose('reading', {
    type: ReadingEnum,
    nullable: true,
    description: 'Which of its two forms this is; null if one form serves both readings.',
  }),
  applicableSchemas: t.exposeStringList('applicableSchemas', {
    description: 'The IFC schemas that it was written for. It is checked on models of any schema.',
  }),
  outline: t.stringList({
    description: 'Its whole rule tree, as indented lines.',
    resolve: (template, _args, context) =>
      templateOutline(template, context.drafts.catalogOf(template)),
  }),
  diagnostics: t.field({
    type: [MvdDiagnosticRef],
    description: 'The problems in its own rules. With an ERROR, its verdicts are INDETERMINATE.',
    resolve: (template, _args, context) =>
      context.drafts.catalogOf(template).templateDiagnostics(template),
  }),
}));

function draftPlan(
  context: Context,
  args: RulesChoice & { readonly template?: string | null },
): CheckPlan {
  return planOf(context, { ...args, rules: args.template, kind: 'TEMPLATE' });
}

builder.objectFields(ElementRef, (t) => {
  const { reading, followMappedItems } = templateArgs(t.arg);
  return {
    passedTemplates: t.field({
      type: [TemplateRef],
      description:
        'The templates that it passes, which tell its kind of body, axis or footprint. Partial templates are left out.',
      args: {
        under: t.arg.string({
          description: `Only the sub-templates of this template, such as "Body Geometry". ${TEMPLATE_REF}`,
        }),
        library: t.arg.string({ description: 'Only the templates of this library.' }),
        reading,
        followMappedItems,
      },
      extensions: {
        precheck: ({ catalog }: Context, choice: TemplateChoice) =>
          chooseTemplates(catalog, choice),
      },
      resolve: async ({ model, expressId }, choice, context) => {
        const refs = await context.load(model, 'passedTemplates', expressId, choice);
        return refs.map((ref) => context.catalog.template(ref, choice.reading));
      },
    }),
    conformsToDraft: t.field({
      type: ConformanceRef,
      description: 'Checks it against a template that is given as text. Nothing is stored.',
      args: {
        draft: t.arg.string({
          required: true,
          description: 'An mvdXML document, or a bare ConceptTemplate.',
        }),
        template: t.arg.string({
          description:
            'The name or uuid of a template in the draft; its first with rules if left out.',
        }),
        followMappedItems,
      },
      extensions: { precheck: draftPlan },
      resolve: (element, args, context, info) =>
        conformanceOf(context, element, draftPlan(context, args), info),
    }),
  };
});
