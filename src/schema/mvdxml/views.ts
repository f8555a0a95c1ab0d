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
import { addFields, addQueries, enumOf, field, objectType, optional } from '../fields.js';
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

export const ExchangeRef = objectType<Identity>(
  'ExchangeRequirement',
  'One use of a model view, such as a project stage. It says how much each concept matters.',
);
addFields(ExchangeRef, {
  uuid: field('ID', 'Its uuid.'),
  name: field('String', 'Its name.'),
  description: optional('String', 'What it is for.'),
});

export const ConceptRootRef = objectType<PlannedRoot>(
  'ConceptRoot',
  'A selection of elements, to which some concepts of a model view apply.',
);
addFields(ConceptRootRef, {
  uuid: field('ID', 'Its uuid.').from(({ root }) => root.uuid),
  name: field('String', 'Its name.').from(({ root }) => root.name),
  description: optional('String', 'What it is for.').from(({ root }) => root.description),
  applicableEntity: field('String', 'The entity that it selects, with its subtypes.').from(
    ({ root }) => root.applicableRootEntity,
  ),
  applicability: field(['String'], 'The rules that narrow the selection, as indented lines.').from(
    ({ applicability }) => rulesOutline(applicability?.rules ?? null),
  ),
  minOccurrence: optional('Int', 'The fewest elements that it may select in a model.').from(
    ({ root }) => root.applicability?.minOccurrence,
  ),
  maxOccurrence: optional('Int', 'The most elements that it may select in a model.').from(
    ({ root }) => root.applicability?.maxOccurrence,
  ),
});

export const ConceptRef = objectType<PlannedConcept>(
  'Concept',
  'One thing that a model view asks of the elements of a concept root.',
);
addFields(ConceptRef, {
  uuid: field('ID', 'Its uuid.').from(({ concept }) => concept.uuid),
  name: optional('String', 'Its name.').from(({ concept }) => concept.name),
  description: optional('String', 'What it is for.').from(({ concept }) => concept.description),
  root: field(ConceptRootRef, 'The root that holds it.'),
  templates: field([TemplateRef], 'The templates that its rules refer to.').from(({ uses }) => [
    ...new Set(uses.flatMap((use) => use.templates.map(({ template }) => template))),
  ]),
  outline: field(
    ['String'],
    'Its rules and those of its base concepts, as indented lines. With none, its template must pass.',
  ).from(({ uses }) => uses.flatMap(({ rules }) => rulesOutline(rules))),
  diagnostics: field([MvdDiagnosticRef], 'Its problems. With an ERROR, its results are undecided.'),
});

export const ModelViewRef = objectType<ModelView>(
  'ModelView',
  'An mvdXML model view: the concepts that the elements of a model should meet.',
);
addFields(ModelViewRef, {
  uuid: field('ID', 'Its uuid. Several libraries may hold the same one.'),
  name: field('String', 'Its name.'),
  library: field('String', 'The library that holds it.'),
  ref: field('String', 'What to pass as `view` to mean this very one.').from(
    (view, _args, context) => context.drafts.catalogOf(view).refOf(view),
  ),
  description: optional('String', 'What it is for.'),
  applicableSchemas: field(
    ['String'],
    'The IFC schemas that it was written for. It is checked on models of any schema.',
  ),
  exchanges: field([ExchangeRef], 'Its exchange requirements.').from(
    (view, _args, context) => planOfView(context, view).exchanges,
  ),
  roots: field(
    [ConceptRootRef],
    'Its concept roots, with those of its base view and nested views.',
  ).from((view, _args, context) => planOfView(context, view).roots),
  concepts: field([ConceptRef], 'The concepts of all those roots.').from(
    (view, _args, context) => planOfView(context, view).concepts,
  ),
  diagnostics: field(
    [MvdDiagnosticRef],
    'The problems in it, its roots and its concepts. Those in templates are the templates’ own.',
  ).from((view, _args, context) => diagnosticsOfView(planOfView(context, view))),
});

addQueries({
  modelViews: field([ModelViewRef], 'The model views of the files that `--templates` names.').from(
    (_root, _args, context) => context.catalog.views,
  ),
});
