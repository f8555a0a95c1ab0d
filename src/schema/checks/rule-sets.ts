import type { Requirement, RuleSet } from '../../engine/checks/rule-set.js';
import { builder } from '../builder.js';
import { enumOf, optional } from '../fields.js';
import { MvdDiagnosticRef } from '../mvdxml/diagnostics.js';
import { ExchangeRef } from '../mvdxml/views.js';

const KindEnum = enumOf('RuleSetKind', 'Where a rule set comes from.', {
  TEMPLATE: 'An mvdXML concept template: one requirement.',
  MODEL_VIEW: 'An mvdXML model view: a requirement for each concept, and for each bounded root.',
  IDS: 'An Information Delivery Specification.',
  BUILT_IN: 'Rules that are part of this program.',
});

export const RequirementRef = builder.objectRef<Requirement>('Requirement').implement({
  description: 'One thing that a rule set asks for.',
  fields: (t) => ({
    key: t.exposeID('key', {
      description:
        'The same from run to run, and when other requirements are added, removed or moved.',
    }),
    group: t.exposeString('group', {
      description: 'The concept root that holds it; for a template, its name.',
    }),
    name: t.exposeString('name', { description: 'Its name.' }),
    instructions: t.exposeString('instructions', optional('The author’s words for the modeller.')),
    source: t.exposeString('source', optional('The published rule that it restates.')),
  }),
});

export const RuleSetRef = builder.objectRef<RuleSet>('RuleSet').implement({
  description: 'Anything that a model can be checked against.',
  fields: (t) => ({
    ref: t.string({
      description: 'What `rules` takes to mean this very one.',
      resolve: (ruleSet, _args, { drafts }) => drafts.catalogOf(ruleSet).refOfRuleSet(ruleSet),
    }),
    uuid: t.exposeID('uuid', { description: 'Its uuid, which `rules` takes too.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    kind: t.expose('kind', { type: KindEnum, description: 'Its kind.' }),
    library: t.exposeString('library', { description: 'The file that holds it, or "built-in".' }),
    description: t.exposeString('description', optional('What it is for.')),
    requirements: t.expose('requirements', {
      type: [RequirementRef],
      description: 'What it asks for.',
    }),
    exchanges: t.field({
      type: [ExchangeRef],
      description: 'Its exchange requirements. If there are several, a check must name one.',
      resolve: ({ exchanges }) => exchanges ?? [],
    }),
    diagnostics: t.field({
      type: [MvdDiagnosticRef],
      description: 'The problems in it.',
      resolve: ({ diagnostics }) => diagnostics ?? [],
    }),
  }),
});

builder.queryField('ruleSets', (t) =>
  t.field({
    type: [RuleSetRef],
    description: 'Every rule set that can be checked on its own.',
    args: { kind: t.arg({ type: KindEnum, description: 'Only those of this kind.' }) },
    resolve: (_root, { kind }, { catalog }) =>
      catalog.ruleSets.filter((each) => each.kind === (kind ?? each.kind)),
  }),
);
