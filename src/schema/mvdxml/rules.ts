import type {
  AttributeRule,
  EntityRule,
  TemplateReference,
} from '../../engine/mvdxml/concept-template.js';
import { builder } from '../builder.js';
import { optional } from '../fields.js';
import { TemplateRef } from '../refs.js';

/** A part of a template, with the library in which its references resolve. */
type Within<T> = T & { readonly library: string };

function within<T>({ library }: { library: string }, parts: readonly T[]): Within<T>[] {
  return parts.map((part) => ({ ...part, library }));
}

const AttributeRuleRef = builder.objectRef<Within<AttributeRule>>('AttributeRule');

const ReferenceRef = builder.objectRef<Within<TemplateReference>>('TemplateReference').implement({
  description: 'The use of one template inside another.',
  fields: (t) => ({
    uuid: t.exposeID('ref', { description: 'The uuid that it refers to.' }),
    idPrefix: t.exposeString('idPrefix', {
      description: 'What is put before that template’s rule ids.',
    }),
    template: t.field({
      type: TemplateRef,
      nullable: true,
      description: 'That template; null if it is not loaded.',
      resolve: (reference, _args, context) =>
        context.drafts.catalogOf(reference).withUuid(reference.ref, reference.library)[0],
    }),
  }),
});

const EntityRuleRef = builder.objectRef<Within<EntityRule>>('EntityRule').implement({
  description:
    'An entity or type that an attribute’s value may have, and the rules for such a value.',
  fields: (t) => ({
    entityName: t.exposeString('entityName', {
      description: 'The entity or type, subtypes included.',
    }),
    attributeRules: t.field({
      type: [AttributeRuleRef],
      description: 'The rules for the value’s own attributes.',
      resolve: (rule) => within(rule, rule.attributeRules),
    }),
    references: t.field({
      type: [ReferenceRef],
      description: 'The templates that add their rules here.',
      resolve: (rule) => within(rule, rule.references),
    }),
  }),
});

AttributeRuleRef.implement({
  description: 'The rule for one direct or inverse attribute.',
  fields: (t) => ({
    attributeName: t.exposeString('attributeName', { description: 'The attribute.' }),
    entityRules: t.field({
      type: [EntityRuleRef],
      description: 'The alternatives for its value. With none, any value will do.',
      resolve: (rule) => within(rule, rule.entityRules),
    }),
  }),
});

for (const ref of [AttributeRuleRef, EntityRuleRef]) {
  builder.objectFields(ref, (t) => ({
    ruleId: t.exposeString(
      'ruleId',
      optional('The name by which expressions and bindings refer to its value.'),
    ),
    description: t.exposeString('description', optional('What its author says about it.')),
    line: t.exposeInt('line', { description: 'Its line in the mvdXML file.' }),
    constraints: t.stringList({
      description: 'The expressions that must all hold for a value.',
      resolve: (rule) => rule.constraints.map(({ text }) => text),
    }),
  }));
}

builder.objectField(TemplateRef, 'rules', (t) =>
  t.field({
    type: [AttributeRuleRef],
    description: 'The top of its rule tree. `outline` gives the whole tree at once.',
    resolve: (template) => within(template, template.rules),
  }),
);
