import { isHeading } from '../engine/mvdxml/diagnostics.js';
import { builder } from './builder.js';
import { optional } from './fields.js';
import { TemplateRef } from './refs.js';
import { READING, TEMPLATE_REF } from './verdict.js';

TemplateRef.implement({
  description: 'An mvdXML concept template: a tree of rules that a record can be checked against.',
  fields: (t) => ({
    uuid: t.exposeID('uuid', { description: 'Its uuid. Several libraries may hold the same one.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    library: t.exposeString('library', { description: 'The library that holds it.' }),
    ref: t.string({
      description: 'What to pass as `template` to mean this very one.',
      resolve: (template, _args, { catalog }) => catalog.refOf(template),
    }),
    checkable: t.boolean({
      description: 'False for a heading, which has no rules and so no verdict.',
      resolve: (template) => !isHeading(template),
    }),
    description: t.exposeString('description', optional('What it is for.')),
    applicableEntities: t.exposeStringList('applicableEntities', {
      description: 'The entities that it applies to, with their subtypes.',
    }),
    subTemplates: t.expose('subTemplates', {
      type: [TemplateRef],
      description: 'The templates listed under it. They inherit no rules.',
    }),
  }),
});

builder.queryFields((t) => ({
  templates: t.field({
    type: [TemplateRef],
    description: 'Every template, sub-templates included, the built-in ones first.',
    resolve: (_root, _args, context) => context.catalog.templates,
  }),
  template: t.field({
    type: TemplateRef,
    nullable: true,
    description:
      'One template. An unknown or ambiguous one is an error that lists the near matches.',
    args: {
      ref: t.arg.string({ required: true, description: TEMPLATE_REF }),
      reading: t.arg(READING),
    },
    resolve: (_root, { ref, reading }, context) => context.catalog.template(ref, reading),
  }),
}));
