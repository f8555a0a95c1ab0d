import type {
  AttributeRule,
  EntityRule,
  TemplateReference,
} from '../../engine/mvdxml/concept-template.js';
import { builder } from '../builder.js';
import { addFields, field, objectType, optional } from '../fields.js';
import { TemplateRef } from '../refs.js';

/** A part of a template, with the library in which its references resolve. */
type Within<T> = T & { readonly library: string };

function within<T>({ library }: { library: string }, parts: readonly T[]): Within<T>[] {
  return parts.map((part) => ({ ...part, library }));
}

const AttributeRuleRef = builder.objectRef<Within<AttributeRule>>('AttributeRule');

const ReferenceRef = objectType<Within<TemplateReference>>(
  'TemplateReference',
  'The use of one template inside another.',
);
addFields(ReferenceRef, {
  uuid: field('ID', 'The uuid that it refers to.').from(({ ref }) => ref),
  idPrefix: field('String', 'What is put before that template’s rule ids.'),
  template: optional(TemplateRef, 'That template; null if it is not loaded.').from(
    (reference, _args, context) =>
      context.drafts.catalogOf(reference).withUuid(reference.ref, reference.library)[0],
  ),
});

const EntityRuleRef = objectType<Within<EntityRule>>(
  'EntityRule',
  'An entity or type that an attribute’s value may have, and the rules for such a value.',
);
addFields(EntityRuleRef, {
  entityName: field('String', 'The entity or type, subtypes included.'),
  attributeRules: field([AttributeRuleRef], 'The rules for the value’s own attributes.').from(
    (rule) => within(rule, rule.attributeRules),
  ),
  references: field([ReferenceRef], 'The templates that add their rules here.').from((rule) =>
    within(rule, rule.references),
  ),
});

AttributeRuleRef.implement({ description: 'The rule for one direct or inverse attribute.' });
addFields(AttributeRuleRef, {
  attributeName: field('String', 'The attribute.'),
  entityRules: field(
    [EntityRuleRef],
    'The alternatives for its value. With none, any value will do.',
  ).from((rule) => within(rule, rule.entityRules)),
});

for (const ref of [AttributeRuleRef, EntityRuleRef]) {
  addFields(ref, {
    ruleId: optional('String', 'The name by which expressions and bindings refer to its value.'),
    description: optional('String', 'What its author says about it.'),
    line: field('Int', 'Its line in the mvdXML file.'),
    constraints: field(['String'], 'The expressions that must all hold for a value.').from((rule) =>
      rule.constraints.map(({ text }) => text),
    ),
  });
}

addFields(TemplateRef, {
  rules: field(
    [AttributeRuleRef],
    'The top of its rule tree. `outline` gives the whole tree at once.',
  ).from((template) => within(template, template.rules)),
});
