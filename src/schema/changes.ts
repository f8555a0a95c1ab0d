import { modelChanges, templateChanges } from '../resolvers/changes.js';
import type { ModelChange } from '../store/live-models.js';
import { builder } from './builder.js';

const ChangeKindEnum = builder.enumType('ModelChangeKind', {
  description: 'What happened to a model.',
  values: {
    ADDED: { description: 'Its file appeared.' },
    UPDATED: { description: 'A new revision answers.' },
    REMOVED: { description: 'Its file is gone.' },
    REJECTED: {
      description: 'Its file changed and cannot be read; the last good revision answers.',
    },
  } as const,
});

const ModelChangeRef = builder.objectRef<ModelChange>('ModelChange').implement({
  description: 'A change to the served models. Query again to see what they now hold.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The model’s id.' }),
    change: t.expose('change', { type: ChangeKindEnum, description: 'What happened.' }),
    revision: t.exposeString('revision', {
      nullable: true,
      description:
        'The revision that now answers; null if there is none, or it has not been read yet.',
    }),
    error: t.exposeString('error', { nullable: true, description: 'Why it was rejected.' }),
  }),
});

builder.subscriptionType({
  description: 'Events, sent as server-sent events.',
  fields: (t) => ({
    modelChanged: t.field({
      type: ModelChangeRef,
      description: 'Tells when a model is added, changed or removed.',
      args: {
        models: t.arg.idList({
          description: 'The ids to hear of, served yet or not; all if left out.',
        }),
      },
      subscribe: (_root, { models }, context) => modelChanges(context, models),
      resolve: (change) => change,
    }),
    templatesChanged: t.string({
      description:
        'Tells when a template file is added, changed or removed, with a hash of all templates.',
      subscribe: (_root, _args, context) => templateChanges(context),
      resolve: (revision) => revision,
    }),
  }),
});
