import { templateOutline } from '../../engine/mvdxml/outline.js';
import { conformanceOf } from '../../resolvers/conformance.js';
import { templateQuery } from '../../selection/input.js';
import { catalogOf, draftOf, draftTemplateRef } from '../../service/drafts.js';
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
    resolve: (template, _args, context) => templateOutline(template, catalogOf(context, template)),
  }),
  diagnostics: t.field({
    type: [MvdDiagnosticRef],
    description: 'The problems in its own rules. With an ERROR, its verdicts are INDETERMINATE.',
    resolve: (template, _args, context) =>
      catalogOf(context, template).templateDiagnostics(template),
  }),
}));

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
      resolve: async ({ model, expressId }, args, context) => {
        const choice = {
          under: args.under ?? null,
          library: args.library ?? null,
          reading: args.reading ?? 'DOCUMENTED',
          followMappedItems: args.followMappedItems ?? false,
        };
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
      resolve: (element, args, context, info) => {
        const draft = draftOf(context, args.draft);
        const query = templateQuery(draftTemplateRef(draft, args.template), args);
        return conformanceOf(context, element, query, info, draft.catalog);
      },
    }),
  };
});
