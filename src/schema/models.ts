import type { Diagnostic } from '../ifc/model.js';
import { findElement } from '../resolvers/elements.js';
import { diagnosticsOf, errorOf, infoOrNull } from '../service/models.js';
import { builder } from './builder.js';
import { optional } from './fields.js';
import { ElementRef, ModelRef } from './refs.js';

const DiagnosticRef = builder.objectRef<Diagnostic>('Diagnostic').implement({
  description: 'Something that is wrong with a model’s file.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'The kind of problem. It is stable.' }),
    message: t.exposeString('message', { description: 'What is wrong, and where.' }),
    line: t.exposeInt('line', optional('The line in the file, from 1.')),
    expressId: t.expose('expressId', {
      type: 'StepId',
      nullable: true,
      description: 'The record concerned.',
    }),
    count: t.exposeInt('count', {
      description: 'How many cases it stands for: 1, or the rest of a flood that was capped.',
    }),
  }),
});

ModelRef.implement({
  description: 'One IFC file. Fields that need its content wait until it is open.',
  fields: (t) => ({
    id: t.exposeID('id', {
      description:
        'The file’s path under the served folder, without its extension. Restarts and edits keep it.',
    }),
    fileName: t.exposeString('fileName', { description: 'The name of the file, without folders.' }),
    fileSize: t.float({
      description: 'The size of the file in bytes, as it is stored.',
      resolve: (model) => model.revision.fileSize,
    }),
    revision: t.string({
      nullable: true,
      description: 'A hash of the content that answers; null if the file cannot be opened at all.',
      resolve: (model) => model.revision.hash(),
    }),
    error: t.string({
      nullable: true,
      description: 'Why the file cannot be read; null if it can.',
      resolve: (model, _args, context) => {
        context.errorShown.add(model.id);
        return errorOf(context, model);
      },
    }),
    updating: t.exposeBoolean('updating', {
      description: 'The file has changed, and the revision before it answers until it has loaded.',
    }),
    updateError: t.exposeString(
      'updateError',
      optional(
        'Why the file’s newest content cannot be read, while its last good revision answers.',
      ),
    ),
    schema: t.string({
      nullable: true,
      description:
        'The schema that it is read as: IFC2X3, IFC4 or IFC4X3. Null if it cannot be read.',
      resolve: async (model, _args, context) => (await infoOrNull(context, model))?.schema,
    }),
    diagnostics: t.field({
      type: [DiagnosticRef],
      description: 'What is wrong with the file; for one that cannot be read, the cause.',
      resolve: (model, _args, context) => diagnosticsOf(context, model),
    }),
    element: t.field({
      type: ElementRef,
      nullable: true,
      description: 'One element; null if there is none. Of several with one GlobalId, the first.',
      args: {
        globalId: t.arg.string({ description: 'Its GlobalId, in exact letter case.' }),
        expressId: t.arg({ type: 'StepId', description: 'Its record number.' }),
      },
      resolve: (model, args, context) => findElement(context, model, args),
    }),
  }),
});

builder.queryFields((t) => ({
  models: t.field({
    type: [ModelRef],
    description: 'Every served model, readable or not, by id.',
    resolve: (_root, _args, context) => context.models,
  }),
  model: t.field({
    type: ModelRef,
    nullable: true,
    description: 'One model. An unknown id is an error that lists the near matches.',
    args: { id: t.arg.id({ required: true, description: 'The model’s id.' }) },
    resolve: (_root, { id }, context) => context.model(id),
  }),
}));
