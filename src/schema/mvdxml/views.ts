import type { Identity } from '../../engine/checks/rule-set.js';
import type { ModelView } from '../../engine/mvdxml/model-view.js';
import { rulesOutline } from '../../engine/mvdxml/outline.js';
import {
  diagnosticsOfView,
  type PlannedConcept,
  type PlannedRoot,
  type ViewPlan,
} from '../../engine/mvdxml/view/plan.js';
import type { Context } from '../../service/context.js';
import { builder } from '../builder.js';
import { enumOf, optional } from '../fields.js';
import { TemplateRef } from '../refs.js';
import { MvdDiagnosticRef } from './diagnostics.js';

const planOfView = (context: Context, view: ModelView): ViewPlan =>
  context.drafts.catalogOf(view).viewPlan(view);

export const RequirementEnum = enumOf(
  'RequirementLevel',
  'What an exchange requirement asks of a concept.',
  {
    MANDATORY: 'It must hold, or that is an ERROR.',
    RECOMMENDED: 'It should hold, or that is a WARNING.',
    OPTIONAL: 'It may hold. Only early mvdXML files use this level.',
    NOT_RELEVANT: 'It does not matter.',
    NOT_RECOMMENDED: 'It should not hold, or that is a WARNING.',
    EXCLUDED: 'It must not hold, or that is an ERROR.',
  },
);

export const ExchangeRef = builder.objectRef<Identity>('ExchangeRequirement').implement({
  description:
    'One use of a model view, such as a project stage. It says how much each concept matters.',
  fields: (t) => ({
    uuid: t.exposeID('uuid', { description: 'Its uuid.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    description: t.exposeString('description', optional('What it is for.')),
  }),
});

export const ConceptRootRef = builder.objectRef<PlannedRoot>('ConceptRoot').implement({
  description: 'A selection of elements, to which some concepts of a model view apply.',
  fields: (t) => ({
    uuid: t.id({ description: 'Its uuid.', resolve: ({ root }) => root.uuid }),
    name: t.string({ description: 'Its name.', resolve: ({ root }) => root.name }),
    description: t.string({
      nullable: true,
      description: 'What it is for.',
      resolve: ({ root }) => root.description,
    }),
    applicableEntity: t.string({
      description: 'The entity that it selects, with its subtypes.',
      resolve: ({ root }) => root.applicableRootEntity,
    }),
    applicability: t.stringList({
      description: 'The rules that narrow the selection, as indented lines.',
      resolve: ({ applicability }) => rulesOutline(applicability?.rules ?? null),
    }),
    minOccurrence: t.int({
      nullable: true,
      description: 'The fewest elements that it may select in a model.',
      resolve: ({ root }) => root.applicability?.minOccurrence,
    }),
    maxOccurrence: t.int({
      nullable: true,
      description: 'The most elements that it may select in a model.',
      resolve: ({ root }) => root.applicability?.maxOccurrence,
    }),
  }),
});

export const ConceptRef = builder.objectRef<PlannedConcept>('Concept').implement({
  description: 'One thing that a model view asks of the elements of a concept root.',
  fields: (t) => ({
    uuid: t.id({ description: 'Its uuid.', resolve: ({ concept }) => concept.uuid }),
    name: t.string({
      nullable: true,
      description: 'Its name.',
      resolve: ({ concept }) => concept.name,
    }),
    description: t.string({
      nullable: true,
      description: 'What it is for.',
      resolve: ({ concept }) => concept.description,
    }),
    root: t.expose('root', { type: ConceptRootRef, description: 'The root that holds it.' }),
    templates: t.field({
      type: [TemplateRef],
      description: 'The templates that its rules refer to.',
      resolve: ({ uses }) => [
        ...new Set(uses.flatMap((use) => use.templates.map(({ template }) => template))),
      ],
    }),
    outline: t.stringList({
      description:
        'Its rules and those of its base concepts, as indented lines. With none, its template must pass.',
      resolve: ({ uses }) => uses.flatMap(({ rules }) => rulesOutline(rules)),
    }),
    diagnostics: t.expose('diagnostics', {
      type: [MvdDiagnosticRef],
      description: 'Its problems. With an ERROR, its results are undecided.',
    }),
  }),
});

export const ModelViewRef = builder.objectRef<ModelView>('ModelView').implement({
  description: 'An mvdXML model view: the concepts that the elements of a model should meet.',
  fields: (t) => ({
    uuid: t.exposeID('uuid', { description: 'Its uuid. Several libraries may hold the same one.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    library: t.exposeString('library', { description: 'The library that holds it.' }),
    ref: t.string({
      description: 'What to pass as `view` to mean this very one.',
      resolve: (view, _args, context) => context.drafts.catalogOf(view).refOf(view),
    }),
    description: t.exposeString('description', optional('What it is for.')),
    applicableSchemas: t.exposeStringList('applicableSchemas', {
      description:
        'The IFC schemas that it was written for. It is checked on models of any schema.',
    }),
    exchanges: t.field({
      type: [ExchangeRef],
      description: 'Its exchange requirements.',
      resolve: (view, _args, context) => planOfView(context, view).exchanges,
    }),
    roots: t.field({
      type: [ConceptRootRef],
      description: 'Its concept roots, with those of its base view and nested views.',
      resolve: (view, _args, context) => planOfView(context, view).roots,
    }),
    concepts: t.field({
      type: [ConceptRef],
      description: 'The concepts of all those roots.',
      resolve: (view, _args, context) => planOfView(context, view).concepts,
    }),
    diagnostics: t.field({
      type: [MvdDiagnosticRef],
      description:
        'The problems in it, its roots and its concepts. Those in templates are the templates’ own.',
      resolve: (view, _args, context) => diagnosticsOfView(planOfView(context, view)),
    }),
  }),
});

builder.queryField('modelViews', (t) =>
  t.field({
    type: [ModelViewRef],
    description: 'The model views of the files that `--templates` names.',
    resolve: (_root, _args, context) => context.catalog.views,
  }),
);
